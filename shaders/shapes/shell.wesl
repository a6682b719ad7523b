// A thin mirror with two faces: the part of a cylinder (a ring) or of a sphere (a bowl) that lies between
// two heights along its axis. Seen along a cylinder's axis, both are the same circle.

import package::optics::caustic::{CircleReflection, concentration};
import package::optics::shell::{alhazen_local, alhazen_roots, AlhazenRoots};
import package::optics::vector::unit;
import package::scene::bodies::bodies;
import package::scene::limits::{FAR, NEAREST};
import package::scene::ray::{footprint_along, Leg, Receiver};
import package::shapes::connection::{Connection, Face, reflection_at};

// Only this share of a leg can be blocked, so that a light that lies on the shell does not shadow itself by rounding.
const BLOCKING_SHARE = 0.99999;

// A ring's axis, or zero for a bowl.
fn straight_axis(id: u32) -> vec3f {
  return bodies[id].axis * bodies[id].straight;
}

fn flattened(v: vec3f, axis: vec3f) -> vec3f {
  return v - dot(v, axis) * axis;
}

// Where a line meets the whole cylinder or sphere.
struct Crossings {
  ranges: vec2f,
  // How far each point is within the nearer rim, along the axis. It is negative beyond that rim.
  within_rims: vec2f,
  // The square of the radius, less that of the line's distance. It is negative if the line misses.
  discriminant: f32,
}

// If the line's origin or end is on the shell, `own_range` is the range of that point, which is no crossing.
// Otherwise it is negative.
fn shell_crossings(id: u32, origin: vec3f, direction: vec3f, own_range: f32) -> Crossings {
  let body = bodies[id];
  let offset = origin - body.center;
  let start = flattened(offset, body.axis * body.straight);
  let heading = flattened(direction, body.axis * body.straight);
  let inverse_speed2 = 1.0 / (dot(heading, heading) + 1e-12);
  let nearest = -dot(start, heading) * inverse_speed2;
  let miss = start + nearest * heading;
  let discriminant = body.radius * body.radius - dot(miss, miss);
  let half_chord = sqrt(max(discriminant, 0.0) * inverse_speed2);
  // The two crossings lie either side of the nearest point.
  let ranges = select(nearest + vec2f(-half_chord, half_chord), vec2f(2.0 * nearest - own_range), own_range >= 0.0);
  let heights = dot(offset, body.axis) + ranges * dot(direction, body.axis);
  let within_rims = min(heights - body.low, body.high - heights);
  return Crossings(ranges, within_rims, select(discriminant, body.radius * body.radius, own_range >= 0.0));
}

// The range to the shell, or FAR. `own_range` is as for `shell_crossings`.
fn shell_intersect(id: u32, origin: vec3f, direction: vec3f, own_range: f32) -> f32 {
  let met = shell_crossings(id, origin, direction, own_range);
  let there = (met.ranges > vec2f(0.0)) & (met.within_rims >= vec2f(0.0)) & vec2(met.discriminant > 0.0);
  let found = select(vec2f(FAR), met.ranges, there);
  return select(found.y, found.x, found.x < FAR);
}

