// The light that one pair sends to a receiver along exact paths: off the ball, and through it.

import package::optics::film::{face_reflectances, incoherent_reflectance};
import package::optics::glass_paths::{across_beam, glass_gain, glass_path_in, glass_paths, glass_slots, GlassPaths};
import package::optics::radiometry::alhazen_irradiance;
import package::optics::refraction::{
  alhazen_glass_entry, alhazen_glass_exit, alhazen_glass_transmittance, alhazen_off_axis, AlhazenGlassPath,
  AlhazenGlassPlane,
};
import package::optics::solver::{alhazen_end, alhazen_solve};
import package::optics::vector::unit;
import package::three::receiver::{combined, Gathered, receive, Receiver, Surface};
import package::three::table::{Ball, DISPERSION, has_part, intensity_towards, Pair, to_source};

// A pixel this many of its widths from the lens's axis or fold takes 3 × 3 samples. Those caustics are thinner than a
// pixel and hold much of the light, so one sample would flicker.
const NEAR_CAUSTIC = 2.5;

// A film's inner reflection is the path of two chords through glass that hardly bends light.
const FILM_IOR = 1.0001;

// A metal's is Schlick's, as in three.js. A dielectric's is Fresnel's, so that it is none at an index of 1.
fn reflectance(ball: Ball, cosine: f32) -> vec3f {
  let grazing = (1.0 - cosine) * (1.0 - cosine);
  let metal = mix(ball.color, vec3f(1.0), grazing * grazing * (1.0 - cosine));
  let faces = face_reflectances(cosine, ball.ior);
  let solid = mix(vec3f(dot(faces, vec2f(0.5))), metal, ball.metalness);
  return select(solid, vec3f(incoherent_reflectance(faces)), ball.transmission < 0.0);
}

fn gather_reflection(pair: Pair, receiver: Receiver) -> Gathered {
  let ball = pair.ball;
  let source = pair.emitter.source;
  let end = receiver.surface.point;
  let source_end = alhazen_end(source.xyz, source.w * ball.center, source.w * ball.radius);
  let found = alhazen_solve(source_end, alhazen_end(end, ball.center, ball.radius));
  if !found.visible {
    return Gathered();
  }
  let point = ball.center + ball.radius * found.normal;
  let leg = to_source(pair.emitter, point);
  let cosine = saturate(dot(unit(leg), found.normal));
  let spread = alhazen_irradiance(length(leg), distance(end, point), ball.radius, cosine, source.w == 0.0);
  let irradiance = intensity_towards(pair.emitter, unit(leg), length(leg)) * reflectance(ball, cosine) * spread;
  return receive(receiver, pair, found.normal, found.normal, irradiance);
}

// The pixel's width across a beam.
fn footprint_across(surface: Surface, plane: AlhazenGlassPlane, beam: vec3f) -> f32 {
  let across = across_beam(plane, beam);
  return length(vec2f(dot(surface.dx, across), dot(surface.dy, across)));
}

fn is_near_caustic(surface: Surface, ball: Ball, paths: GlassPaths) -> bool {
  let offset = surface.point - ball.center;
  let off_axis = alhazen_off_axis(paths.plane, 1u);
  let angle = min(off_axis, abs(off_axis + paths.lowest.x));
  return angle * dot(offset, offset) < NEAR_CAUSTIC * footprint_across(surface, paths.plane, offset);
}

// What one path gives to a sample whose width is `share` of the pixel's.
fn gather_path(
  pair: Pair, receiver: Receiver, plane: AlhazenGlassPlane, path: AlhazenGlassPath, share: f32,
) -> Gathered {
  let ball = pair.ball;
  let entry = alhazen_glass_entry(plane, path);
  let exit = alhazen_glass_exit(plane, path);
  let range = length(to_source(pair.emitter, ball.center + ball.radius * entry.normal));
  let intensity = intensity_towards(pair.emitter, entry.outward, range);
  let to_center = to_source(pair.emitter, ball.center);
  let footprint = share * footprint_across(receiver.surface, plane, exit.outward) / ball.radius;
  let gain = glass_gain(plane, path, footprint, length(vec2f(pair.emitter.width, ball.blur)), 0.5 * pair.dispersion);
  let tint = ball.color * exp2(ball.absorption * (-2.0 * f32(path.chords) * path.cosines.w));
  var passed = ball.transmission;
  if passed < 0.0 {
    // The straight path through a film is the light that three.js draws.
    let film = reflectance(ball, path.cosines.x).x;
    passed = f32(path.chords == 2u) * film * (1.0 - film) * (1.0 - film) / alhazen_glass_transmittance(plane, path);
  }
  let irradiance = intensity * tint * (passed * gain * share * share / dot(to_center, to_center));
  return receive(receiver, pair, entry.normal, exit.normal, irradiance);
}

// At the ball's own index of refraction.
fn gather_at_index(pair: Pair, receiver: Receiver) -> Gathered {
  let ball = pair.ball;
  var sum = Gathered();
  var side = 1;
  for (var n = 0; n < side * side; n++) {
    // The middle sample comes first, and decides whether the others follow.
    let cell = (n + 4) % 9;
    var at = receiver;
    at.surface.point += (f32(cell % 3 - 1) * at.surface.dx + f32(cell / 3 - 1) * at.surface.dy) / 3.0;
    let ior = select(ball.ior, FILM_IOR, ball.transmission < 0.0);
    let paths = glass_paths(pair.emitter.source, at.surface.point, ball.center, ball.radius, ior);
    side = select(side, 3, is_near_caustic(at.surface, ball, paths));
    // All the paths go through one loop, so that neighbouring pixels solve theirs together, whatever their chords.
    var slots = glass_slots(paths);
    while slots != 0u {
      let path = glass_path_in(paths, firstTrailingBit(slots));
      sum = combined(sum, gather_path(pair, at, paths.plane, path, 1.0 / f32(side)));
      slots &= slots - 1u;
      if slots == 0u {
        break;
      }
    }
    if n + 1 == side * side {
      break;
    }
  }
  return sum;
}

// Dispersive glass has an index for each channel, as three.js draws it.
fn gather_refractions(pair: Pair, receiver: Receiver) -> Gathered {
  if !has_part(DISPERSION) {
    return gather_at_index(pair, receiver);
  }
  let is_dispersive = pair.dispersion > 0.0;
  var sum = Gathered();
  for (var channel = 0; channel < 3; channel++) {
    var band = pair;
    band.ball.ior += pair.dispersion * f32(channel - 1);
    band.ball.color *= select(vec3f(1.0), vec3f(vec3i(0, 1, 2) == vec3i(channel)), is_dispersive);
    sum = combined(sum, gather_at_index(band, receiver));
    if !is_dispersive | (channel == 2) {
      break;
    }
  }
  return sum;
}
