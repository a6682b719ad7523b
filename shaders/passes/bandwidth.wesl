// The bandwidth pass finds how widely each texel's photons must be spread for their noise not to show: as widely as it
// takes to find enough others, as in a variable kernel density estimate. It runs from the narrowest level up.

import package::film::a_trous::{blurred, filtered, level};
import package::film::tally::tally_at;
import package::lights::chained::photon_map;
import package::lights::importance::emission;

// With more photons in all, each blur takes in more of them and is still narrower, so both grain and blur vanish.
fn enough_photons() -> f32 {
  return pow(f32(emission.photons), 0.31);
}

// The result's red is the density of photons, blurred. Its green counts the levels so far that took in too few.
@fragment
fn bandwidth(@builtin(position) position: vec4f) -> @location(0) vec4f {
  if level.is_first != 0u {
    return vec4f(tally_at(position.xy).a, 0.0, 0.0, 0.0);
  }
  let density = blurred(vec2i(position.xy), i32(photon_map.size)).r;
  // The levels so far make a tent, which averages as a square of 3 steps a side does.
  let share_of_map = 3.0 * f32(level.step) / photon_map.size;
  let photons = density * f32(emission.photons) * share_of_map * share_of_map;
  // Each level takes in four times the photons of the last, so this is the part of one more level that is needed.
  let lacking = saturate(0.5 * log2(enough_photons() / (photons + 1e-3)));
  return vec4f(density, textureLoad(filtered, vec2i(position.xy), 0).g + lacking, 0.0, 0.0);
}
