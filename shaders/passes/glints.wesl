// The glints kernel: one invocation for each light and path. It solves the paths that need no iteration, which are a
// light that is seen directly, and its reflection in one sphere or the floor.

import package::film::display::display;
import package::film::glints::keep_glint;
import package::glints::chain::{chain_bodies, chain_glint};
import package::glints::direct::direct_glint;
import package::glints::paths::{CHAIN_PATHS, DIRECT_PATH, nth_glint_path};
import package::integrator::kinds::{includes, LAMPS_IN_SIGHT};
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::bodies::NOTHING;

@compute @workgroup_size(BATCH_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  if invocation.x >= batch.count {
    return;
  }
  let slot = batch.first_slot + invocation.x;
  let path = nth_glint_path(batch.first + invocation.x);
  if path.group.kind == DIRECT_PATH && includes(display.kinds, LAMPS_IN_SIGHT) {
    keep_glint(slot, direct_glint(path.light, path.eye));
  }
  if path.group.kind == CHAIN_PATHS && path.group.chain.order == 1u {
    let body = chain_bodies(path.group.chain, path.index).x;
    keep_glint(slot, chain_glint(path.light, vec3u(body, NOTHING, NOTHING), path.eye, false));
  }
}
