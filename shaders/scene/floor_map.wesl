// A square of texels that covers the whole endless floor, with its detail near a centre. Along each axis, the point
// that is u radii from the centre has the coordinate u / sqrt(1 + u^2), which lies between -1 and 1.

struct FloorMap {
  // The centre's x and z.
  center: vec2f,
  radius: f32,
  // The number of texels along a side. They lie in the top left corner of a texture that may be larger.
  // It is 0 for a preview that has no map.
  size: f32,
}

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

fn map_value(map: FloorMap, texels: texture_2d<f32>, point: vec3f) -> vec3f {
  let coordinates = compressed((point.xz - map.center) / map.radius);
  let texel = clamp((0.5 + 0.5 * coordinates) * map.size, vec2f(0.5), vec2f(map.size - 0.5));
  return textureSampleLevel(texels, bilinear, texel / vec2f(textureDimensions(texels)), 0.0).rgb;
}
