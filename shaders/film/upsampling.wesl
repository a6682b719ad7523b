// A preview's light is solved at a small size, and enlarged along the edges of a larger picture, by joint bilateral
// upsampling (Kopf et al. 2007).

import package::scene::floor_map::bilinear;

struct SmallLight {
  // The light's size, in its own pixels.
  size: vec2f,
  // The light's pixels for each pixel of the larger picture, along one side. It is 0 if there is no such light.
  scale: f32,
}

@group(0) @binding(55) var<uniform> small_light: SmallLight;
// The output of the irradiance kernel.
@group(0) @binding(39) var small_irradiance: texture_2d<f32>;

// The weight that is left to a texel of another route. It decides only where no texel has the pixel's own.
const OTHER_ROUTE = 1e-3;

// The light's square root at a place in the small picture, from those of the four nearest texels with this route.
fn root_on_route(place: vec2f, route: f32) -> vec3f {
  let blended = textureSampleLevel(small_irradiance, bilinear, place / vec2f(textureDimensions(small_irradiance)), 0.0);
  // Away from edges all four have the same route, and the sampler has done the work.
  if abs(blended.a - route) < 0.01 {
    return blended.rgb;
  }
  let first = floor(place - 0.5);
  var total = vec4f(0.0);
  for (var n = 0u; n < 4u; n++) {
    let texel = min(first + vec2f(f32(n & 1u), f32(n >> 1u)), ceil(small_light.size) - 1.0);
    let value = textureLoad(small_irradiance, vec2u(texel), 0);
    let tent = 1.01 - abs(texel + 0.5 - place);
    // Another route's light may have been divided by next to no albedo, so it counts for little if it is bright.
    let likeness = select(OTHER_ROUTE / (1.0 + dot(value.rgb, value.rgb)), 1.0, value.a == route);
    total += tent.x * tent.y * likeness * vec4f(value.rgb, 1.0);
  }
  return total.rgb / total.a;
}

// The exposed light, over the albedo, at a place in the larger picture that shows a surface by this route.
fn upsampled_light(position: vec2f, route: f32) -> vec3f {
  if small_light.scale == 0.0 {
    return vec3f(0.0);
  }
  let root = root_on_route(clamp(position * small_light.scale, vec2f(0.5), ceil(small_light.size) - 0.5), route);
  return root * root;
}
