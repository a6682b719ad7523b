// A specular connection: an exact path from a point source to a receiver by way of one body. Where a path
// tracer would need luck to find it, each shape solves for its own.

import package::scene::ray::{Leg, leg_to};

struct Connection {
  exists: bool,
  body: u32,
  // The points where the light meets the body and where it leaves. For a reflection they are the same.
  entry: vec3f,
  exit: vec3f,
  // The legs from `entry` and from `exit`.
  to_source: Leg,
  to_receiver: Leg,
  // The normal at `exit`, on the receiver's side.
  normal: vec3f,
  cos_incidence: f32,
  // The irradiance across the beam at the receiver, for a unit source.
  irradiance: vec3f,
  // The number of straight pieces inside the body, which is 0 for a reflection.
  chords: u32,
  // The curvature of a convex mirror that would widen a ray's cone as the body does.
  curvature: f32,
}

// The geometry of a reflection at `point`. The caller adds the irradiance, for a reflectance of 1, and the curvature.
fn reflection_at(body: u32, point: vec3f, normal: vec3f, source: vec4f, receiver: vec3f) -> Connection {
  let to_source = leg_to(source, point);
  let to_receiver = leg_to(vec4f(receiver, 1.0), point);
  // Rounding disturbs the longer leg's direction less.
  let longer = select(to_receiver.direction, to_source.direction, to_source.range > to_receiver.range);
  return Connection(true, body, point, point, to_source, to_receiver, normal, dot(longer, normal), vec3f(0.0), 0u, 0.0);
}

// The side of a surface that a ray hits.
struct Face {
  normal: vec3f,
  // The curvature widens the ray's cone. A concave face counts as flat, as a cone cannot follow rays through a focus.
  curvature: f32,
}
