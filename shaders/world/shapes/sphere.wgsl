// A solid ball. It is convex, so a ray that leaves it or ends on it meets it nowhere else.

import { paper_solve } from '../../optics/paper.wgsl';
import { alhazen_irradiance } from '../../optics/radiometry.wgsl';
import { alhazen_end, alhazen_solve, ALHAZEN_TINY } from '../../optics/solver.wgsl';
import { unit } from '../../optics/vector.wgsl';
import { bodies, CAMERA } from '../bodies.wgsl';
import { display } from '../display.wgsl';
import { PAPER } from '../features.wgsl';
import { Leg, Reflection, reflection_at } from '../reflection.wgsl';
import { FAR } from '../scale.wgsl';

// FAR if the ray misses.
fn sphere_range(id: u32, origin: vec3f, direction: vec3f, leaving: u32) -> f32 {
  let offset = bodies[id].center - origin;
  let radius = bodies[id].radius;
  let along = dot(offset, direction);
  let miss = offset - along * direction;
  var chord2 = radius * radius - dot(miss, miss);
  // Rounding may start a ray just inside a sphere that touches the last one.
  var range = abs(along - sqrt(abs(chord2)));
  let h = bodies[id].camera_clearance;
  if (leaving == CAMERA) & (h < 0.3) {
    // distance^2 - radius^2. Near the surface only the clearance has its digits.
    let power = dot(offset, offset) * h * (2.0 - h);
    chord2 = along * along - power;
    range = power / (abs(along) + sqrt(abs(chord2)) + ALHAZEN_TINY);
  }
  return select(FAR, range, (along > 0.0) & (chord2 > 0.0) & (id != leaving));
}

// `ends` are the bodies that the leg starts and ends on.
fn sphere_blocks(id: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  let offset = bodies[id].center - origin;
  let radius = bodies[id].radius;
  let miss = offset - leg.direction * clamp(dot(offset, leg.direction), 0.0, leg.range);
  // The margin keeps a light that lies on a surface from shadowing itself by rounding.
  return (dot(miss, miss) < 0.999996 * radius * radius) & all(ends != vec2u(id));
}

fn sphere_normal(id: u32, point: vec3f) -> vec3f {
  return unit(point - bodies[id].center);
}

// The share of a surface's sky that it covers: its form factor, exact while all of it is above the horizon.
fn sphere_cover(id: u32, point: vec3f, normal: vec3f, receiver: u32) -> f32 {
  let offset = bodies[id].center - point;
  let inverse_distance = inverseSqrt(dot(offset, offset) + 1e-18);
  let sine = min(bodies[id].radius * inverse_distance, 1.0);
  return select(saturate(dot(offset, normal) * inverse_distance) * sine * sine, 0.0, id == receiver);
}

// The closed form, with the receiver as the paper's observer.
fn sphere_reflection(id: u32, source: vec4f, receiver: vec3f) -> Reflection {
  let center = bodies[id].center;
  let radius = bodies[id].radius;
  let source_end = alhazen_end(source.xyz, source.w * center, source.w * radius);
  let receiver_end = alhazen_end(receiver, center, radius);
  var solution = alhazen_solve(source_end, receiver_end);
  if PAPER && display.use_paper != 0u {
    solution = paper_solve(source_end, receiver_end);
  }
  var path = reflection_at(center + radius * solution.normal, solution.normal, source, receiver, solution.visible);
  let s = path.to_source.range;
  path.irradiance = alhazen_irradiance(s, path.to_receiver.range, radius, path.cos_incidence, source.w == 0.0);
  return path;
}
