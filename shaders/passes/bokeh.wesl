// The bokeh kernel: one invocation for each pixel. A tile first finds the bokeh that reaches it, and each of its pixels
// then adds those up, in the same order every time.

import package::film::bokeh::{Bokeh, bokeh_bits, BOKEH_WORDS, bokehs, quadratics, quadratics_jacobian, seen_from};
import package::film::defocus::add_bokeh;
import package::film::film::{is_in_picture, nth_pixel, TILE_SIZE};
import package::film::glints::{leftmost_column, point_radiance};
import package::optics::bokeh::{bokeh_density, inverted};
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::camera::{camera, pixel_solid_angle, this_sample};
import package::scene::limits::BRIGHTEST;

struct BokehRound {
  // The words of `bokeh_bits` that the round's paths have.
  words: u32,
}

@group(0) @binding(64) var<uniform> bokeh_round: BokehRound;

var<workgroup> in_tile: array<u32, BOKEH_WORDS>;

// The bits of one word whose bokeh reaches the tile with this middle.
fn reaching(word: u32, middle: vec2f) -> u32 {
  var found = 0u;
  for (var bits = atomicLoad(&bokeh_bits[word]); bits != 0u; bits &= bits - 1u) {
    let slot = 32u * word + firstTrailingBit(bits);
    let reaches = all(abs(bokehs[slot].center - middle) < bokehs[slot].reach + 0.5 * f32(TILE_SIZE));
    found |= u32(reaches) << firstTrailingBit(bits);
  }
  return found;
}

fn radiance_of(bokeh: Bokeh, place: vec2f, solid_angle: f32) -> vec3f {
  let offset = place - bokeh.center;
  let most = vec3f(BRIGHTEST * solid_angle);
  var radiance = point_radiance(min(bokeh.point, most) / solid_angle, offset);
  // Each pixel maps back to its point of the lens, by Newton's method. Beyond the rim the map goes on straight.
  var map = bokeh.wide;
  var u = inverted(map) * offset;
  for (var step = 0u; step < 2u; step++) {
    let within = u / max(length(u), 1.0);
    let jacobian = bokeh.bend * quadratics_jacobian(within);
    map = bokeh.wide + jacobian;
    u = inverted(map) * (offset - bokeh.bend * quadratics(within) + jacobian * within);
  }
  let density = bokeh_density(inverted(map), map * u, bokeh.fade, camera.blades);
  if density > 0.0 {
    // The jitter smooths the edge of a cut over the samples.
    u += inverted(map) * this_sample.jitter;
    u /= max(length(u), 1.0);
    let seen = seen_from(bokeh, u, bokeh.center + bokeh.map * u + bokeh.bend * quadratics(u));
    radiance += min(bokeh.spread, most) * seen * ((1.0 + dot(bokeh.slope, u)) * density / solid_angle);
  }
  return radiance * f32(place.x >= leftmost_column(bokeh.body));
}

@compute @workgroup_size(BATCH_WORKGROUP)
fn draw_bokeh(@builtin(global_invocation_id) invocation: vec3u, @builtin(local_invocation_index) lane: u32) {
  let pixel = nth_pixel(batch.first + invocation.x);
  let middle = (vec2f(pixel / TILE_SIZE) + 0.5) * f32(TILE_SIZE);
  for (var word = lane; word < bokeh_round.words; word += BATCH_WORKGROUP) {
    in_tile[word] = reaching(word, middle);
  }
  workgroupBarrier();

  let place = vec2f(pixel) + 0.5;
  var radiance = vec3f(0.0);
  var word = 0u;
  var bits = in_tile[0];
  loop {
    while bits == 0u && word + 1u < bokeh_round.words {
      word++;
      bits = in_tile[word];
    }
    if bits == 0u {
      break;
    }
    radiance += radiance_of(bokehs[32u * word + firstTrailingBit(bits)], place, pixel_solid_angle(place));
    bits &= bits - 1u;
  }
  if is_in_picture(pixel) {
    add_bokeh(pixel, radiance);
  }
}
