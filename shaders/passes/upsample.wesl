// The upsample pass ends a preview. It enlarges the light along the view's edges, by joint bilateral upsampling
// (Kopf et al. 2007), multiplies it by the view's albedo, adds the view, and tone maps the sum.

import package::film::display::{display_color, dithered};
import package::film::view::{preview, view_at};
import package::integrator::guide::LEAST_ALBEDO;
import package::scene::camera::camera;
import package::scene::floor_map::bilinear;

// The output of the irradiance pass.
@group(0) @binding(39) var small_light: texture_2d<f32>;

// The weight that is left to a texel of another route. It decides only where no texel has the pixel's own.
const OTHER_ROUTE = 1e-3;

// The light's square root at a place in the small picture, from those of the four nearest texels with this route.
fn light_on_route(place: vec2f, route: f32) -> vec3f {
  let blended = textureSampleLevel(small_light, bilinear, place / vec2f(textureDimensions(small_light)), 0.0);
  // Away from edges all four have the same route, and the sampler has done the work.
  if abs(blended.a - route) < 0.01 {
    return blended.rgb;
  }
  let first = floor(place - 0.5);
  var total = vec4f(0.0);
  for (var n = 0u; n < 4u; n++) {
    let texel = min(first + vec2f(f32(n & 1u), f32(n >> 1u)), ceil(camera.size) - 1.0);
    let value = textureLoad(small_light, vec2u(texel), 0);
    let tent = 1.01 - abs(texel + 0.5 - place);
    // Another route's light may have been divided by next to no albedo, so it counts for little if it is bright.
    let likeness = select(OTHER_ROUTE / (1.0 + dot(value.rgb, value.rgb)), 1.0, value.a == route);
    total += tent.x * tent.y * likeness * vec4f(value.rgb, 1.0);
  }
  return total.rgb / total.a;
}

@fragment
fn upsample(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let in_view = vec2u(min(position.xy, preview.size - 0.01) * preview.view_scale);
  let seen = view_at(in_view.y * preview.view_row_length + in_view.x);
  let place = clamp(position.xy * preview.light_scale, vec2f(0.5), ceil(camera.size) - 0.5);
  let root = light_on_route(place, seen.route);
  let exposed = seen.exposed + (seen.albedo + LEAST_ALBEDO) * root * root;
  return dithered(display_color(exposed), position.xy);
}
