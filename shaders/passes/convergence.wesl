// The convergence kernel: one invocation for each block of pixels. It stops a block whose picture has hardly changed
// since the last check, or is flat in the first sample.

import package::film::display::tone_mapped;
import package::film::film::{
  block_of, BLOCK_SIZE, corner_of, final_samples, mean_at, pack_color, pixel_index, unpack_color,
};
import package::optics::vector::largest;
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::camera::{camera, this_sample};

// A block stops if its pixels' changes, in levels of 255, have a sum of squares below this. That is 1.4 levels RMS,
// or under 6 levels in one pixel.
const SETTLED = 32.0;

// A block is flat if it and its border span fewer levels than this. The host checks a first sample only where that has
// no error that all pixels share, which would be flat too.
const FLAT = 8.0;

struct Check {
  // 0 for the first check.
  compares: u32,
}

@group(0) @binding(45) var<uniform> check: Check;
// Each pixel's colour at the last check, packed.
@group(0) @binding(46) var<storage, read_write> checked_colors: array<u32>;

@compute @workgroup_size(BATCH_WORKGROUP)
fn check_convergence(@builtin(global_invocation_id) invocation: vec3u) {
  let block = batch.first + invocation.x;
  let corner = corner_of(block, BLOCK_SIZE);
  let last = vec2u(ceil(camera.size)) - 1u;
  if corner.y > last.y || final_samples[block] != 0u {
    return;
  }
  let samples = this_sample.index + 1u;
  var squares = 0.0;
  var darkest = vec3f(255.0);
  var brightest = vec3f(0.0);
  // The loop takes in a border of one pixel, since something bright may reach into the block by less than that.
  const SIDE = BLOCK_SIZE + 2u;
  for (var n = 0u; n < SIDE * SIDE; n++) {
    let place = corner + vec2u(n % SIDE, n / SIDE);
    let pixel = clamp(place, vec2u(1u), last + 1u) - 1u;
    let color = 255.0 * tone_mapped(mean_at(pixel));
    darkest = min(darkest, color);
    brightest = max(brightest, color);
    if all(pixel + 1u == place) && block_of(pixel) == block {
      let change = largest(abs(color - 255.0 * unpack_color(checked_colors[pixel_index(pixel)])));
      squares += change * change;
      checked_colors[pixel_index(pixel)] = pack_color(color / 255.0);
    }
  }
  // An edge that is parallel to the samples' offsets shows no change but is still aliased, so contrast counts as error.
  // Beside something far brighter than white, even the last sample may change a pixel.
  let contrast = largest(brightest - darkest);
  let unseen = contrast / (2.0 * f32(min(samples, 9u)));
  if select(samples == 1u && contrast < FLAT, squares + unseen * unseen < SETTLED, check.compares != 0u) {
    final_samples[block] = samples;
  }
}
