// What rays meet. A ray knows the body that it leaves, so no origin needs nudging by an epsilon.

import { Beam } from '../optics/emission.wgsl';
import { FLOOR, NOTHING } from './bodies.wgsl';
import { camera, ray_through, this_sample } from './camera.wgsl';
import { body_candidates, Candidate, candidate_at, candidates } from './culling.wgsl';
import { floor_range, ground } from './floor.wgsl';
import { Pair } from './lights.wgsl';
import { Leg } from './reflection.wgsl';
import { FAR } from './scale.wgsl';
import { body_blocks, body_blocks_either, body_range } from './shapes.wgsl';

const MAX_LEGS = 10u;
// A ray that carries less than this of what it would see is dropped.
const FAINTEST = 1e-3;

struct Ray {
  origin: vec3f,
  direction: vec3f,
  beam: Beam,
  // The share of what it finds that reaches the camera.
  carried: vec3f,
}

struct Hit {
  id: u32,
  range: f32,
}

fn camera_ray(pixel: vec2f) -> Ray {
  return Ray(vec3f(0.0), normalize(ray_through(pixel + this_sample.jitter)), Beam(0.0, camera.pixel_size), vec3f(1.0));
}

// A point of the floor is put exactly on it.
fn point_of(hit: Hit, origin: vec3f, direction: vec3f) -> vec3f {
  let point = origin + hit.range * direction;
  return vec3f(point.x, select(point.y, ground.height, hit.id == FLOOR), point.z);
}

fn nearer(hit: Hit, id: u32, range: f32) -> Hit {
  let is_nearer = range < hit.range;
  return Hit(select(hit.id, id, is_nearer), select(hit.range, range, is_nearer));
}

fn next_hit(leaving: u32, origin: vec3f, direction: vec3f) -> Hit {
  var hit = nearer(Hit(NOTHING, FAR), FLOOR, floor_range(origin, direction));
  let list = candidates(leaving, direction);
  for (var other = candidate_at(list); other.gap < hit.range; other = candidate_at(other.next)) {
    hit = nearer(hit, other.id, body_range(other.id, origin, direction, leaving));
  }
  return hit;
}

// Does a body of the list stand in the way of a leg that starts and ends on the bodies `ends`?
fn blocked(list: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  var found = false;
  for (var other = candidate_at(list); (other.gap < leg.range) & !found; other = candidate_at(other.next)) {
    found = body_blocks(other.id, origin, leg, ends);
  }
  return found;
}

fn obstructed(origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  return blocked(candidates(ends.x, leg.direction), origin, leg, ends);
}

// The bodies between a pair, and then those of the list `onward`.
fn candidate_of_pair(pair: Pair, onward: u32, n: u32) -> Candidate {
  return candidate_at(select(onward - pair.count_between, pair.between, n < pair.count_between) + n);
}

// Does a body stand in the way of either leg of a pair's reflection? Both lists are short, and share a loop.
fn reflection_blocked(pair: Pair, point: vec3f, to_source: Leg, to_receiver: Leg, receiver: u32) -> bool {
  let onward = body_candidates(pair.mirror, to_receiver.direction);
  var other = candidate_of_pair(pair, onward, 0u);
  var found = false;
  for (var n = 1u; (other.gap < to_receiver.range) & !found; n++) {
    found = body_blocks_either(other.id, point, to_source, to_receiver, pair.mirror, receiver);
    other = candidate_of_pair(pair, onward, n);
  }
  return found;
}
