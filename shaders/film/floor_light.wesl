// All the light on the floor, which stays true while the camera moves.

import package::scene::floor_map::{FloorMap, map_value};

@group(0) @binding(48) var<uniform> floor_map: FloorMap;
// The square root of a white floor's exposed radiance, which interpolates more evenly to the eye.
@group(0) @binding(49) var floor_light: texture_2d<f32>;

// The exposed radiance of a white floor at this point.
fn mapped_floor_light(point: vec3f) -> vec3f {
  let root = map_value(floor_map, floor_light, point);
  return root * root;
}
