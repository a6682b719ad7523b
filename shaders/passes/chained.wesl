// The chained kernel adds the photon map's light to the queued vertices, and to the haze that the camera sees directly.

import package::film::active::slot_of;
import package::film::display::kinds_at;
import package::integrator::kinds::{CHAINED_LIGHT, includes};
import package::integrator::path::MAX_SEGMENTS;
import package::integrator::queue::{add_light, NONE, path_pixel, paths, queue};
import package::lights::chained::chained_light;
import package::lights::charts::{in_haze, on_surface};
import package::optics::vector::PI;
import package::scene::batch::BATCH_WORKGROUP;
import package::scene::bodies::{CAMERA, NOTHING};
import package::scene::camera::this_sample;

@compute @workgroup_size(BATCH_WORKGROUP)
fn light_by_photons(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot == NONE || !includes(kinds_at(path_pixel(slot)), CHAINED_LIGHT) {
    return;
  }
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    let vertex = queue.vertices[index];
    if vertex.body != NOTHING {
      let irradiance = chained_light(on_surface(vertex.body, vertex.point, vertex.normal));
      add_light(slot, this_sample.connected_weight * vertex.albedo * irradiance / PI);
    }
    @if(HAZE) if vertex.route / MAX_SEGMENTS == CAMERA {
      add_light(slot, this_sample.connected_weight * chained_light(in_haze(vertex.direction)));
    }
  }
}
