// The light that one pair sends to a receiver: off the ball, and through it.

import package::optics::radiometry::alhazen_irradiance;
import package::optics::refracted_caustic::glass_concentration;
import package::optics::refraction::{
  alhazen_dielectric_reflectance, alhazen_glass_entry, alhazen_glass_exit, alhazen_glass_path, alhazen_glass_plane,
  alhazen_glass_roots, alhazen_glass_transmittance, AlhazenGlassPath, AlhazenGlassPlane, AlhazenGlassRoots,
};
import package::optics::solver::{alhazen_end, ALHAZEN_ON_SURFACE, alhazen_solve, AlhazenEnd};
import package::optics::vector::unit;
import package::three::receiver::{combined, Gathered, receive, Receiver};
import package::three::table::{Ball, Emitter, Pair, to_source};

// A pixel this many of its widths from the lens's axis or fold takes 3 × 3 samples. Those caustics are thinner than a
// pixel and hold much of the light, so one sample would flicker.
const NEAR_CAUSTIC = 2.5;

// The paths of one to three chords, before they are solved. More chords carry under 1% of what falls on crown glass.
struct GlassPaths {
  plane: AlhazenGlassPlane,
  roots: array<AlhazenGlassRoots, 3>,
  // Eight bits for each number of chords, set where a path exists.
  slots: u32,
}

// The intensity of the inverse-square lamp that lights a point as three.js's light does, with its cone, decay and
// cutoff. For a distant light it is the irradiance.
fn intensity_towards(emitter: Emitter, direction: vec3f, range: f32) -> vec3f {
  let cone = saturate((dot(direction, emitter.axis) - emitter.cone.x) / max(emitter.cone.y - emitter.cone.x, 1e-7));
  let share = select(0.0, min(range / (emitter.cutoff + 1e-30), 1.0), emitter.cutoff > 0.0);
  let window = 1.0 - share * share * share * share;
  let falloff = window * window * range * range / max(pow(range + 1e-30, emitter.decay), 0.01);
  return emitter.intensity * select(1.0, cone * cone * (3.0 - 2.0 * cone) * falloff, emitter.source.w == 1.0);
}

// A metal's is Schlick's, as in three.js. A dielectric's is Fresnel's, so that it is none at an index of 1.
fn reflectance(ball: Ball, cosine: f32) -> vec3f {
  let grazing = (1.0 - cosine) * (1.0 - cosine);
  let metal = mix(ball.color, vec3f(1.0), grazing * grazing * (1.0 - cosine));
  let inside = sqrt(max(ball.ior * ball.ior - 1.0, 0.0) + cosine * cosine) / ball.ior;
  return mix(vec3f(alhazen_dielectric_reflectance(cosine, inside, ball.ior)), metal, ball.metalness);
}

fn source_end(pair: Pair) -> AlhazenEnd {
  let source = pair.emitter.source;
  return alhazen_end(source.xyz, source.w * pair.ball.center, source.w * pair.ball.radius);
}

fn gather_reflection(pair: Pair, receiver: Receiver) -> Gathered {
  let ball = pair.ball;
  let found = alhazen_solve(source_end(pair), alhazen_end(receiver.point, ball.center, ball.radius));
  if !found.visible {
    return Gathered();
  }
  let point = ball.center + ball.radius * found.normal;
  let leg = to_source(pair.emitter, point);
  let cosine = saturate(dot(unit(leg), found.normal));
  let is_distant = pair.emitter.source.w == 0.0;
  let spread = alhazen_irradiance(length(leg), distance(receiver.point, point), ball.radius, cosine, is_distant);
  let irradiance = intensity_towards(pair.emitter, unit(leg), length(leg)) * reflectance(ball, cosine) * spread;
  return receive(receiver, pair, found.normal, found.normal, irradiance);
}

fn glass_paths(pair: Pair, point: vec3f) -> GlassPaths {
  let end = alhazen_end(point, pair.ball.center, pair.ball.radius);
  let plane = alhazen_glass_plane(source_end(pair), end, pair.ball.ior);
  let roots = array(alhazen_glass_roots(plane, 1u), alhazen_glass_roots(plane, 2u), alhazen_glass_roots(plane, 3u));
  let slots = roots[0].slots | (roots[1].slots << 8u) | (roots[2].slots << 16u);
  return GlassPaths(plane, roots, select(0u, slots, end.clearance > ALHAZEN_ON_SURFACE));
}

// The pixel's width across a direction, in the plane of the paths, where a caustic changes fastest.
fn footprint_across(receiver: Receiver, plane: AlhazenGlassPlane, direction: vec3f) -> f32 {
  let across = cross(cross(plane.x, plane.y), direction);
  return length(vec2f(dot(receiver.dx, across), dot(receiver.dy, across)));
}

fn is_near_caustic(receiver: Receiver, ball: Ball, paths: GlassPaths) -> bool {
  let offset = receiver.point - ball.center;
  let lens = paths.roots[0];
  let angle = min(lens.off_axis, abs(lens.off_axis + lens.lowest));
  return angle * dot(offset, offset) < NEAR_CAUSTIC * footprint_across(receiver, paths.plane, offset);
}

// What one path gives to a sample whose width is `share` of the pixel's.
fn gather_path(
  pair: Pair, receiver: Receiver, plane: AlhazenGlassPlane, path: AlhazenGlassPath, share: f32,
) -> Gathered {
  let ball = pair.ball;
  let entry = alhazen_glass_entry(plane, path);
  let exit = alhazen_glass_exit(plane, path);
  // Glass of index 1 only passes on the light's own ray, so that ray falls off until it reaches the receiver.
  let lit_point = select(ball.center + ball.radius * entry.normal, receiver.point, ball.ior == 1.0);
  let intensity = intensity_towards(pair.emitter, entry.outward, length(to_source(pair.emitter, lit_point)));
  let to_center = to_source(pair.emitter, ball.center);
  let footprint = share * footprint_across(receiver, plane, exit.outward) / ball.radius;
  let gain = glass_concentration(plane, path, footprint, 0.0) * alhazen_glass_transmittance(plane, path);
  let tint = ball.color * exp2(ball.absorption * (-2.0 * f32(path.chords) * path.cosines.w));
  let irradiance = intensity * tint * (ball.transmission * gain * share * share / dot(to_center, to_center));
  return receive(receiver, pair, entry.normal, exit.normal, irradiance);
}

fn gather_refractions(pair: Pair, receiver: Receiver) -> Gathered {
  var sum = Gathered();
  var side = 1;
  for (var n = 0; n < side * side; n++) {
    // The middle sample comes first, and decides whether the others follow.
    let cell = (n + 4) % 9;
    var at = receiver;
    at.point += (f32(cell % 3 - 1) * receiver.dx + f32(cell / 3 - 1) * receiver.dy) / 3.0;
    var paths = glass_paths(pair, at.point);
    side = select(side, 3, is_near_caustic(at, pair.ball, paths));
    // All the paths go through one loop, so that neighbouring pixels solve theirs together, whatever their chords.
    while paths.slots != 0u {
      let slot = firstTrailingBit(paths.slots);
      let path = alhazen_glass_path(paths.plane, paths.roots[slot >> 3u], slot & 7u);
      sum = combined(sum, gather_path(pair, at, paths.plane, path, 1.0 / f32(side)));
      paths.slots &= paths.slots - 1u;
      if paths.slots == 0u {
        break;
      }
    }
    if n + 1 == side * side {
      break;
    }
  }
  return sum;
}
