// Conservative bounds on where light goes. They cull lights, and guide the sampling of haze.

import package::scene::limits::{FAR, NEAREST};

struct BoundingCone {
  apex: vec3f,
  // The cosine of the half angle. A negative one stands for all directions.
  cos_edge: f32,
  axis: vec3f,
  // A beam through a focus is two opposite cones, each from this far behind `apex`. A single cone has 0.
  overlap: f32,
}

// The bounds on one light's direct light, or on its light by way of one body.
struct LightBounds {
  cone: BoundingCone,
  // The light fades with the distance from the apex, beyond this radius. Light that does not fade has a negative one.
  core_radius: f32,
  // Beyond this distance from the apex, the light changes slowly along any ray.
  smooth_beyond: f32,
  // A glass ball's light is brightest all along this vector from the apex. Other light has the zero vector.
  focal_line: vec3f,
}

// The point of the focal line that is nearest to a ray.
fn nearest_focus(bounds: LightBounds, origin: vec3f, direction: vec3f) -> vec3f {
  let across = bounds.focal_line - dot(bounds.focal_line, direction) * direction;
  let share = dot(origin - bounds.cone.apex, across) / (dot(across, across) + NEAREST * NEAREST);
  return bounds.cone.apex + saturate(share) * bounds.focal_line;
}

// Is the point in the cone? The answer may err towards true.
fn cone_contains(cone: BoundingCone, point: vec3f) -> bool {
  let offset = point - cone.apex;
  // The margin is for rounding.
  let is_within = dot(offset, cone.axis) >= (cone.cos_edge - 1e-6) * length(offset);
  return is_within || cone.cos_edge < 0.0 || cone.overlap > 0.0;
}

// Narrows an interval of a ray to the part within the cone. Its ends are equal if there is none.
fn cone_clip(cone: BoundingCone, origin: vec3f, direction: vec3f, interval: vec2f) -> vec2f {
  if cone.cos_edge < 0.0 {
    return interval;
  }
  let nearest = dot(cone.apex - origin, direction);
  let to_ray = origin + nearest * direction - cone.apex;
  let aside = sqrt(dot(to_ray, to_ray) + NEAREST * NEAREST);
  // In the plane through the ray and the apex, turn the axis each way to the cone's edge.
  let a = vec2f(dot(cone.axis, to_ray) / aside, dot(cone.axis, direction));
  let opening = dot(a, a) - cone.cos_edge * cone.cos_edge;
  let turn = sqrt(abs(opening)) * vec2f(-a.y, a.x);
  let first = cone.cos_edge * a - turn;
  let last = cone.cos_edge * a + turn;
  let enters = select(-FAR, nearest + aside * first.y / max(first.x, 1e-9), first.x > 0.0);
  let leaves = select(FAR, nearest + aside * last.y / max(last.x, 1e-9), last.x > 0.0);
  let misses = (opening <= 0.0) | (max(first.x, last.x) <= 0.0);
  let start = clamp(enters, interval.x, interval.y);
  return vec2f(start, select(clamp(leaves, start, interval.y), start, misses));
}

// Narrows an interval of a ray to the part within a double cone. The interval takes in any gap between its two halves.
fn double_cone_clip(cone: BoundingCone, origin: vec3f, direction: vec3f, interval: vec2f) -> vec2f {
  let setback = cone.overlap * cone.axis;
  let diverging = BoundingCone(cone.apex - setback, cone.cos_edge, cone.axis, 0.0);
  let converging = BoundingCone(cone.apex + setback, cone.cos_edge, -cone.axis, 0.0);
  let after = cone_clip(diverging, origin, direction, interval);
  let before = cone_clip(converging, origin, direction, interval);
  if after.x == after.y || before.x == before.y {
    return select(after, before, after.x == after.y);
  }
  return vec2f(min(after.x, before.x), max(after.y, before.y));
}
