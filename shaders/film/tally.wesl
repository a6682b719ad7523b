// The photons that have landed in each texel of the photon map. The sums are integers, so that they do not depend on
// the order of the additions.

import package::lights::chained::photon_map;
import package::lights::importance::emission;
import package::scene::floor_map::{map_coordinates, map_texel};
import package::scene::limits::HALF_MAX;

// The units that all photons together start with, which is 2^30.
const TOTAL_UNITS = 1073741824.0;

struct Tally {
  // The flux in red, green and blue, and then the number of photons.
  sums: array<atomic<u32>, 4>,
}

@group(0) @binding(36) var<storage, read_write> tallies: array<Tally>;

fn tally_index(texel: vec2f) -> u32 {
  return u32(texel.y) * u32(photon_map.size) + u32(texel.x);
}

// Adds a photon's flux, in units of the mean photon's, and what it counts for. `rounding` is uniform in [0, 1), so that
// faint photons are not lost.
fn deposit(point: vec3f, photon: vec4f, rounding: f32) {
  let index = tally_index(map_texel(photon_map, map_coordinates(photon_map, point)));
  let units = vec4u(photon * (TOTAL_UNITS / f32(emission.photons)) + rounding);
  for (var channel = 0u; channel < 4u; channel++) {
    atomicAdd(&tallies[index].sums[channel], units[channel]);
  }
}

// A texel's sums. Each is 1 for an even share of all that was emitted, which keeps it within f16.
fn tally_at(texel: vec2f) -> vec4f {
  var units: vec4f;
  for (var channel = 0u; channel < 4u; channel++) {
    units[channel] = f32(atomicLoad(&tallies[tally_index(texel)].sums[channel]));
  }
  return min(units * (photon_map.size * photon_map.size / TOTAL_UNITS), vec4f(HALF_MAX));
}
