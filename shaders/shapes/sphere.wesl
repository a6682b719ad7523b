// A solid ball. It is convex, so a ray that leaves it or ends on it meets it nowhere else.

import package::optics::paper::paper_solve;
import package::optics::radiometry::alhazen_irradiance;
import package::optics::solver::{alhazen_end, alhazen_solve, ALHAZEN_TINY};
import package::optics::vector::unit;
import package::scene::bodies::{bodies, CAMERA};
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::{footprint_along, Leg, Receiver};
import package::shapes::connection::{Connection, Face, reflection_at};

// The range to the sphere, or FAR.
fn sphere_intersect(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  let center = bodies[id].center;
  let radius = bodies[id].radius;
  let offset = center - origin;
  let along = dot(offset, direction);
  let miss = offset - along * direction;
  var chord2 = radius * radius - dot(miss, miss);
  // Rounding may start a ray just inside a sphere that touches the last one.
  var range = abs(along - sqrt(abs(chord2)));
  let h = bodies[id].camera_clearance;
  if (leaving == CAMERA) & (h < 0.3) {
    // distance^2 - radius^2. Near the surface the difference cancels, so it is taken from the clearance.
    var power = dot(center, center) * h * (2.0 - h);
    @if(LENS) power += dot(origin, origin - 2.0 * center);
    chord2 = along * along - power;
    range = power / (abs(along) + sqrt(abs(chord2)) + ALHAZEN_TINY);
  }
  return select(FAR, range, (along > 0.0) & (chord2 > 0.0) & (id != leaving));
}

// Does the sphere block the leg? `ends` are the bodies that the leg starts and ends on.
fn sphere_occludes(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  let offset = bodies[id].center - origin;
  let radius = bodies[id].radius;
  let miss = offset - leg.direction * clamp(dot(offset, leg.direction), 0.0, leg.range);
  // The margin keeps a light that lies on a surface from shadowing itself by rounding.
  return (dot(miss, miss) < 0.999996 * radius * radius) & all(ends != vec2u(id));
}

// The share of a receiver's footprint, times `scale`, that the sphere shadows from the leg's far end.
fn sphere_coverage(id: u32, at: Receiver, leg: Leg, scale: f32) -> f32 {
  let offset = bodies[id].center - at.point;
  let radius = bodies[id].radius;
  let along = dot(offset, leg.direction);
  let miss = offset - along * leg.direction;
  // The rays from the footprint converge on the leg's end.
  let width = min(scale * footprint_along(at.footprint, unit(miss)) * (1.0 - along / leg.range), radius);
  let coverage = saturate(0.5 + (radius - length(miss)) / max(width, NEAREST));
  return select(0.0, coverage, along > 0.0 && along < leg.range);
}

fn sphere_face(id: u32, point: vec3f) -> Face {
  return Face(unit(point - bodies[id].center), 1.0 / bodies[id].radius);
}

// The sphere's form factor, which is exact while all of the sphere is above the surface's horizon.
fn sphere_form_factor(id: u32, point: vec3f, normal: vec3f) -> f32 {
  let offset = bodies[id].center - point;
  let inverse_distance = inverseSqrt(dot(offset, offset) + 1e-18);
  let sine = min(bodies[id].radius * inverse_distance, 1.0);
  return saturate(dot(offset, normal) * inverse_distance) * sine * sine;
}

// The closed-form specular point (Miller, Barnes and MacKenzie 2021), with the receiver as the solver's observer.
fn sphere_reflection(id: u32, source: vec4f, receiver: vec3f) -> Connection {
  let center = bodies[id].center;
  let radius = bodies[id].radius;
  let source_end = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let receiver_end = alhazen_end(receiver, center, radius);
  @if(PAPER) let solution = paper_solve(source_end, receiver_end);
  @else let solution = alhazen_solve(source_end, receiver_end);
  var connection = reflection_at(id, center + radius * solution.normal, solution.normal, source, receiver);
  connection.exists = solution.visible;
  connection.curvature = 1.0 / radius;
  connection.irradiance = vec3f(alhazen_irradiance(
    connection.to_source.range, connection.to_receiver.range, radius, connection.cos_incidence, source.w == 0.0,
  ));
  return connection;
}
