// The splat kernel adds a batch's glints to the sum of samples. WGSL has no atomic float, so each
// invocation owns one pixel of every square, and goes through all the glints. That also adds them in the
// same order every time. Behind a lens it only lists them, and the bokeh kernel draws them.

import package::film::display::display;
import package::film::film::{add_to_sum, final_samples, block_of};
import package::film::glints::{leftmost_column, point_irradiance, point_radiance, solved, solved_bits};
import package::glints::glint::{Glint, LISTED_ONLY};
import package::scene::batch::batch;
import package::scene::camera::{camera, pixel_solid_angle, this_sample};
import package::scene::limits::BRIGHTEST;

const SQUARE = 8u;

struct IndirectDraw {
  corners: u32,
  count: atomic<u32>,
  first_corner: u32,
  first_instance: u32,
}

// The first sample's glints, for the glare pass or a capture.
@group(0) @binding(17) var<storage, read_write> listed: array<Glint>;
@group(0) @binding(18) var<storage, read_write> draw: IndirectDraw;

@if(!LENS)
fn splat(glint: Glint, owned: vec2u) {
  // The pixel of this invocation that lies in the square at the glint's top left corner.
  let corner = vec2i(floor(glint.pixel)) - 1;
  let pixel = vec2f(corner + ((vec2i(owned) - corner) & vec2i(i32(SQUARE) - 1))) + 0.5;
  let is_near = all(abs(pixel - glint.pixel) < vec2f(1.5));
  if is_near && pixel.x >= leftmost_column(glint.bodies.x) && pixel.y > 0.0 && all(pixel < camera.size)
    && final_samples[block_of(vec2u(pixel))] == 0u {
    let solid_angle = pixel_solid_angle(pixel);
    let total = min(point_irradiance(glint), vec3f(BRIGHTEST * solid_angle)) / solid_angle;
    add_to_sum(vec2u(pixel), point_radiance(total, pixel - glint.pixel));
  }
}

@compute @workgroup_size(SQUARE, SQUARE)
fn splat_glints(@builtin(local_invocation_id) invocation: vec3u) {
  // Glints are listed from the first sample, which takes the centre of each light.
  let lists_them = this_sample.index == 0u && all(invocation == vec3u(0u));
  for (var word = batch.first_slot / 32u; 32u * word < batch.first_slot + batch.count; word++) {
    for (var bits = atomicLoad(&solved_bits[word]); bits != 0u; bits &= bits - 1u) {
      let glint = solved[32u * word + firstTrailingBit(bits)];
      @if(!LENS) if display.overlays_glints == 0u && glint.role != LISTED_ONLY {
        splat(glint, invocation.xy);
      }
      if lists_them && glint.to_list != 0u && atomicLoad(&draw.count) < arrayLength(&listed) {
        listed[atomicAdd(&draw.count, 1u)] = glint;
      }
    }
  }
}
