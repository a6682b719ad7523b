// This kernel solves the glints of two and three reflections, with one invocation for each light and path.

import package::film::glints::keep_glint;
import package::glints::chain::{chain_bodies, chain_glint};
import package::glints::paths::{CHAIN_PATHS, nth_glint_path};
import package::scene::batch::{batch, BATCH_WORKGROUP};

@compute @workgroup_size(BATCH_WORKGROUP)
fn find_chain_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let path = nth_glint_path(batch.first + invocation.x);
  if invocation.x < batch.count && path.group.kind == CHAIN_PATHS && path.group.chain.order > 1u {
    let glint = chain_glint(path.light, chain_bodies(path.group.chain, path.index), path.eye, true);
    keep_glint(batch.first_slot + invocation.x, glint);
  }
}
