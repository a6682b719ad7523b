// What rays meet. A ray knows the body that it leaves, so no origin needs nudging by an epsilon.

import { FLOOR, NOTHING } from './bodies.wgsl';
import { camera_candidates, candidate_at, candidates } from './culling.wgsl';
import { floor_range, ground } from './floor.wgsl';
import { Leg } from './reflection.wgsl';
import { FAR } from './scale.wgsl';
import { body_blocks, body_range, body_range_from_camera } from './shapes.wgsl';

const MAX_LEGS = 10u;
// A ray that carries less than this of what it would see is dropped.
const FAINTEST = 1e-3;

struct Hit {
  id: u32,
  range: f32,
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

fn floor_hit(origin: vec3f, direction: vec3f) -> Hit {
  return nearer(Hit(NOTHING, FAR), FLOOR, floor_range(origin, direction));
}

fn camera_hit(direction: vec3f) -> Hit {
  var hit = floor_hit(vec3f(0.0), direction);
  let list = camera_candidates(direction);
  for (var other = candidate_at(list); other.gap < hit.range; other = candidate_at(other.next)) {
    hit = nearer(hit, other.id, body_range_from_camera(other.id, direction));
  }
  return hit;
}

fn next_hit(leaving: u32, origin: vec3f, direction: vec3f) -> Hit {
  var hit = floor_hit(origin, direction);
  let list = candidates(leaving, direction);
  for (var other = candidate_at(list); other.gap < hit.range; other = candidate_at(other.next)) {
    hit = nearer(hit, other.id, body_range(other.id, origin, direction, leaving));
  }
  return hit;
}

// Does a body of the list stand in the way of a leg that starts and ends on the bodies `ends`?
fn blocked(list: u32, origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  var found = false;
  for (var other = candidate_at(list); other.gap < leg.range && !found; other = candidate_at(other.next)) {
    found = body_blocks(other.id, origin, leg, ends);
  }
  return found;
}

fn obstructed(origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  return blocked(candidates(ends.x, leg.direction), origin, leg, ends);
}
