// The G-buffer kernel writes a preview's G-buffer. It takes in whatever light the paths have at that size, and the
// floor's light, if that is in its map.

import package::film::display::{display, exposed_radiance};
import package::film::film::is_in_picture;
import package::film::gbuffer::set_gbuffer;
import package::integrator::ambient::ambient_light;
import package::integrator::guide::{Guide, route_label, with_segment};
import package::integrator::queue::{NONE, path_pixel, paths, queue};
import package::integrator::vertex::segment_of;
import package::scene::batch::{batch, BATCH_WORKGROUP};
import package::scene::bodies::FLOOR;
import package::scene::floor_map::{floor_map, mapped_floor_light};

@compute @workgroup_size(BATCH_WORKGROUP)
fn write_gbuffer(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = batch.first_slot + invocation.x;
  let pixel = path_pixel(slot);
  if !is_in_picture(pixel) {
    return;
  }
  var radiance = paths[slot].from_sky + paths[slot].from_lights;
  var from_floor = vec3f(0.0);
  var guide: Guide;
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    var segment = segment_of(queue.vertices[index]);
    if segment.end.receiver.body == FLOOR && floor_map.size > 0.0 {
      from_floor += segment.end.throughput * mapped_floor_light(segment.end.receiver.point);
      // The map has all of the floor's light.
      segment.end.throughput = vec3f(0.0);
    }
    radiance += ambient_light(segment, display.kinds);
    guide = with_segment(guide, segment);
  }
  set_gbuffer(pixel, exposed_radiance(radiance) + from_floor, guide.albedo, route_label(guide));
}
