// All the light on the floor, which stays true while the camera moves. passes/floor_light.wesl solves it once.

import package::integrator::interaction::{Interaction, path_albedo};
import package::scene::floor_map::{FloorMap, map_coordinates, map_value};

@group(0) @binding(48) var<uniform> floor_map: FloorMap;
// The square root of a white floor's exposed radiance, which interpolates more evenly to the eye. The map's scale is 0
// for a preview that does not use it.
@group(0) @binding(49) var floor_light: texture_2d<f32>;

// The exposed radiance that an interaction on the floor adds to the pixel.
fn mapped_floor_light(at: Interaction) -> vec3f {
  let root = map_value(floor_map, floor_light, map_coordinates(floor_map, at.receiver.point));
  return path_albedo(at) * root * root;
}
