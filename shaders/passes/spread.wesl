// The spread kernel makes the photon map. It runs from the widest level to the narrowest, and each texel's flux joins
// at the level of its bandwidth. So sparse photons are spread widely, a focus stays sharp, and no flux is lost or made.

import package::film::a_trous::level;
import package::film::chart_filter::{blurred, is_in_atlas, texels_after, texels_before};
import package::film::tally::tallied_flux;
import package::scene::batch::{batch, BATCH_WORKGROUP};

// A texel's w is its bandwidth, in levels, as the bandwidth kernel left it.
@compute @workgroup_size(BATCH_WORKGROUP)
fn spread(@builtin(global_invocation_id) invocation: vec3u) {
  let index = batch.first + invocation.x;
  if !is_in_atlas(index) {
    return;
  }
  let bandwidth = texels_before[index].w;
  // The flux that joins now is blurred by the levels that follow. The widest of them has half this one's step.
  let excess = bandwidth - (f32(firstLeadingBit(level.step)) - 1.0);
  var flux = tallied_flux(index);
  if level.is_first != 0u {
    flux *= saturate(1.0 + excess);
  } else {
    flux = blurred(index) + flux * saturate(1.0 - abs(excess));
  }
  texels_after[index] = vec4f(flux, bandwidth);
}
