// A map of all the light on the floor, which stays true while the camera moves. It is a square of texels that covers
// the whole endless floor, with its detail near a centre. Along each axis, the point that is u radii from the centre
// has the coordinate u / sqrt(1 + u^2), which lies between -1 and 1.

struct FloorMap {
  // The centre's x and z.
  center: vec2f,
  radius: f32,
  // The number of texels along a side. They lie in the top left corner of a texture that may be larger.
  // It is 0 for a preview that has no map.
  size: f32,
}

@group(0) @binding(48) var<uniform> floor_map: FloorMap;
// The square root of a white floor's exposed radiance, which interpolates more evenly to the eye.
@group(0) @binding(49) var floor_light: texture_2d<f32>;
@group(0) @binding(20) var bilinear: sampler;

fn compressed(radii: vec2f) -> vec2f {
  let u = clamp(radii, vec2f(-1e3), vec2f(1e3));
  return u * inverseSqrt(1.0 + u * u);
}

// The derivative of each coordinate by its u.
fn map_jacobian(coordinates: vec2f) -> vec2f {
  let rest = saturate(1.0 - coordinates * coordinates);
  return rest * sqrt(rest);
}

// The exposed radiance of a white floor at this point.
fn mapped_floor_light(point: vec3f) -> vec3f {
  let coordinates = compressed((point.xz - floor_map.center) / floor_map.radius);
  let texel = clamp((0.5 + 0.5 * coordinates) * floor_map.size, vec2f(0.5), vec2f(floor_map.size - 0.5));
  let root = textureSampleLevel(floor_light, bilinear, texel / vec2f(textureDimensions(floor_light)), 0.0).rgb;
  return root * root;
}
