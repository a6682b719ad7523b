// This kernel ends a sample of the indirect light. It adds each walk's radiance to its pixel's sum, and writes the
// denoiser's normal and route.

import package::film::active::slot_pixel;
import package::film::film::is_in_picture;
import package::film::indirect::add_indirect;
import package::integrator::guide::route_label;
import package::integrator::queue::paths;
import package::integrator::walk::walks;
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::limits::BRIGHTEST;

@group(0) @binding(25) var guide: texture_storage_2d<rgba8unorm, write>;

@compute @workgroup_size(BATCH_WORKGROUP)
fn accumulate_indirect(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = batch.first_slot + invocation.x;
  let pixel = slot_pixel(slot);
  if !is_in_picture(pixel) {
    return;
  }
  let seen = walks[slot].guide;
  add_indirect(pixel, min(paths[slot].from_sky + paths[slot].from_lights, vec3f(BRIGHTEST)), seen.albedo);
  textureStore(guide, pixel, vec4f(0.5 + 0.5 * seen.normal, route_label(seen) / 255.0));
}
