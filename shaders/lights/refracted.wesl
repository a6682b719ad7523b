// Specular connections through a glass ball, and the light samples that they deliver.

import package::integrator::lighting::contribution;
import package::lights::emitter::{Emitter, emitter_falloff, is_distant};
import package::lights::sampling::LightSample;
import package::materials::glass::{Glass, glass_ior, glass_ior_spacing, glass_tint, glass_wavelengths};
import package::materials::materials::materials;
import package::media::haze::haze_column;
import package::optics::refracted_caustic::glass_concentration;
import package::optics::refraction::{
  alhazen_glass_entry, alhazen_glass_exit, alhazen_glass_next, alhazen_glass_path, alhazen_glass_plane,
  alhazen_glass_roots, alhazen_glass_transmittance, AlhazenGlassPath, AlhazenGlassPlane, AlhazenGlassRoots,
};
import package::optics::solver::{alhazen_end, ALHAZEN_ON_SURFACE};
import package::scene::bodies::{bodies, NOTHING};
import package::scene::camera::this_sample;
import package::scene::culling::{candidate_at, CountedList};
import package::scene::interaction::{footprint_along, Interaction, path_albedo};
import package::scene::limits::{FAR, NEAREST};
import package::scene::rays::occluded;
import package::shapes::connection::Leg;
import package::shapes::floor::ground;
import package::shapes::shapes::shape_occludes;

// Paths with more chords carry under 1% of the light that falls on crown glass.
const MAX_CONNECTION_CHORDS = 3u;

// A glass ball between one point of a light and a receiver, at one wavelength.
struct GlassBall {
  body: u32,
  center: vec3f,
  radius: f32,
  glass: Glass,
  wavelength: u32,
  plane: AlhazenGlassPlane,
  // Neither end is inside it.
  is_between: bool,
}

fn glass_ball(body: u32, wavelength: u32, source: vec4f, receiver: vec3f) -> GlassBall {
  let center = bodies[body].center;
  let radius = bodies[body].radius;
  let source_end = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let receiver_end = alhazen_end(receiver, center, radius);
  let glass = materials[body].glass;
  let plane = alhazen_glass_plane(source_end, receiver_end, glass_ior(glass, wavelength));
  let is_between = min(source_end.clearance, receiver_end.clearance) > ALHAZEN_ON_SURFACE;
  return GlassBall(body, center, radius, glass, wavelength, plane, is_between);
}

// How far apart the picture's samples so far are, in the direction to a sized light and in the index. A caustic is
// widened by as much, so that they merge without grain or bands.
struct Blur {
  source_angle: f32,
  ior: f32,
}

// Does any of these bodies block the leg? It starts on `body`.
fn any_occludes(list: CountedList, body: u32, origin: vec3f, leg: Leg) -> bool {
  var found = false;
  for (var n = 0u; (n < list.count) & !found; n++) {
    found = shape_occludes(candidate_at(list.start + n).id, origin, leg, vec2u(body, NOTHING));
  }
  return found;
}

// What one path delivers to an interaction, with the shadow tests of both outer legs. `between` lists the bodies
// that may stand between the light and the ball.
fn sample_refraction(
  emitter: Emitter, ball: GlassBall, path: AlhazenGlassPath, between: CountedList, at: Interaction, blur: Blur,
) -> LightSample {
  let center = ball.center;
  let radius = ball.radius;
  let entry = alhazen_glass_entry(ball.plane, path);
  let exit = alhazen_glass_exit(ball.plane, path);
  let first = center + radius * entry.normal;
  let last = center + radius * exit.normal;
  let to_source = Leg(entry.outward, select(distance(emitter.source.xyz, first), FAR, is_distant(emitter)));
  let to_receiver = Leg(exit.outward, distance(at.point, last));

  // Any inner reflections are one chord from the entry, and one back from the exit.
  var backwards = path;
  backwards.side = -path.side;
  let after_entry = alhazen_glass_next(ball.plane, path, entry.normal);
  let before_exit = alhazen_glass_next(ball.plane, backwards, exit.normal);
  let lowest = min(min(entry.normal.y, after_entry.y), min(before_exit.y, exit.normal.y));
  let is_above_floor = center.y + radius * lowest >= ground.height - 1e-4 * radius;
  let falloff = emitter_falloff(emitter, to_source.direction);
  if !is_above_floor || falloff <= 0.0 || any_occludes(between, ball.body, first, to_source)
    || occluded(last, to_receiver, vec2u(ball.body, at.body)) {
    return LightSample();
  }

  // A caustic changes fastest across the beam, in the path's plane.
  let across = cross(cross(ball.plane.x, ball.plane.y), exit.outward);
  let of_source = blur.source_angle * path.cosines.z / (ball.plane.ratios.z + 1e-9);
  let width = length(vec2f(footprint_along(at.footprint, across) / radius, of_source));
  let to_center = emitter.source.xyz - emitter.source.w * center;
  let at_center = falloff / (dot(to_center, to_center) + NEAREST * NEAREST);
  let gain = glass_concentration(ball.plane, path, width, blur.ior) * alhazen_glass_transmittance(ball.plane, path);
  let tint = glass_tint(ball.glass, ball.wavelength, f32(path.chords) * path.cosines.w);
  let column = haze_column(first, to_source) + haze_column(last, to_receiver);
  let irradiance = emitter.intensity * tint * min(at_center * gain, 1e17);
  return LightSample(Leg(-to_receiver.direction, to_receiver.range), irradiance, column);
}

// The radiance that an interaction adds to the pixel, from one point of a light by every path through one ball.
fn refracted_light(at: Interaction, emitter: Emitter, body: u32, between: CountedList) -> vec3f {
  let glass = materials[body].glass;
  let range = max(length(emitter.source.xyz - emitter.source.w * bodies[body].center), emitter.radius);
  let source_angle = 0.5 * this_sample.spacing * emitter.radius / (range + NEAREST);
  var radiance = vec3f(0.0);
  for (var mask = glass_wavelengths(glass, path_albedo(at) * emitter.intensity); mask != 0u; mask &= mask - 1u) {
    let ball = glass_ball(body, firstTrailingBit(mask), emitter.source, at.point);
    let blur = Blur(source_angle, glass_ior_spacing(glass, ball.wavelength));
    // All the paths go through one loop, so that neighbouring pixels solve theirs together, whatever their chords.
    var roots: array<AlhazenGlassRoots, MAX_CONNECTION_CHORDS>;
    var slots = 0u;
    for (var k = 0u; k < MAX_CONNECTION_CHORDS; k++) {
      let found = alhazen_glass_roots(ball.plane, k + 1u);
      roots[k] = found;
      slots |= select(0u, found.slots << (8u * k), ball.is_between);
    }
    for (; slots != 0u; slots &= slots - 1u) {
      let slot = firstTrailingBit(slots);
      let path = alhazen_glass_path(ball.plane, roots[slot >> 3u], slot & 7u);
      radiance += contribution(at, sample_refraction(emitter, ball, path, between, at, blur));
    }
  }
  return radiance;
}
