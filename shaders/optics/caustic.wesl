// How a curved mirror concentrates light, and what a pixel sees of that on a caustic, where the light is
// infinite but its mean is not. Symbols as in docs/mathematics.md. Twin: src/optics/caustic.ts.

import package::optics::shell::alhazen_cube_root;
import package::optics::solver::ALHAZEN_TINY;

// Bounds on the half-width of a caustic, in J. Near a fold f32 resolves J only to about the first.
const MIN_CAUSTIC_WIDTH = 1e-3;
const MAX_CAUSTIC_WIDTH = 0.5;

// A reflection on a circle of radius 1, in the circle's plane.
struct CircleReflection {
  // 1 on the outer face, -1 on the inner.
  face: f32,
  cos_incidence: f32,
  // One over the legs to the source and to the receiver; 0 for a distant source.
  inverse_legs: vec2f,
}

fn reduced_leg(reflection: CircleReflection) -> f32 {
  return 1.0 / (reflection.inverse_legs.x + reflection.inverse_legs.y + ALHAZEN_TINY);
}

// The Jacobians J: the beam's spread in the circle's plane, and on a sphere across it, relative to a flat mirror's.
fn jacobians(reflection: CircleReflection) -> vec2f {
  let c = reflection.cos_incidence;
  return 1.0 + 2.0 * reflection.face * reduced_leg(reflection) * vec2f(1.0 / c, c);
}

// The squares of J at the distance `width` from a fold, and from a cusp. They follow from the third and fourth
// derivatives of the path's length along the circle.
fn caustic_widths_squared(reflection: CircleReflection, width: f32) -> vec2f {
  let c = reflection.cos_incidence;
  let inverse_legs = min(reflection.inverse_legs, vec2f(1e3));
  let second = c * (c * inverse_legs - 1.0);
  let third = 3.0 * sqrt(abs(1.0 - c * c)) * abs(second.x * inverse_legs.x - second.y * inverse_legs.y);
  let fourth = 3.0 * dot(second * second, inverse_legs);
  let slope = c * min(width, 1.0) * inverse_legs.y;
  let cusp = alhazen_cube_root(4.5 * fourth * slope * slope + ALHAZEN_TINY * ALHAZEN_TINY);
  let scale = min(reduced_leg(reflection) / (c * c), 1e6);
  return vec2f(2.0 * third * slope, cusp * cusp) * scale * scale;
}

// 1 / |J|, except within `half_width` of zero. There it is a polynomial with the same integral, both across a
// fold and around a focal line. With `fading` at 1 the polynomial falls to zero at the caustic, beyond which
// there is no light, so a fold's edge is smooth in a single sample.
fn softened_inverse(J: f32, half_width: f32, fading: f32) -> f32 {
  let J0 = clamp(half_width, MIN_CAUSTIC_WIDTH, MAX_CAUSTIC_WIDTH);
  if abs(J) >= J0 {
    return 1.0 / abs(J);
  }
  let u = J * J / (J0 * J0);
  return mix(3.0 - 2.0 * u, u * (10.0 - 9.0 * u), fading) / J0;
}

// Irradiance relative to a flat mirror's, over a footprint that is `width` across the beam. On a sphere,
// `off_axis` is the point's distance from the line through the centre and the source.
fn concentration(reflection: CircleReflection, width: f32, spherical: bool, off_axis: f32) -> f32 {
  let J = jacobians(reflection);
  let squares = caustic_widths_squared(reflection, width) + ALHAZEN_TINY;
  let in_plane = softened_inverse(J.x, sqrt(squares.x + squares.y), squares.x / (squares.x + squares.y));
  // That line is a caustic too. Near the mirror's own axis it merges with the cusp.
  let to_line = width * reduced_leg(reflection) * reflection.inverse_legs.y / (off_axis + ALHAZEN_TINY);
  return in_plane * select(1.0, softened_inverse(J.y, min(to_line, sqrt(squares.y)), 0.0), spherical);
}
