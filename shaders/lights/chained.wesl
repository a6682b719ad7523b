// The light that reaches the floor after two or more specular events. It has no closed form, so it is read from a
// photon map (Jensen 1996), which passes/photons.wesl fills.

import package::scene::floor_map::{FloorMap, map_coordinates, map_jacobian, map_value};

@group(0) @binding(32) var<uniform> photon_map: FloorMap;
// The flux in each texel. Times the map's scale, it is the irradiance that the texel would have at the map's centre.
@group(0) @binding(33) var photon_flux: texture_2d<f32>;

fn chained_irradiance(point: vec3f) -> vec3f {
  let coordinates = map_coordinates(photon_map, point);
  let jacobian = map_jacobian(coordinates);
  return map_value(photon_map, photon_flux, coordinates) * (jacobian.x * jacobian.y);
}
