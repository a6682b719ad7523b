// The sum of a picture's samples. It is a buffer of f32, because a glint overflows f16 and blending
// f32 textures is optional in WebGPU.

import package::scene::camera::{camera, this_sample};
import package::scene::limits::BRIGHTEST;

// A pixel is not a vec3f, which would be padded to four floats.
@group(0) @binding(2) var<storage, read_write> sum: array<array<f32, 3>>;

// The side of a workgroup's square of pixels.
const TILE_SIZE = 8u;
// The canvas stops sampling a square block of this many pixels a side once its picture has stopped changing.
const BLOCK_SIZE = 4u;
// For each block, the number of samples at which it stopped, or 0 if it goes on.
@group(0) @binding(3) var<storage, read_write> final_samples: array<u32>;

fn squares_in_row(side: u32) -> u32 {
  return (camera.row_length + side - 1u) / side;
}

// The top left pixel of the tile or block with this number.
fn corner_of(square: u32, side: u32) -> vec2u {
  return side * vec2u(square % squares_in_row(side), square / squares_in_row(side));
}

fn block_of(pixel: vec2u) -> u32 {
  return pixel.y / BLOCK_SIZE * squares_in_row(BLOCK_SIZE) + pixel.x / BLOCK_SIZE;
}

// The pixel of a stage's path number `n`. A workgroup takes a tile. The rows of tiles are shuffled, so that any batch
// has its share of the cheap and the costly parts of the picture.
fn nth_pixel(n: u32) -> vec2u {
  let corner = corner_of(n / (TILE_SIZE * TILE_SIZE), TILE_SIZE);
  let height = (u32(ceil(camera.size.y)) + TILE_SIZE - 1u) / TILE_SIZE * TILE_SIZE;
  return vec2u(corner.x, corner.y * camera.row_step % height) + vec2u(n, n / TILE_SIZE) % TILE_SIZE;
}

fn is_in_picture(pixel: vec2u) -> bool {
  return all(vec2f(pixel) < camera.size);
}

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
  let stopped = final_samples[block_of(pixel)];
  return sum_at(pixel) / f32(select(stopped, this_sample.index + 1u, stopped == 0u));
}

// Three numbers from 0 to 1, in 10 bits each.
fn pack_color(color: vec3f) -> u32 {
  return dot(vec3u(1023.0 * saturate(color) + 0.5) << vec3u(0u, 10u, 20u), vec3u(1u));
}

fn unpack_color(bits: u32) -> vec3f {
  return vec3f((vec3u(bits) >> vec3u(0u, 10u, 20u)) & vec3u(1023u)) / 1023.0;
}
