// The view pass traces a preview's view, and solves no light. Where the floor's light is in its map, the pass adds that
// too. It writes the view both to its buffer and to the picture, which is complete if there is no other light.

import package::film::display::{display, display_color, dithered, exposed_radiance};
import package::film::floor_light::{floor_map, mapped_floor_light};
import package::film::view::set_view;
import package::integrator::ambient::ambient_light;
import package::integrator::guide::{Guide, route_label, with_segment};
import package::integrator::path::{camera_path, scatters};
import package::integrator::specular::next_scattering_segment;
import package::scene::bodies::FLOOR;

@fragment
fn trace_view(@builtin(position) position: vec4f) -> @location(0) vec4f {
  var path = camera_path(position.xy, display.kinds);
  var radiance = vec3f(0.0);
  var from_floor = vec3f(0.0);
  var guide: Guide;
  while !path.ended {
    var segment = next_scattering_segment(&path);
    if scatters(segment) {
      radiance += ambient_light(segment, path.kinds);
      if segment.end.receiver.body == FLOOR && floor_map.scale > 0.0 {
        from_floor += mapped_floor_light(segment.end);
        // The guide is for the light that is still to come.
        segment.end.throughput = vec3f(0.0);
      }
      guide = with_segment(guide, segment);
    }
  }
  let exposed = exposed_radiance(radiance + path.from_sky) + from_floor;
  set_view(vec2u(position.xy), exposed, guide.albedo, route_label(guide));
  return dithered(display_color(exposed), position.xy);
}
