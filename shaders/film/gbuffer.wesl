// The G-buffer: what each pixel shows, and its light from the sky. It holds the silhouettes and the sky's reflections,
// and stays true while a light moves. A preview adds the lights' light to it, solved at a smaller size.

import package::film::display::exposed_radiance;
import package::film::film::{pack_color, pixel_index, unpack_color};
import package::integrator::guide::{Guide, route_label};
import package::scene::camera::this_sample;

struct GbufferPixel {
  // The radiance, times the exposure.
  exposed: vec3f,
  // The albedo and the route's label, from the pixel's guide.
  albedo: vec3f,
  route: f32,
}

// Each GbufferPixel is packed in 12 bytes: the radiance and the route as four f16, and the albedo's square root.
@group(0) @binding(37) var<storage, read_write> gbuffer: array<array<u32, 3>>;

fn gbuffer_at(index: u32) -> GbufferPixel {
  let words = gbuffer[index];
  let halves = vec4f(unpack2x16float(words[0]), unpack2x16float(words[1]));
  let root = unpack_color(words[2]);
  return GbufferPixel(halves.rgb, root * root, halves.a);
}

fn set_gbuffer(pixel: vec2u, exposed: vec3f, albedo: vec3f, route: f32) {
  let blue_and_route = pack2x16float(vec2f(exposed.b, route));
  gbuffer[pixel_index(pixel)] = array(pack2x16float(exposed.rg), blue_and_route, pack_color(sqrt(albedo)));
}

// Adds this sample to the G-buffer's mean. The route is the first sample's, which is at the pixel's centre.
fn add_to_gbuffer(pixel: vec2u, radiance: vec3f, guide: Guide) {
  var mean = GbufferPixel(exposed_radiance(radiance), guide.albedo, route_label(guide));
  // The first sample must not read the buffer, which may hold any bits: a NaN would survive a weight of zero.
  if this_sample.index > 0u {
    let before = gbuffer_at(pixel_index(pixel));
    let share = 1.0 / f32(this_sample.index + 1u);
    let exposed = mix(before.exposed, mean.exposed, share);
    mean = GbufferPixel(exposed, mix(before.albedo, mean.albedo, share), before.route);
  }
  set_gbuffer(pixel, mean.exposed, mean.albedo, mean.route);
}

// The sizes of a picture that is smaller than the canvas, and of its G-buffer.
struct Preview {
  size: vec2f,
  // The G-buffer's pixels, and the canvas's, for each of the picture's along one side.
  gbuffer_scale: f32,
  upscale: f32,
  gbuffer_row_length: u32,
}

@group(0) @binding(38) var<uniform> preview: Preview;
