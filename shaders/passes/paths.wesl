// The paths kernel follows a ray for each pixel through all its specular lobes, and queues the vertices that it finds
// on the way. It solves no light. The ray is the camera's, or the next one of the pixel's random walk.

import package::film::active::{slot_of, slot_pixel};
import package::film::display::kinds_at;
import package::integrator::path::{PathState, SCATTERED_SPREAD, scatters, start_path};
import package::integrator::queue::{enqueue, NONE, paths, set_path};
import package::integrator::specular::{end_branch, find_next_hit, next_segment};
import package::integrator::walk::{bounce, kinds_after_scattering, path_depth, walks};
import package::optics::cone::RayCone;
import package::sampling::sampler::Sampler;
import package::scene::batch::BATCH_WORKGROUP;
import package::scene::camera::this_sample;
import package::scene::ray::{camera_ray, Ray};

fn first_state(slot: u32, pixel: vec2u) -> PathState {
  let rng = Sampler(pixel, this_sample.index, path_depth());
  var kinds = kinds_at(pixel);
  @if(BOUNCES) if bounce.depth > 0u {
    let ray = Ray(walks[slot].origin, walks[slot].direction, RayCone(0.0, SCATTERED_SPREAD), walks[slot].leaving);
    var path = start_path(ray, walks[slot].throughput, kinds_after_scattering(kinds), rng);
    path.from_sky = paths[slot].from_sky;
    path.from_lamps = paths[slot].from_lights;
    return path;
  }
  // What a walk's first ray sees is not bounced light.
  @if(BOUNCES) kinds *= 1u - bounce.is_walking;
  return start_path(camera_ray(vec2f(pixel) + 0.5), vec3f(1.0), kinds, rng);
}

@compute @workgroup_size(BATCH_WORKGROUP)
fn follow_paths(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot == NONE {
    return;
  }
  let pixel = slot_pixel(slot);
  var path = first_state(slot, pixel);
  var last = NONE;
  loop {
    while find_next_hit(&path) {
      let segment = next_segment(&path);
      if scatters(segment) {
        last = enqueue(slot, last, segment);
      }
    }
    if !end_branch(&path) {
      break;
    }
  }
  set_path(slot, pixel, last, path.from_sky, path.from_lamps);
  @if(LENS) paths[slot].defocus = path.defocus;
}
