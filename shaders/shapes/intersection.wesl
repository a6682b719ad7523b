// Ray intersection and shadow tests, over the bodies of the culling lists.

import package::scene::bodies::{FLOOR, NOTHING};
import package::scene::culling::{Candidate, candidate_at, candidates, CountedList};
import package::scene::limits::FAR;
import package::scene::ray::{Leg, Ray, Receiver};
import package::shapes::connection::Connection;
import package::shapes::floor::{floor_intersect, ground};
import package::shapes::shapes::{shape_coverage, shape_intersect, shape_occludes};

struct Hit {
  // A miss has the body NOTHING, at the range FAR.
  body: u32,
  range: f32,
}

fn nearer(hit: Hit, body: u32, range: f32) -> Hit {
  let is_nearer = range < hit.range;
  return Hit(select(hit.body, body, is_nearer), select(hit.range, range, is_nearer));
}

fn intersect(ray: Ray) -> Hit {
  var hit = nearer(Hit(NOTHING, FAR), FLOOR, floor_intersect(ray.origin, ray.direction));
  let list = candidates(ray.leaving, ray.direction);
  for (var other = candidate_at(list); other.min_range < hit.range; other = candidate_at(other.next)) {
    hit = nearer(hit, other.id, shape_intersect(other.id, ray.origin, ray.direction, ray.leaving));
  }
  return hit;
}

// A point of the floor is put exactly on it.
fn hit_point(ray: Ray, hit: Hit) -> vec3f {
  let point = ray.origin + hit.range * ray.direction;
  return vec3f(point.x, select(point.y, ground.height, hit.body == FLOOR), point.z);
}

// Does a body block the leg? It starts on the body `ends.x` and ends on `ends.y`.
fn occluded(origin: vec3f, leg: Leg, ends: vec2u) -> bool {
  let list = candidates(ends.x, leg.direction);
  var found = false;
  for (var other = candidate_at(list); (other.min_range < leg.range) & !found; other = candidate_at(other.next)) {
    found = shape_occludes(other.id, origin, leg, ends);
  }
  return found;
}

// The share of a receiver's footprint that sees the end of the leg, past the bodies of a culling list.
fn visibility(list: u32, at: Receiver, leg: Leg) -> f32 {
  var open = 1.0;
  for (var other = candidate_at(list); (other.min_range < leg.range) & (open > 0.0); other = candidate_at(other.next)) {
    open *= 1.0 - shape_coverage(other.id, at, leg);
  }
  return open;
}

// Entry `n` of two lists that are taken as one.
fn candidate_of_both(first: CountedList, second: u32, n: u32) -> Candidate {
  return candidate_at(select(second - first.count, first.start, n < first.count) + n);
}

// Does a body block either leg of a connection? `between` lists those that may stand between the light and
// the connection's body. It is short, and so is the list towards the receiver, so they share one loop.
fn connection_occluded(connection: Connection, between: CountedList, receiver: u32) -> bool {
  let onward = candidates(connection.body, connection.to_receiver.direction);
  var other = candidate_of_both(between, onward, 0u);
  var found = false;
  for (var n = 1u; (other.min_range < connection.to_receiver.range) & !found; n++) {
    found = shape_occludes(other.id, connection.entry, connection.to_source, vec2u(connection.body, NOTHING))
      | shape_occludes(other.id, connection.exit, connection.to_receiver, vec2u(connection.body, receiver));
    other = candidate_of_both(between, onward, n);
  }
  return found;
}
