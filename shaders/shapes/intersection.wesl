// Ray intersection, over the bodies of the culling lists.

import package::scene::bodies::{FLOOR, NOTHING};
import package::scene::culling::{candidate_at, candidates};
import package::scene::limits::FAR;
import package::scene::ray::Ray;
import package::shapes::floor::{floor_intersect, ground};
import package::shapes::shapes::shape_intersect;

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
