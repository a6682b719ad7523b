// The spread pass makes the photon map. It runs from the widest level to the narrowest, and each texel's flux joins at
// the level of its bandwidth. So sparse photons are spread widely, a focus stays sharp, and no flux is lost or made.

import package::film::a_trous::{blurred, level};
import package::film::tally::tally_at;
import package::lights::chained::photon_map;
import package::scene::limits::HALF_MAX;

// The output of the bandwidth pass.
@group(0) @binding(50) var bandwidths: texture_2d<f32>;

@fragment
fn spread(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let texel = vec2i(position.xy);
  // The flux that joins now is blurred by the levels that follow. The widest of them has half this one's step.
  let next_level = f32(firstLeadingBit(level.step)) - 1.0;
  let excess = textureLoad(bandwidths, texel, 0).g - next_level;
  let flux = tally_at(position.xy).rgb;
  if level.is_first != 0u {
    return vec4f(flux * saturate(1.0 + excess), 0.0);
  }
  let spread_flux = blurred(texel, i32(photon_map.size)).rgb + flux * saturate(1.0 - abs(excess));
  return vec4f(min(spread_flux, vec3f(HALF_MAX)), 0.0);
}
