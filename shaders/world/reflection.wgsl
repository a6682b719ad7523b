// A path from a source to a receiver by way of one point of a mirror. Each shape solves for its own.

import { FAR, NEAREST } from './scale.wgsl';

// The straight way from a point to an end.
struct Leg {
  direction: vec3f,
  // FAR for a distant end.
  range: f32,
}

struct Receiver {
  point: vec3f,
  // NOTHING in haze.
  body: u32,
  // What it stands for: a ball this wide, drawn out along `smear`. A caustic is averaged over that.
  width: f32,
  smear: vec3f,
}

fn footprint_along(receiver: Receiver, direction: vec3f) -> f32 {
  return length(vec2f(receiver.width, dot(receiver.smear, direction)));
}

struct Reflection {
  exists: bool,
  point: vec3f,
  // On the side of the two ends.
  normal: vec3f,
  to_source: Leg,
  to_receiver: Leg,
  cos_incidence: f32,
  // Across the beam at the receiver, for a unit source and unit reflectance.
  irradiance: f32,
}

// An end is a position with w = 1, or a unit direction with w = 0.
fn leg_to(end: vec4f, point: vec3f) -> Leg {
  let offset = end.xyz - end.w * point;
  let range = sqrt(dot(offset, offset) + NEAREST * NEAREST);
  return Leg(offset * (1.0 / range), select(range, FAR, end.w == 0.0));
}

// All of a reflection but its irradiance, which depends on the mirror's curvature.
fn reflection_at(point: vec3f, normal: vec3f, source: vec4f, receiver: vec3f, exists: bool) -> Reflection {
  let to_source = leg_to(source, point);
  let to_receiver = leg_to(vec4f(receiver, 1.0), point);
  // The longer leg has the surer direction.
  let longer = select(to_receiver.direction, to_source.direction, to_source.range > to_receiver.range);
  return Reflection(exists, point, normal, to_source, to_receiver, dot(longer, normal), 0.0);
}
