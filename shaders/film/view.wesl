// The view: all of a picture but the light of its lights. It holds the silhouettes and the sky's reflections, and stays
// true while a light moves. A preview adds the light to it, traced at a smaller size.

import package::film::display::exposed_radiance;
import package::film::film::{pack_color, pixel_index, unpack_color};
import package::integrator::guide::{Guide, route_label};
import package::scene::camera::this_sample;

struct ViewPixel {
  // The radiance, times the exposure.
  exposed: vec3f,
  // The albedo and the route's label, from the pixel's guide.
  albedo: vec3f,
  route: f32,
}

// Each ViewPixel is packed in 12 bytes: the radiance and the route as four f16, and the albedo's square root.
@group(0) @binding(37) var<storage, read_write> view: array<array<u32, 3>>;

fn view_at(index: u32) -> ViewPixel {
  let words = view[index];
  let halves = vec4f(unpack2x16float(words[0]), unpack2x16float(words[1]));
  let root = unpack_color(words[2]);
  return ViewPixel(halves.rgb, root * root, halves.a);
}

fn set_view(pixel: vec2u, exposed: vec3f, albedo: vec3f, route: f32) {
  let blue_and_route = pack2x16float(vec2f(exposed.b, route));
  view[pixel_index(pixel)] = array(pack2x16float(exposed.rg), blue_and_route, pack_color(sqrt(albedo)));
}

// Adds this sample to the view's mean. The route is the first sample's, which is at the pixel's centre.
fn add_to_view(pixel: vec2u, radiance: vec3f, guide: Guide) {
  var mean = ViewPixel(exposed_radiance(radiance), guide.albedo, route_label(guide));
  // The first sample must not read the buffer, which may hold any bits: a NaN would survive a weight of zero.
  if this_sample.index > 0u {
    let before = view_at(pixel_index(pixel));
    let share = 1.0 / f32(this_sample.index + 1u);
    mean = ViewPixel(mix(before.exposed, mean.exposed, share), mix(before.albedo, mean.albedo, share), before.route);
  }
  set_view(pixel, mean.exposed, mean.albedo, mean.route);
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
