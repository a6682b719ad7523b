// The scatter kernel takes each random walk one step on. It leaves one chosen vertex in the queue for the light
// kernels, and the ray from that vertex for the paths kernel.

import package::film::active::slot_of;
import package::film::display::{display, kinds_at};
import package::integrator::direction::sample_direction;
import package::integrator::interaction::{Interaction, scattering_pdf};
import package::integrator::kinds::{CONNECTED_LIGHT, includes};
import package::integrator::light_tracing::{area_pdf, trace_vpl, vpl_light, walk_weight};
import package::integrator::path::Segment;
import package::integrator::queue::{add_light, enqueue, NONE, path_pixel, paths};
import package::integrator::walk::{bounce, sample_vertex, VertexSample, walks};
import package::lights::selection::{LightSelection, one_light};
import package::media::haze::MediumSpan;
import package::optics::vector::largest;
import package::sampling::sampler::{DIRECTION_STREAM, sample_4d, Sampler, SELECTION_STREAM, VERTEX_STREAM};
import package::scene::batch::BATCH_WORKGROUP;
import package::scene::camera::this_sample;

// Russian roulette begins below this throughput.
const ROULETTE_THRESHOLD = 0.1;

// The numbers that choose a vertex. After a scattering, two of them are stratified together with its direction.
fn vertex_numbers(rng: Sampler) -> vec3f {
  let v = sample_4d(rng, VERTEX_STREAM, false);
  return select(vec3f(sample_4d(rng, DIRECTION_STREAM, rng.depth == 1u).zw, v.x), v.yxz, rng.depth == 0u);
}

// The lights for a walk's vertex. Where the walk's photon may have landed too, the two share the light.
fn select_lights(slot: u32, vertex: VertexSample, takes_vpl: bool, rng: Sampler) -> LightSelection {
  let at = vertex.chosen;
  var selection = one_light(at.receiver.point, at.bsdf.normal, sample_4d(rng, SELECTION_STREAM, false).xy);
  @if(LOCAL_LIGHTS) if vertex.is_first_hit && takes_vpl {
    let pdf = area_pdf(walks[slot].pdf, walks[slot].origin, at.receiver.point, at.bsdf.normal);
    selection.direct.weight *= walk_weight(pdf, at, selection.direct, false);
    selection.connected.weight *= walk_weight(pdf, at, selection.connected, true);
  }
  return selection;
}

// Samples the walk's next ray, unless Russian roulette ends it.
fn aim_walk(slot: u32, at: Interaction, rng: Sampler) {
  let scattered = sample_direction(at, sample_4d(rng, DIRECTION_STREAM, rng.depth == 1u).xy);
  let throughput = at.throughput * scattered.weight;
  let survival = select(saturate(largest(throughput) / ROULETTE_THRESHOLD), 1.0, rng.depth == 1u);
  if sample_4d(rng, VERTEX_STREAM, false).y < survival {
    walks[slot].origin = at.receiver.point;
    walks[slot].leaving = at.receiver.body;
    walks[slot].direction = scattered.direction;
    walks[slot].pdf = scattering_pdf(at, scattered.direction);
    walks[slot].throughput = throughput / survival;
  }
}

@compute @workgroup_size(BATCH_WORKGROUP)
fn scatter(@builtin(global_invocation_id) invocation: vec3u) {
  let slot = slot_of(invocation);
  if slot == NONE {
    return;
  }
  let pixel = path_pixel(slot);
  let rng = Sampler(pixel, this_sample.index, bounce.depth);
  let vertex = sample_vertex(slot, vertex_numbers(rng));
  if bounce.depth == 0u {
    walks[slot].guide = vertex.guide;
    @if(LOCAL_LIGHTS) {
      walks[slot].vpl = trace_vpl(rng);
    }
  }
  paths[slot].last_vertex = NONE;
  walks[slot].throughput = vec3f(0.0);
  if all(vertex.chosen.throughput == vec3f(0.0)) {
    return;
  }
  // A photon may be reflected, so it goes with the connected light.
  let takes_vpl = includes(kinds_at(pixel), CONNECTED_LIGHT);
  // The light at the first vertex is scattered only once, and so is no part of the walk's.
  @if(BOUNCES) if bounce.depth > 0u {
    paths[slot].selection = select_lights(slot, vertex, takes_vpl, rng);
    paths[slot].last_vertex = enqueue(slot, NONE, Segment(MediumSpan(), vertex.chosen, 0u));
  }
  @if(LOCAL_LIGHTS) if takes_vpl && bounce.depth < display.bounces {
    add_light(slot, vpl_light(vertex.chosen, walks[slot].vpl));
  }
  aim_walk(slot, vertex.chosen, Sampler(pixel, rng.index, rng.depth + 1u));
}
