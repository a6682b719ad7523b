// The refracted kernel adds the light that reaches the queued vertices through one glass ball.

import package::film::active::slot_of;
import package::film::shading::add_connected_light;
import package::integrator::queue::NONE;
import package::materials::connections::TRANSMISSION;
import package::scene::batch::BATCH_WORKGROUP;

@compute @workgroup_size(BATCH_WORKGROUP)
fn light_by_refraction(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot != NONE {
    add_connected_light(slot, TRANSMISSION);
  }
}
