// The fit kernel turns the glints that one path gives at the points of the lens into its bokeh. It fits a map of
// the second degree to their places, by least squares. Only the glint at the lens's centre is kept, for the glare and
// for captures.

import package::film::bokeh::{Bokeh, bokeh_bits, bokehs, quadratics, seen_from};
import package::film::display::display;
import package::film::glints::{drawn_irradiance, solved, solved_bits, worth_listing};
import package::glints::glint::LISTED_ONLY;
import package::glints::paths::{LENS_POINTS, nth_lens_point};
import package::optics::bokeh::{aperture_apothem, bokeh_share, half_axes, inverted, least_half_axis, widened};
import package::optics::vector::{channel_sum, largest, PI};
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::bodies::NOTHING;
import package::scene::camera::{camera, this_sample};

// The picture leaves out bokeh that is fainter than this share of white.
const FAINTEST = 1e-4;
// The bend changes the map by at most this share, so that two steps of Newton's method invert it.
const STEEPEST_BEND = 0.7;

struct Fit {
  center: vec2f,
  map: mat2x2f,
  // The mean irradiance of the glints, and its relative slope over the lens.
  irradiance: vec3f,
  slope: vec2f,
}

// Fits the glints at these points of the lens. Too few to tell leave the bokeh of a light at infinity.
fn fit(first: u32, points: u32) -> Fit {
  let count = f32(countOneBits(points));
  var mean_point = vec2f(0.0);
  var found: Fit;
  for (var rest = points; rest != 0u; rest &= rest - 1u) {
    mean_point += nth_lens_point(firstTrailingBit(rest)) / count;
    found.center += solved[first + firstTrailingBit(rest)].pixel / count;
    found.irradiance += solved[first + firstTrailingBit(rest)].irradiance / count;
  }
  const PRIOR = 1e-4;
  let at_infinity = camera.lens_radius * camera.inverse_focus / camera.pixel_size;
  var moments = mat2x2f(PRIOR, 0.0, 0.0, PRIOR);
  var products = mat2x2f(PRIOR, 0.0, 0.0, -PRIOR) * at_infinity;
  for (var rest = points; rest != 0u; rest &= rest - 1u) {
    let u = nth_lens_point(firstTrailingBit(rest)) - mean_point;
    let shift = solved[first + firstTrailingBit(rest)].pixel - found.center;
    moments += mat2x2f(u * u.x, u * u.y);
    products += mat2x2f(shift * u.x, shift * u.y);
    found.slope += u * channel_sum(solved[first + firstTrailingBit(rest)].irradiance) / channel_sum(found.irradiance);
  }
  found.map = products * inverted(moments);
  found.center -= found.map * mean_point;
  found.slope *= inverted(moments);
  return found;
}

// Fits what the linear map leaves over, at all the points around the centre. A bokeh that would fold is bent less.
fn fit_bend(first: u32, linear: Fit) -> mat3x2f {
  var bend: mat3x2f;
  for (var n = 1u; n < LENS_POINTS; n++) {
    let rest = solved[first + n].pixel - linear.center - linear.map * nth_lens_point(n);
    // Each polynomial has the mean square 1/3.
    let weights = quadratics(nth_lens_point(n)) * (3.0 / f32(LENS_POINTS - 1u));
    bend += mat3x2f(rest * weights.x, rest * weights.y, rest * weights.z);
  }
  let relative = inverted(widened(linear.map, 1.0)) * bend;
  let steepest = 2.0 * (length(relative[0]) + length(relative[1])) + 4.0 * length(relative[2]);
  return bend * min(STEEPEST_BEND / (steepest + 1e-6), 1.0);
}

@compute @workgroup_size(BATCH_WORKGROUP)
fn fit_bokeh(@builtin(global_invocation_id) invocation: vec3u) {
  let first = batch.first_slot + invocation.x;
  if invocation.x >= batch.count || first % LENS_POINTS != 0u {
    return;
  }
  // All the points but the centre.
  const AROUND = (1u << LENS_POINTS) - 2u;
  let points = (atomicAnd(&solved_bits[first / 32u], ~(AROUND << (first % 32u))) >> (first % 32u)) & AROUND;
  if points == 0u {
    return;
  }
  let found = fit(first, points);
  var glint = solved[first + firstTrailingBit(points)];
  glint.defocus = abs(half_axes(found.map));
  solved[first].defocus = glint.defocus;
  solved[first].to_list = u32(worth_listing(solved[first]));

  var bokeh: Bokeh;
  bokeh.light = glint.light;
  bokeh.body = glint.bodies.x;
  bokeh.is_single = u32(glint.bodies.y == NOTHING && glint.chords == 0u);
  bokeh.map = found.map;
  bokeh.center = found.center;
  bokeh.range = glint.range;
  if points == AROUND {
    bokeh.bend = fit_bend(first, found);
    bokeh.slope = found.slope / max(length(found.slope), 1.0);
  }
  var seen = vec3f(0.0);
  for (var rest = points; rest != 0u; rest &= rest - 1u) {
    let n = firstTrailingBit(rest);
    seen += seen_from(bokeh, nth_lens_point(n), solved[first + n].pixel) / f32(LENS_POINTS - 1u);
  }
  // A longer path is dimmed where it should be cut, by the share of the lens from which its later legs are blocked.
  let open = select(f32(countOneBits(points)) / f32(LENS_POINTS - 1u), 1.0, bokeh.is_single != 0u);
  glint.irradiance = found.irradiance;
  let share = bokeh_share(glint.defocus.x);
  bokeh.spread = drawn_irradiance(glint) * share * open;
  bokeh.point = drawn_irradiance(glint) * (1.0 - share) * seen * f32(display.overlays_glints == 0u);
  // The points of a sized light merge once each is as wide as the gaps between them.
  bokeh.fade = max(this_sample.spacing * glint.image_radius, 1.0);
  let map = widened(found.map, bokeh.fade * least_half_axis(camera.blades));
  bokeh.wide = map;
  let least = abs(half_axes(map).y) * aperture_apothem(camera.blades);
  bokeh.reach = sqrt(map[0] * map[0] + map[1] * map[1]) * (1.0 + 0.5 * bokeh.fade / least) + 1.5;
  bokeh.reach += abs(bokeh.bend[0]) + abs(bokeh.bend[1]) + abs(bokeh.bend[2]);

  let solid_angle = PI * abs(determinant(map)) * camera.pixel_size * camera.pixel_size;
  let shows = largest(bokeh.spread + bokeh.point) > FAINTEST * camera.white_point * solid_angle;
  if shows && glint.role != LISTED_ONLY {
    let slot = first / LENS_POINTS;
    bokehs[slot] = bokeh;
    atomicOr(&bokeh_bits[slot / 32u], 1u << (slot % 32u));
  }
}
