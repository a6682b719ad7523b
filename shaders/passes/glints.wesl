// The glints pass: one invocation for each light and path. It solves that path for the camera, and checks every leg.

import package::film::display::display;
import package::film::glints::{batch, glare_strength, leftmost_column, overlaid_radiance, solved, solved_bits};
import package::glints::glint::{Glint, SPLATTED_ONLY};
import package::glints::paths::glint_of;
import package::optics::vector::largest;
import package::scene::bodies::counts;
import package::scene::camera::camera;

const GLINT_WORKGROUP = 64u;

// A capture lists every glint in the picture. The screen needs only those that the glare pass draws.
fn worth_listing(glint: Glint) -> bool {
  let in_picture = glint.pixel.x >= leftmost_column(glint) && glint.pixel.y >= 0.0 && all(glint.pixel <= camera.size);
  let shows = glare_strength(glint) > 0.0 || largest(overlaid_radiance(glint)) * display.exposure > 0.01;
  return in_picture && glint.role != SPLATTED_ONLY && (shows || display.lists_all_glints != 0u);
}

@compute @workgroup_size(GLINT_WORKGROUP)
fn find_glints(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = invocation.x;
  if slot >= batch.paths {
    return;
  }
  let path = batch.first_path + slot;
  var glint = glint_of(path % counts.lights, path / counts.lights, batch.groups);
  if any(glint.irradiance > vec3f(0.0)) {
    glint.to_list = u32(worth_listing(glint));
    solved[slot] = glint;
    atomicOr(&solved_bits[slot / 32u], 1u << (slot % 32u));
  }
}
