// How a curved mirror concentrates light, and what a pixel sees of that on a caustic, where the light is
// infinite but its mean is not. Symbols as in docs/mathematics.md. Twin: src/optics/caustic.ts.

import { alhazen_cube_root } from './shell.wgsl';
import { ALHAZEN_TINY } from './solver.wgsl';

// f32 knows a J near a fold only to about the first, and beyond the second no J is taken for a caustic.
const SHARPEST = 1e-3;
const BLUNTEST = 0.5;

// A reflection in the plane of its circle, whose radius is 1.
struct Bend {
  // 1 on the outer face, -1 on the inner.
  face: f32,
  cos_incidence: f32,
  // One over each leg; 0 for a distant source.
  source_nearness: f32,
  receiver_nearness: f32,
}

fn reduced_leg(bend: Bend) -> f32 {
  return 1.0 / (bend.source_nearness + bend.receiver_nearness + ALHAZEN_TINY);
}

// The beam's spread in the circle's plane, and on a sphere across it, relative to a flat mirror's.
fn spreads(bend: Bend) -> vec2f {
  return 1.0 + 2.0 * bend.face * reduced_leg(bend) * vec2f(1.0 / bend.cos_incidence, bend.cos_incidence);
}

// The squares of the J that a receiver reaches by moving `width` off a fold, and off a cusp. They follow
// from the third and fourth derivatives of the path's length along the circle.
fn reaches_squared(bend: Bend, width: f32) -> vec2f {
  let c = bend.cos_incidence;
  let nearness = min(vec2f(bend.source_nearness, bend.receiver_nearness), vec2f(1e3));
  let second = c * (c * nearness - 1.0);
  let third = 3.0 * sqrt(abs(1.0 - c * c)) * abs(second.x * nearness.x - second.y * nearness.y);
  let fourth = 3.0 * dot(second * second, nearness);
  let slope = c * min(width, 1.0) * nearness.y;
  let cusp = alhazen_cube_root(4.5 * fourth * slope * slope + ALHAZEN_TINY * ALHAZEN_TINY);
  let scale = min(reduced_leg(bend) / (c * c), 1e6);
  return vec2f(2.0 * third * slope, cusp * cusp) * scale * scale;
}

// 1 / |J|, except within `reach` of zero. There it is a polynomial with the same integral, both across a
// fold and around a focal line. By the share `fading`, it is one that falls to zero at the caustic,
// beyond which the light is gone: that makes a fold's edge smooth in a single sample.
fn softened_inverse(J: f32, reach: f32, fading: f32) -> f32 {
  let J0 = clamp(reach, SHARPEST, BLUNTEST);
  if abs(J) >= J0 {
    return 1.0 / abs(J);
  }
  let u = J * J / (J0 * J0);
  return mix(3.0 - 2.0 * u, u * (10.0 - 9.0 * u), fading) / J0;
}

// Irradiance relative to a flat mirror's, over a footprint that is `width` across the beam. On a sphere,
// `off_axis` is the point's distance from the line through the centre and the source.
fn concentration(bend: Bend, width: f32, spherical: bool, off_axis: f32) -> f32 {
  let J = spreads(bend);
  let reaches = reaches_squared(bend, width) + ALHAZEN_TINY;
  let in_plane = softened_inverse(J.x, sqrt(reaches.x + reaches.y), reaches.x / (reaches.x + reaches.y));
  // That line is a caustic too. Near the mirror's own axis it merges with the cusp.
  let to_line = width * reduced_leg(bend) * bend.receiver_nearness / (off_axis + ALHAZEN_TINY);
  return in_plane * select(1.0, softened_inverse(J.y, min(to_line, sqrt(reaches.y)), 0.0), spherical);
}
