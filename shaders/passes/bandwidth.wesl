// The bandwidth kernel finds how widely each texel's photons must be spread for their noise not to show: as widely as
// it takes to find enough others, as in a variable kernel density estimate. It runs from the narrowest level up.

import package::film::a_trous::level;
import package::film::chart_filter::{blurred, is_in_atlas, texels_after, texels_before};
import package::film::tally::tallied_photons;
import package::lights::importance::emission;
import package::scene::batch::{batch, BATCH_WORKGROUP};

// A texel's x is the density of photons, blurred. Its w counts the levels so far that took in too few.
@compute @workgroup_size(BATCH_WORKGROUP)
fn find_bandwidth(@builtin(global_invocation_id) invocation: vec3u) {
  let index = batch.first + invocation.x;
  if !is_in_atlas(index) {
    return;
  }
  if level.is_first != 0u {
    texels_after[index] = vec4f(tallied_photons(index), 0.0, 0.0, 0.0);
    return;
  }
  let density = blurred(index).x;
  // The levels so far make a tent, which averages as a square of 3 steps a side does.
  let photons = density * 9.0 * f32(level.step * level.step);
  // Each level takes in four times the photons of the last, so this is the part of one more level that is needed.
  let lacking = saturate(0.5 * log2(emission.enough / (photons + 1e-3)));
  texels_after[index] = vec4f(density, 0.0, 0.0, texels_before[index].w + lacking);
}
