// The sum of each pixel's indirect light, and what the denoiser needs to know about it.

import package::film::display::display;
import package::film::film::pixel_index;
import package::integrator::guide::LEAST_ALBEDO;
import package::optics::vector::largest;
import package::scene::camera::this_sample;

struct IndirectStatistics {
  // The mean albedo, in 16 bits a channel.
  red_green: u32,
  blue: u32,
  // The sum of squares of the exposed light, for its variance.
  squares: f32,
}

@group(0) @binding(22) var<storage, read_write> indirect_sum: array<array<f32, 3>>;
@group(0) @binding(23) var<storage, read_write> indirect_statistics: array<IndirectStatistics>;

fn indirect_sum_at(pixel: vec2u) -> vec3f {
  let channels = indirect_sum[pixel_index(pixel)];
  return vec3f(channels[0], channels[1], channels[2]);
}

fn albedo_at(pixel: vec2u) -> vec3f {
  let statistics = indirect_statistics[pixel_index(pixel)];
  return vec3f(unpack2x16unorm(statistics.red_green), unpack2x16unorm(statistics.blue).x);
}

// The light is divided by this before it is denoised, and multiplied by it after, so that patterns stay sharp.
fn modulation_at(pixel: vec2u) -> vec3f {
  return albedo_at(pixel) + LEAST_ALBEDO;
}

fn add_indirect(pixel: vec2u, radiance: vec3f, albedo: vec3f) {
  let index = pixel_index(pixel);
  let total = indirect_sum_at(pixel) + radiance;
  indirect_sum[index] = array(total.r, total.g, total.b);
  let mean = mix(albedo_at(pixel), albedo, 1.0 / f32(this_sample.index + 1u));
  let exposed = min(largest(radiance), 1e4 / display.exposure) * display.exposure;
  let squares = indirect_statistics[index].squares + exposed * exposed;
  indirect_statistics[index] = IndirectStatistics(pack2x16unorm(mean.rg), pack2x16unorm(mean.bb), squares);
}
