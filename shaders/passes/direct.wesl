// The direct kernel adds the light that goes straight to the queued vertices.

import package::film::active::slot_of;
import package::film::shading::add_direct_light;
import package::integrator::queue::NONE;
import package::scene::batch::BATCH_WORKGROUP;

@compute @workgroup_size(BATCH_WORKGROUP)
fn light_directly(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot != NONE {
    add_direct_light(slot);
  }
}
