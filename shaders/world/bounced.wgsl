// What the bounce pass gathers for each pixel. It is kept apart from the exact light, to be smoothed alone.

import { largest } from '../optics/vector.wgsl';
import { this_sample } from './camera.wgsl';
import { display } from './display.wgsl';
import { pixel_index } from './film.wgsl';

struct Gathered {
  // Means over the samples, in 16 bits each: see `albedo_at`.
  red_green: u32,
  blue: u32,
  // The sum of squares of the exposed light, which tells how noisy it is.
  squares: f32,
}

@group(0) @binding(22) var<storage, read_write> bounced: array<array<f32, 3>>;
@group(0) @binding(23) var<storage, read_write> gathered: array<Gathered>;

fn bounced_at(pixel: vec2u) -> vec3f {
  let channels = bounced[pixel_index(pixel)];
  return vec3f(channels[0], channels[1], channels[2]);
}

// What the pixel would show of an even light. Smoothing the light divided by this leaves patterns sharp.
fn albedo_at(pixel: vec2u) -> vec3f {
  let here = gathered[pixel_index(pixel)];
  return vec3f(unpack2x16unorm(here.red_green), unpack2x16unorm(here.blue).x);
}

fn divisor_at(pixel: vec2u) -> vec3f {
  return albedo_at(pixel) + 2e-3;
}

fn add_bounced(pixel: vec2u, radiance: vec3f, albedo: vec3f) {
  let index = pixel_index(pixel);
  let total = bounced_at(pixel) + radiance;
  bounced[index] = array(total.r, total.g, total.b);
  let mean = mix(albedo_at(pixel), albedo, 1.0 / f32(this_sample.index + 1u));
  let exposed = min(largest(radiance), 1e4 / display.exposure) * display.exposure;
  gathered[index] = Gathered(pack2x16unorm(mean.rg), pack2x16unorm(mean.bb), gathered[index].squares + exposed * exposed);
}
