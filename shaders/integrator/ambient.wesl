// A smooth estimate of the sky's light on surfaces and haze. A picture with bounces traces that light instead.

import package::integrator::interaction::path_albedo;
import package::integrator::kinds::{AMBIENT_LIGHT, includes};
import package::integrator::path::Segment;
import package::lights::sky::sky_mean_radiance;
import package::materials::materials::materials;
import package::media::haze::span_albedo;
import package::scene::bodies::counts;
import package::shapes::floor::UP;
import package::shapes::shapes::shape_form_factor;

fn ambient_light(segment: Segment, kinds: u32) -> vec3f {
  if !includes(kinds, AMBIENT_LIGHT) {
    return vec3f(0.0);
  }
  let at = segment.end;
  // Ambient occlusion, with each body taken as independent of the others.
  var open = path_albedo(at);
  for (var id = 0u; id < counts.bodies && any(open > vec3f(0.0)); id++) {
    let hidden = select(shape_form_factor(id, at.receiver.point, at.bsdf.normal), 0.0, id == at.receiver.body);
    open *= 1.0 - hidden * (1.0 - materials[id].clearness);
  }
  var radiance = open * sky_mean_radiance(at.bsdf.normal);
  @if(HAZE) radiance += span_albedo(segment.medium) * sky_mean_radiance(UP);
  return radiance;
}
