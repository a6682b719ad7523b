// The glints pass: one invocation for each light and sequence of mirrors. It solves that path for the
// camera, and checks every leg.

import package::film::display::display;
import package::glints::chain::{chain_glint, mirrors_of};
import package::glints::direct::direct_glint;
import package::glints::glass::{glass_glint, GLASS_PATHS};
import package::glints::glint::{
  batch, glare_strength, Glint, leftmost_column, overlaid_radiance, solved, solved_bits, SPLATTED_ONLY,
};
import package::glints::shell::shell_glint;
import package::optics::vector::largest;
import package::scene::bodies::counts;
import package::scene::camera::camera;

const GLINT_WORKGROUP = 64u;

// A capture lists every glint in the picture. The screen needs only those that the glare pass draws.
fn worth_listing(glint: Glint) -> bool {
  let in_picture = glint.pixel.x >= leftmost_column(glint) && glint.pixel.y >= 0.0 && all(glint.pixel <= camera.size);
  let shows = glare_strength(glint) > 0.0 || largest(overlaid_radiance(glint)) * display.exposure > 0.01;
  return in_picture && glint.role != SPLATTED_ONLY && (shows || display.for_viewing == 0u);
}

// A light's paths are numbered: 0 is the direct one, then come four roots for each shell, the paths through each
// glass ball, and then the chains.
fn glint_of(light: u32, path: u32) -> Glint {
  if path == 0u {
    return direct_glint(light);
  }
  let roots = 4u * counts.mirror_shells;
  @if(SHELLS) if path <= roots {
    return shell_glint(light, counts.mirror_spheres + (path - 1u) / 4u, (path - 1u) % 4u);
  }
  let refractions = GLASS_PATHS * counts.glass_spheres;
  @if(GLASS) if path <= roots + refractions {
    return glass_glint(light, (path - roots - 1u) / GLASS_PATHS, (path - roots - 1u) % GLASS_PATHS);
  }
  return chain_glint(light, mirrors_of(path - roots - refractions));
}

@compute @workgroup_size(GLINT_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if slot >= batch.paths {
    return;
  }
  let path = batch.first_path + slot;
  var glint = glint_of(path % counts.lights, path / counts.lights);
  if any(glint.irradiance > vec3f(0.0)) {
    glint.to_list = u32(worth_listing(glint));
    solved[slot] = glint;
    atomicOr(&solved_bits[slot / 32u], 1u << (slot % 32u));
  }
}
