// A thin mirror with two faces: the part of a cylinder (a ring) or of a sphere (a bowl) that lies between
// two heights along its axis. Seen along a cylinder's axis, both are the same circle.

import { Bend, concentration } from '../../optics/caustic.wgsl';
import { alhazen_local, alhazen_roots, AlhazenRoots } from '../../optics/shell.wgsl';
import { unit } from '../../optics/vector.wgsl';
import { bodies } from '../bodies.wgsl';
import { footprint_along, Leg, Receiver, Reflection, reflection_at } from '../reflection.wgsl';
import { FAR, NEAREST } from '../scale.wgsl';

// A cylinder's axis. A sphere has none, and gives zero.
fn straight_axis(id: u32) -> vec3f {
  return bodies[id].axis * bodies[id].straight;
}

fn flattened(v: vec3f, axis: vec3f) -> vec3f {
  return v - dot(v, axis) * axis;
}

// How far along a ray it is, or FAR. `known` is the range of a point of the ray that lies on the whole
// sphere or cylinder, and so does not count; it is negative if there is none.
fn shell_meets(id: u32, origin: vec3f, direction: vec3f, known: f32) -> f32 {
  let body = bodies[id];
  let offset = origin - body.center;
  let start = flattened(offset, body.axis * body.straight);
  let heading = flattened(direction, body.axis * body.straight);
  let slowness = 1.0 / (dot(heading, heading) + 1e-12);
  let nearest = -dot(start, heading) * slowness;
  let miss = start + nearest * heading;
  let room = body.radius * body.radius - dot(miss, miss);
  let half_chord = sqrt(abs(room) * slowness);
  // The two meetings lie either side of the nearest point.
  let ranges = select(nearest + vec2f(-half_chord, half_chord), vec2f(2.0 * nearest - known), known >= 0.0);
  let heights = dot(offset, body.axis) + ranges * dot(direction, body.axis);
  let there = (ranges > vec2f(0.0)) & (heights >= vec2f(body.low)) & (heights <= vec2f(body.high));
  let found = select(vec2f(FAR), ranges, there & vec2((room > 0.0) | (known >= 0.0)));
  return select(found.y, found.x, found.x < FAR);
}

fn shell_range(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  return shell_meets(id, origin, direction, select(-1.0, 0.0, id == leaving));
}

// A leg with both ends on it is a chord, which nothing of it crosses.
fn shell_blocks(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  let known = select(select(-1.0, leg.range, id == ends.y), 0.0, id == ends.x);
  // The margin keeps a light that lies on it from shadowing itself by rounding.
  return (shell_meets(id, origin, leg.direction, known) < 0.99999 * leg.range) & any(ends != vec2u(id));
}

// Of its outer face.
fn shell_normal(id: u32, point: vec3f) -> vec3f {
  return unit(flattened(point - bodies[id].center, straight_axis(id)));
}

// The mean of its two curvatures.
fn shell_curvature(id: u32) -> f32 {
  return (1.0 - 0.5 * bodies[id].straight) / bodies[id].radius;
}

// A guess at the share of a surface's sky that it covers: that of a wall at its nearest point.
fn shell_cover(id: u32, point: vec3f, normal: vec3f, receiver: u32) -> f32 {
  let body = bodies[id];
  let offset = point - body.center;
  let level = select(body.radius * dot(unit(offset), body.axis), dot(offset, body.axis), body.straight > 0.0);
  let height = clamp(level, body.low, body.high);
  let across = sqrt(abs(body.radius * body.radius - (1.0 - body.straight) * height * height));
  let to_wall = height * body.axis + across * unit(flattened(offset, body.axis)) - offset;
  let size = body.high - max(body.low, body.straight * body.low - (1.0 - body.straight) * body.radius);
  let facing = saturate(1.0 + dot(unit(to_wall), normal));
  return select(0.4 * facing * size / (size + 3.0 * length(to_wall) + NEAREST), 0.0, id == receiver);
}

// The closed form. A root that is not on the part which is there gets no face.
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

// A bit for each root that is a reflection.
fn root_bits(roots: AlhazenRoots) -> u32 {
  return u32(dot(abs(roots.face), vec4f(1.0, 2.0, 4.0, 8.0)));
}

fn shell_reflection(id: u32, roots: AlhazenRoots, k: u32, source: vec4f, receiver: Receiver) -> Reflection {
  let axis = straight_axis(id);
  let radius = bodies[id].radius;
  let face = roots.face[k];
  let outward = roots.x[k] * roots.x_axis + roots.y[k] * roots.y_axis;
  let point = bodies[id].center + radius * (outward + roots.height[k] * axis);
  var path = reflection_at(point, face * outward, source, receiver.point, face != 0.0);
  // A receiver on the shell is itself a root.
  path.exists &= id != receiver.body || path.to_receiver.range > 2e-3 * radius;

  let flat_way = flattened(path.to_receiver.direction, axis);
  let steepness = inverseSqrt(dot(flat_way, flat_way) + 1e-12);
  let nearness = radius * steepness * vec2f(source.w / path.to_source.range, 1.0 / path.to_receiver.range);
  let bend = Bend(face, clamp(path.cos_incidence * steepness, 1e-6, 1.0), nearness.x, nearness.y);
  let across = cross(cross(roots.x_axis, roots.y_axis), flat_way * steepness);
  let off_axis = length(cross(outward, unit(source.xyz - source.w * bodies[id].center)));
  let gain = concentration(bend, footprint_along(receiver, across) / radius, bodies[id].straight == 0.0, off_axis);
  let whole = select(path.to_source.range + path.to_receiver.range, 1.0, source.w == 0.0);
  path.irradiance = gain / (whole * whole);
  return path;
}
