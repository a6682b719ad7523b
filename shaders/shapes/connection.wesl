// A specular connection: an exact path from a point source to a receiver by way of one body. Where a path
// tracer would need luck to find it, each shape solves for its own.

import package::scene::limits::{FAR, NEAREST};

// A straight stretch of a path, as seen from its start.
struct Leg {
  direction: vec3f,
  // FAR if it goes to a distant light.
  range: f32,
}

struct Connection {
  exists: bool,
  body: u32,
  point: vec3f,
  // On the side of the source and the receiver.
  normal: vec3f,
  to_source: Leg,
  to_receiver: Leg,
  cos_incidence: f32,
  // Across the beam at the receiver, for a unit source and unit reflectance.
  irradiance: f32,
}

// `end` is a position with w = 1, or the unit direction of a distant light with w = 0.
fn leg_to(end: vec4f, point: vec3f) -> Leg {
  let offset = end.xyz - end.w * point;
  let range = sqrt(dot(offset, offset) + NEAREST * NEAREST);
  return Leg(offset * (1.0 / range), select(range, FAR, end.w == 0.0));
}

// The geometry of a connection. The caller adds the irradiance, which depends on the mirror's curvature.
fn connection_through(body: u32, point: vec3f, normal: vec3f, source: vec4f, receiver: vec3f) -> Connection {
  let to_source = leg_to(source, point);
  let to_receiver = leg_to(vec4f(receiver, 1.0), point);
  // Rounding disturbs the longer leg's direction less.
  let longer = select(to_receiver.direction, to_source.direction, to_source.range > to_receiver.range);
  return Connection(true, body, point, normal, to_source, to_receiver, dot(longer, normal), 0.0);
}