// The ranges at which a leg crosses the shell, the nearer first, or FAR.
// A leg with both ends on the shell is a chord, and has none.
fn shell_crossings_of(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> vec2f {
  let own_range = select(select(-1.0, leg.range, id == ends.y), 0.0, id == ends.x);
  let met = shell_crossings(id, origin, leg.direction, own_range);
  let is_on_leg = (met.ranges > vec2f(0.0)) & (met.ranges < vec2f(BLOCKING_SHARE * leg.range));
  let is_met = vec2((met.discriminant > 0.0) & any(ends != vec2u(id))) & vec2(true, own_range < 0.0);
  let found = select(vec2f(FAR), met.ranges, is_on_leg & is_met & (met.within_rims >= vec2f(0.0)));
  return select(vec2f(found.y, FAR), found, found.x < FAR);
}

// About the share of a receiver's footprint, times `scale`, that the shell shadows from the leg's far end.
fn shell_coverage(id: u32, at: Receiver, leg: Leg, scale: f32) -> f32 {
  let body = bodies[id];
  let met = shell_crossings(id, at.point, leg.direction, select(-1.0, 0.0, id == at.body));
  // The filter narrows near the shell, or light would leak under a wall that stands on the floor.
  let blur = min(scale * at.footprint.width * (1.0 - met.ranges / leg.range), 0.25 * met.ranges);
  let widths = max(blur, vec2f(NEAREST));
  // A bowl's wall climbs along the axis at this rate at its rim.
  let rim = (1.0 - body.straight) * body.high / body.radius;
  let climb = sqrt(max(1.0 - rim * rim, 1e-6));
  let by_rims = saturate(0.5 + met.within_rims / (climb * widths));
  let by_sides = saturate(0.5 + met.discriminant / (2.0 * body.radius * widths));
  let is_between = (met.ranges > vec2f(0.0)) & (met.ranges < vec2f(BLOCKING_SHARE * leg.range));
  let covered = select(vec2f(0.0), by_rims * by_sides, is_between);
  return max(covered.x, covered.y);
}

// The curvature of the outer face: the mean of its two principal curvatures.
fn shell_curvature(id: u32) -> f32 {
  return (1.0 - 0.5 * bodies[id].straight) / bodies[id].radius;
}

fn shell_face(id: u32, point: vec3f, direction: vec3f) -> Face {
  let outward = unit(flattened(point - bodies[id].center, straight_axis(id)));
  let is_outer = dot(outward, direction) < 0.0;
  return Face(select(-outward, outward, is_outer), select(0.0, shell_curvature(id), is_outer));
}

fn is_inner_face(id: u32, point: vec3f, normal: vec3f) -> bool {
  return dot(normal, flattened(point - bodies[id].center, straight_axis(id))) < 0.0;
}

// The shell's form factor, roughly: that of a wall at its nearest point.
fn shell_form_factor(id: u32, point: vec3f, normal: vec3f) -> f32 {
  let body = bodies[id];
  let offset = point - body.center;
  let level = select(body.radius * dot(unit(offset), body.axis), dot(offset, body.axis), body.straight > 0.0);
  let height = clamp(level, body.low, body.high);
  let across = sqrt(abs(body.radius * body.radius - (1.0 - body.straight) * height * height));
  let to_wall = height * body.axis + across * unit(flattened(offset, body.axis)) - offset;
  let size = body.high - max(body.low, body.straight * body.low - (1.0 - body.straight) * body.radius);
  let facing = saturate(1.0 + dot(unit(to_wall), normal));
  return 0.4 * facing * size / (size + 3.0 * length(to_wall) + NEAREST);
}

// All four roots on the whole sphere or cylinder. Those that lie beyond the shell's rims get the face 0.
fn shell_roots(id: u32, source: vec4f, receiver: vec3f) -> AlhazenRoots {
  let body = bodies[id];
  let local_source = alhazen_local(source, body.center, body.radius);
  let local_receiver = alhazen_local(vec4f(receiver, 1.0), body.center, body.radius);
  var roots = alhazen_roots(local_source, local_receiver, body.axis * body.straight);
  let on_circle = roots.x * dot(roots.x_axis, body.axis) + roots.y * dot(roots.y_axis, body.axis);
  let heights = body.radius * (roots.height + on_circle);
  roots.face *= vec4f((heights >= vec4f(body.low)) & (heights <= vec4f(body.high)));
  return roots;
}

fn shell_reflection(id: u32, source: vec4f, receiver: Receiver, roots: AlhazenRoots, k: u32) -> Connection {
  let axis = straight_axis(id);
  let radius = bodies[id].radius;
  let face = roots.face[k];
  let outward = roots.x[k] * roots.x_axis + roots.y[k] * roots.y_axis;
  let point = bodies[id].center + radius * (outward + roots.height[k] * axis);
  var connection = reflection_at(id, point, face * outward, source, receiver.point);
  let ranges = vec2f(connection.to_source.range, connection.to_receiver.range);
  // A receiver that lies on the shell is itself a root, but no reflection.
  connection.exists = face != 0.0 && (id != receiver.body || ranges.y > 2e-3 * radius);

  // The beam is focused in the plane of the circle, so the legs are projected onto it.
  let projected = flattened(connection.to_receiver.direction, axis);
  let secant = inverseSqrt(dot(projected, projected) + 1e-12);
  let inverse_legs = radius * secant * vec2f(source.w, 1.0) / ranges;
  let reflection = CircleReflection(face, clamp(connection.cos_incidence * secant, 1e-6, 1.0), inverse_legs);
  let across = cross(cross(roots.x_axis, roots.y_axis), projected * secant);
  let width = footprint_along(receiver.footprint, across) / radius;
  let off_axis = length(cross(outward, unit(source.xyz - source.w * bodies[id].center)));
  let whole = select(ranges.x + ranges.y, 1.0, source.w == 0.0);
  let gain = concentration(reflection, width, bodies[id].straight == 0.0, off_axis);
  connection.irradiance = vec3f(gain / (whole * whole));
  connection.curvature = select(0.0, shell_curvature(id), face > 0.0);
  return connection;
}
