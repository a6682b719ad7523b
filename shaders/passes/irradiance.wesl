// The irradiance kernel ends one part of a preview's light. It divides that light by the albedo, ready to be enlarged,
// and adds the part that was solved at a smaller size, if there is one.

import package::film::display::{display, exposed_radiance};
import package::film::film::is_in_picture;
import package::film::radiance::denoised_at;
import package::film::upsampling::upsampled_light;
import package::integrator::guide::{Guide, LEAST_ALBEDO, route_label, with_segment};
import package::integrator::queue::{NONE, path_pixel, paths, queue};
import package::integrator::vertex::segment_of;
import package::scene::batch::{batch, BATCH_WORKGROUP};

// A texel holds the light's square root, since a bright focus that is interpolated linearly saturates in squares.
// Its alpha is the label of the pixel's route.
@group(0) @binding(56) var irradiance: texture_storage_2d<rgba16float, write>;

@compute @workgroup_size(BATCH_WORKGROUP)
fn write_irradiance(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = batch.first_slot + invocation.x;
  let pixel = path_pixel(slot);
  if !is_in_picture(pixel) {
    return;
  }
  var guide: Guide;
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    guide = with_segment(guide, segment_of(queue.vertices[index]));
  }
  var radiance = paths[slot].from_lights;
  @if(BOUNCES) if display.bounces > 0u {
    radiance += denoised_at(pixel);
  }
  let route = route_label(guide);
  let light = exposed_radiance(radiance) / (guide.albedo + LEAST_ALBEDO) + upsampled_light(vec2f(pixel) + 0.5, route);
  textureStore(irradiance, pixel, vec4f(sqrt(light), route));
  // The next preview may light the same vertices again.
  paths[slot].from_lights = vec3f(0.0);
}
