// The convergence pass: one invocation for each tile. It compares the tile's picture with that at the last check, about
// half as many samples ago, and stops the tile if the two hardly differ.

import package::film::display::tone_mapped;
import package::film::film::{pixel_index, sum_at, tile_corner, TILE_SIZE};
import package::optics::vector::largest;
import package::scene::camera::{camera, this_sample};

const CONVERGENCE_WORKGROUP = 64u;
// A tile stops if its pixels' changes, in levels of 255, have a sum of squares below this. That is 0.6 levels RMS, or
// under 5 levels in one pixel.
const SETTLED = 23.0;
const CHANNEL_SHIFTS = vec3u(0u, 10u, 20u);

struct Check {
  first_tile: u32,
  // 0 for the first check, which only notes the picture.
  compares: u32,
}

@group(0) @binding(45) var<uniform> check: Check;
// Each pixel's colour at the last check, in 10 bits a channel.
@group(0) @binding(46) var<storage, read_write> checked_colors: array<u32>;
// The buffer that other passes read as `final_samples`.
@group(0) @binding(47) var<storage, read_write> stops: array<u32>;

// The difference of a colour from the one that is noted for a pixel, in levels of 255.
fn levels_from(pixel: vec2u, color: vec3u) -> f32 {
  let noted = (vec3u(checked_colors[pixel_index(pixel)]) >> CHANNEL_SHIFTS) & vec3u(1023u);
  return 0.25 * largest(abs(vec3f(color) - vec3f(noted)));
}

@compute @workgroup_size(CONVERGENCE_WORKGROUP)
fn check_convergence(@builtin(global_invocation_id) invocation: vec3u) {
  let tile = check.first_tile + invocation.x;
  let corner = tile_corner(tile);
  let last = vec2u(ceil(camera.size)) - 1u;
  if corner.y > last.y || stops[tile] != 0u {
    return;
  }
  let samples = this_sample.index + 1u;
  var squares = 0.0;
  var contrast = 0.0;
  for (var n = 0u; n < TILE_SIZE * TILE_SIZE; n++) {
    let pixel = min(corner + vec2u(n % TILE_SIZE, n / TILE_SIZE), last);
    let color = vec3u(1023.0 * saturate(tone_mapped(sum_at(pixel) / f32(samples))));
    let change = levels_from(pixel, color);
    squares += change * change;
    checked_colors[pixel_index(pixel)] = dot(color << CHANNEL_SHIFTS, vec3u(1u));
    // Within the tile, the pixels above and to the left have just been noted.
    let before = max(pixel, corner + 1u) - 1u;
    let across = max(levels_from(vec2u(before.x, pixel.y), color), levels_from(vec2u(pixel.x, before.y), color));
    contrast = max(contrast, across);
  }
  // An edge that runs the way that the samples so far are spread does not show as a change, but is still jagged.
  let unseen = contrast / (2.0 * f32(samples));
  if check.compares != 0u && squares + unseen * unseen < SETTLED {
    stops[tile] = samples;
  }
}
