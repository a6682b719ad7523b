// The chained kernel adds the photon map's light to the queued vertices that lie on the floor.

import package::film::active::slot_of;
import package::film::display::kinds_at;
import package::integrator::kinds::{CHAINED_LIGHT, includes};
import package::integrator::queue::{add_light, NONE, path_pixel, paths, queue};
import package::lights::chained::chained_irradiance;
import package::optics::vector::PI;
import package::scene::batch::BATCH_WORKGROUP;
import package::scene::bodies::FLOOR;

@compute @workgroup_size(BATCH_WORKGROUP)
fn light_by_photons(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot == NONE || !includes(kinds_at(path_pixel(slot)), CHAINED_LIGHT) {
    return;
  }
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    if queue.vertices[index].body == FLOOR {
      add_light(slot, queue.vertices[index].albedo * chained_irradiance(queue.vertices[index].point) / PI);
    }
  }
}
