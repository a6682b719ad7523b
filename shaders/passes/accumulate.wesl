// The accumulate kernel ends a sample of the single-scattered light. It adds each path's radiance to its pixel's sum.

import package::film::active::slot_of;
import package::film::defocus::note_defocus;
import package::film::display::display;
import package::film::film::{add_to_sum, is_in_picture};
import package::film::gbuffer::add_to_gbuffer;
import package::integrator::ambient::ambient_light;
import package::integrator::guide::{Guide, with_segment};
import package::integrator::queue::{NONE, path_pixel, paths, queue};
import package::integrator::vertex::segment_of;
import package::scene::batch::BATCH_WORKGROUP;
import package::scene::camera::this_sample;

@compute @workgroup_size(BATCH_WORKGROUP)
fn accumulate(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot == NONE {
    return;
  }
  let pixel = path_pixel(slot);
  if !is_in_picture(pixel) {
    return;
  }
  var from_sky = paths[slot].from_sky;
  var guide: Guide;
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    let segment = segment_of(queue.vertices[index]);
    from_sky += ambient_light(segment, display.kinds);
    guide = with_segment(guide, segment);
  }
  add_to_sum(pixel, from_sky + paths[slot].from_lights);
  @if(LENS) note_defocus(pixel, paths[slot].defocus);
  // A picture with a lens has no split previews, and so no G-buffer.
  @if(!LENS) if this_sample.index < display.gbuffer_samples {
    add_to_gbuffer(pixel, from_sky, guide);
  }
}
