// The sum of a picture's samples. It is a buffer of f32, because a glint overflows f16 and blending
// f32 textures is optional in WebGPU.

import package::scene::camera::{camera, this_sample};
import package::scene::limits::BRIGHTEST;

// A pixel is not a vec3f, which would be padded to four floats.
@group(0) @binding(2) var<storage, read_write> sum: array<array<f32, 3>>;

fn pixel_index(pixel: vec2u) -> u32 {
  return pixel.y * camera.row_length + pixel.x;
}

fn sum_at(pixel: vec2u) -> vec3f {
  let channels = sum[pixel_index(pixel)];
  return vec3f(channels[0], channels[1], channels[2]);
}

// Within a pass, only one invocation may add to a pixel.
fn add_to_sum(pixel: vec2u, radiance: vec3f) {
  let total = sum_at(pixel) + min(radiance, vec3f(BRIGHTEST));
  sum[pixel_index(pixel)] = array(total.r, total.g, total.b);
}

fn mean_at(pixel: vec2u) -> vec3f {
  return sum_at(pixel) / f32(this_sample.index + 1u);
}
