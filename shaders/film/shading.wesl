// The light kernels. Each goes through the vertices of one path, and adds one kind of light to the path's radiance.

import package::film::display::kinds_at;
import package::integrator::kinds::{CONNECTED_LIGHT, DIRECT_IN_HAZE, DIRECT_LIGHT, includes};
import package::integrator::lighting::{connected_light, direct_light};
import package::integrator::path::Segment;
import package::integrator::queue::{add_light, NONE, path_pixel, paths, queue};
import package::integrator::vertex::segment_of;
import package::integrator::walk::path_depth;
import package::lights::selection::{all_lights, LightSelection};
import package::sampling::sampler::Sampler;
import package::scene::camera::this_sample;

// A vertex of a random walk takes the lights that were chosen for it. Any other takes all that can reach it.
fn lights_for(slot: u32, segment: Segment) -> LightSelection {
  @if(BOUNCES) if path_depth() > 0u {
    return paths[slot].selection;
  }
  return all_lights(segment.medium, segment.end.receiver.point);
}

fn add_direct_light(slot: u32) {
  let rng = Sampler(path_pixel(slot), this_sample.index, path_depth());
  let kinds = kinds_at(rng.pixel);
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    var segment = segment_of(queue.vertices[index]);
    // A preview solves the surfaces and the haze at different sizes.
    segment.end.throughput *= f32(includes(kinds, DIRECT_LIGHT));
    @if(HAZE) if !includes(kinds, DIRECT_IN_HAZE) {
      segment.medium.crossing.end = segment.medium.crossing.start;
    }
    add_light(slot, direct_light(segment, lights_for(slot, segment).direct, rng));
  }
}

fn add_connected_light(slot: u32, lobe: u32) {
  let rng = Sampler(path_pixel(slot), this_sample.index, path_depth());
  if !includes(kinds_at(rng.pixel), CONNECTED_LIGHT) {
    return;
  }
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    let segment = segment_of(queue.vertices[index]);
    let radiance = connected_light(segment, lights_for(slot, segment).connected, lobe, rng);
    add_light(slot, this_sample.connected_weight * radiance);
  }
}
