// The glints pass: one invocation for each light and sequence of mirrors. It solves that path for the
// camera, and checks every leg.

import { census } from '../world/bodies.wgsl';
import { chain_glint, mirrors_of } from '../world/chain-glints.wgsl';
import { batch, solved, solved_bits } from '../world/glint.wgsl';

const GLINT_WORKGROUP = 64u;

@compute @workgroup_size(GLINT_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if slot >= batch.paths {
    return;
  }
  let path = batch.first_path + slot;
  let glint = chain_glint(path % census.lights, mirrors_of(path / census.lights));
  if any(glint.irradiance > vec3f(0.0)) {
    solved[slot] = glint;
    atomicOr(&solved_bits[slot / 32u], 1u << (slot % 32u));
  }
}
