// Where each way of the light can go, so that the rest of the scene need not ask.

import { MOST_BODIES } from './bodies.wgsl';
import { NEAR_LIGHTS } from './features.wgsl';
import { folded, turned_over } from './floor.wgsl';
import { is_distant, Light, MOST_LIGHTS } from './lights.wgsl';
import { FAR } from './scale.wgsl';

// A cone that holds all the light of one way. That light fades with the distance from the apex.
struct Reach {
  apex: vec3f,
  // Negative for all directions.
  cos_edge: f32,
  axis: vec3f,
  // It is no brighter nearer the apex than this. Negative for light that does not fade at all.
  core: f32,
  // Beyond this distance from the apex, it changes slowly along any ray.
  rough_within: f32,
}

// One for each of `pairs`. src/render/world/reach.ts makes them.
@group(0) @binding(27) var<storage> reaches: array<Reach, MOST_LIGHTS * MOST_BODIES>;

// One of the few cones that hold all of a narrow spotlight's light, before and after mirrors.
struct Bound {
  apex: vec3f,
  cos_edge: f32,
  axis: vec3f,
  light_bit: u32,
}

const MOST_BOUNDS = 48u;

@group(0) @binding(29) var<uniform> bounds: array<Bound, MOST_BOUNDS>;

// Or that of its image in the floor.
fn reach_of_light(light: Light, by_floor: bool) -> Reach {
  // Each point of a sized spot has a cone of its own, and this one holds them all.
  let setback = light.radius * inverseSqrt(1.0 - light.cos_outer * light.cos_outer + 1e-12);
  let apex = light.source.xyz - select(0.0, setback, light.cos_outer >= 0.0) * light.axis;
  let core = select(0.0, -1.0, is_distant(light));
  return Reach(folded(apex, by_floor), light.cos_outer, turned_over(light.axis, by_floor), core, FAR);
}

fn is_within(reach: Reach, point: vec3f) -> bool {
  let offset = point - reach.apex;
  // The margin is for rounding.
  return !NEAR_LIGHTS | (reach.cos_edge < 0.0) | (dot(offset, reach.axis) >= (reach.cos_edge - 1e-6) * length(offset));
}
