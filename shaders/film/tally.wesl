// The photons that have landed in each texel of the photon map. The sums are integers, so that they do not depend on
// the order of the additions. Those of flux have 64 bits, so that a light counts beside one 10^9 times as bright.

import package::lights::charts::{ChartPoint, texel_index};

// The flux that all photons together start with is 2^26 of a sum's upper word, which leaves room for 64 times that.
const TOTAL_FLUX = 67108864.0;
const WORD = 4294967296.0;
// A whole photon counts this much.
const COUNT = 128.0;

struct Tally {
  low: array<atomic<u32>, 3>,
  high: array<atomic<u32>, 3>,
  count: atomic<u32>,
}

@group(0) @binding(36) var<storage, read_write> tallies: array<Tally>;

// Adds a photon, with its share of all the flux, and how much of a photon it counts for.
fn deposit(at: ChartPoint, flux: vec3f, worth: f32) {
  let index = texel_index(at.chart, vec2u(at.texel));
  let units = min(flux, vec3f(1.0)) * TOTAL_FLUX;
  let low = vec3u(fract(units) * WORD);
  for (var channel = 0u; channel < 3u; channel++) {
    let before = atomicAdd(&tallies[index].low[channel], low[channel]);
    atomicAdd(&tallies[index].high[channel], u32(units[channel]) + u32(before + low[channel] < before));
  }
  atomicAdd(&tallies[index].count, u32(ceil(worth * COUNT)));
}

fn tallied_flux(index: u32) -> vec3f {
  var units: vec3f;
  for (var channel = 0u; channel < 3u; channel++) {
    let low = f32(atomicLoad(&tallies[index].low[channel]));
    units[channel] = f32(atomicLoad(&tallies[index].high[channel])) + low / WORD;
  }
  return units / TOTAL_FLUX;
}

fn tallied_photons(index: u32) -> f32 {
  return f32(atomicLoad(&tallies[index].count)) / COUNT;
}
