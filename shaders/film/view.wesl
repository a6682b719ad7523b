// The view: all of a picture but the light of its lights. It holds the silhouettes and the sky's reflections, and stays
// true while a light moves. A preview adds the light to it, traced at a smaller size.

import package::film::display::exposed_radiance;
import package::film::film::pixel_index;
import package::integrator::guide::{Guide, route_label};
import package::scene::camera::this_sample;

struct ViewPixel {
  // The radiance, times the exposure.
  exposed: vec3f,
  // The albedo and the route's label, from the pixel's guide.
  albedo: vec3f,
  route: f32,
}

// Each ViewPixel is packed as six f16 and a whole number.
@group(0) @binding(37) var<storage, read_write> view: array<vec4u>;

fn view_at(index: u32) -> ViewPixel {
  let words = view[index];
  let blues = unpack2x16float(words.z);
  return ViewPixel(vec3f(unpack2x16float(words.x), blues.x), vec3f(unpack2x16float(words.y), blues.y), f32(words.w));
}

fn set_view(pixel: vec2u, exposed: vec3f, albedo: vec3f, route: f32) {
  let blues = vec2f(exposed.b, albedo.b);
  let words = vec3u(pack2x16float(exposed.rg), pack2x16float(albedo.rg), pack2x16float(blues));
  view[pixel_index(pixel)] = vec4u(words, u32(route));
}

// Adds this sample to the view's mean. The route is the first sample's, which is at the pixel's centre.
fn add_to_view(pixel: vec2u, radiance: vec3f, guide: Guide) {
  let before = view_at(pixel_index(pixel));
  let share = 1.0 / f32(this_sample.index + 1u);
  let route = select(before.route, route_label(guide), this_sample.index == 0u);
  let exposed = mix(before.exposed, exposed_radiance(radiance), share);
  set_view(pixel, exposed, mix(before.albedo, guide.albedo, share), route);
}

// The sizes of a preview's parts, each in its own pixels for each pixel of the preview. `camera` is the light's.
struct Preview {
  size: vec2f,
  view_scale: f32,
  view_row_length: u32,
  light_scale: f32,
  // The canvas's pixels for each of the preview's.
  stretch: f32,
}

@group(0) @binding(38) var<uniform> preview: Preview;
