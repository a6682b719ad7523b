// The glints pass: one invocation for each light and sequence of mirrors. It solves that path for the
// camera, and checks every leg.

import { largest } from '../optics/vector.wgsl';
import { census } from '../world/bodies.wgsl';
import { camera } from '../world/camera.wgsl';
import { chain_glint, mirrors_of } from '../world/chain-glints.wgsl';
import { display } from '../world/display.wgsl';
import { SHELLS } from '../world/features.wgsl';
import {
  batch, glare_strength, Glint, leftmost_column, overlaid_radiance, solved, solved_bits,
} from '../world/glint.wgsl';
import { shell_glint } from '../world/shell-glints.wgsl';

const GLINT_WORKGROUP = 64u;

// A capture lists every glint in the picture. The eye needs only those that the glare pass draws.
fn worth_listing(glint: Glint) -> bool {
  let in_picture = glint.pixel.x >= leftmost_column(glint) && glint.pixel.y >= 0.0 && all(glint.pixel <= camera.size);
  let shows = glare_strength(glint) > 0.0 || largest(overlaid_radiance(glint)) * display.exposure > 0.01;
  return in_picture && (shows || display.for_eye == 0u);
}

// Ways are numbered: none, which is the light seen directly; four roots for each shell; then the chains.
fn glint_by(light: u32, way: u32) -> Glint {
  let roots = 4u * census.mirror_shells;
  if SHELLS && way - 1u < roots {
    return shell_glint(light, census.mirror_spheres + (way - 1u) / 4u, (way - 1u) % 4u);
  }
  return chain_glint(light, mirrors_of(select(way - roots, 0u, way == 0u)));
}

@compute @workgroup_size(GLINT_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if slot >= batch.paths {
    return;
  }
  let path = batch.first_path + slot;
  var glint = glint_by(path % census.lights, path / census.lights);
  if any(glint.irradiance > vec3f(0.0)) {
    glint.to_list = u32(worth_listing(glint));
    solved[slot] = glint;
    atomicOr(&solved_bits[slot / 32u], 1u << (slot % 32u));
  }
}
