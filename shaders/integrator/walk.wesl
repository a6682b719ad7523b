// The random walk, which finds the light that is scattered more than once. Its ray is followed through all its specular
// lobes, as a camera's is, and one of the surfaces and spans of haze on the way is chosen, by its albedo, to stand for
// them all. That vertex takes one light and one pair, and the walk goes on from it.

import package::integrator::guide::{Guide, with_segment};
import package::integrator::interaction::{Interaction, is_medium, medium_interaction, path_albedo};
import package::integrator::kinds::{CONNECTED_LIGHT, includes, LAMP_HITS, SKY_LIGHT};
import package::integrator::light_tracing::Vpl;
import package::integrator::path::MAX_SEGMENTS;
import package::integrator::queue::{NONE, paths, queue};
import package::integrator::vertex::segment_of;
import package::media::free_flight::sample_free_flight;
import package::media::haze::{MediumSpan, span_albedo};
import package::optics::vector::channel_sum;
import package::sampling::reservoir::{Reservoir, reservoir_update, reservoir_weight};
import package::scene::bodies::NOTHING;

// Which step of the walks a dispatch is part of. It is all zero for the light that is scattered once.
struct Bounce {
  is_walking: u32,
  // How many times the paths have scattered.
  depth: u32,
}

struct Walk {
  // The next ray, the body that it leaves, and the pdf of its direction by the BSDF or the phase function alone.
  origin: vec3f,
  leaving: u32,
  direction: vec3f,
  pdf: f32,
  // The throughput is zero once the walk has ended.
  throughput: vec3f,
  // The pixel's guide, and its photon.
  guide: Guide,
  vpl: Vpl,
}

@group(0) @binding(53) var<uniform> bounce: Bounce;
// There is a walk for each slot of `paths`.
@group(0) @binding(54) var<storage, read_write> walks: array<Walk>;

// How many times the paths of this dispatch have scattered.
fn path_depth() -> u32 {
  @if(BOUNCES) return bounce.depth;
  @else return 0u;
}

// Next-event estimation counts the lamps' light, so a path that has scattered looks only for the sky. But without
// connections, the only way to a lamp's reflected light is to hit the lamp.
fn kinds_after_scattering(kinds: u32) -> u32 {
  return (kinds & SKY_LIGHT) | select(LAMP_HITS, 0u, includes(kinds, CONNECTED_LIGHT));
}

struct VertexSample {
  // The chosen interaction. Its throughput is over the probability of the choice, and zero if nothing scatters.
  chosen: Interaction,
  // True if the vertex is on a surface, and the ray met no other before it.
  is_first_hit: bool,
  guide: Guide,
}

// Chooses among what the path in `slot` has queued.
fn sample_vertex(slot: u32, u: vec3f) -> VertexSample {
  var vertex: VertexSample;
  var reservoir = Reservoir(u.x, 0.0, 0.0);
  // The chosen span, if the choice is not a surface.
  var medium: MediumSpan;
  for (var index = paths[slot].last_vertex; index != NONE; index = queue.vertices[index].previous) {
    let segment = segment_of(queue.vertices[index]);
    vertex.guide = with_segment(vertex.guide, segment);
    @if(HAZE) if reservoir_update(&reservoir, channel_sum(span_albedo(segment.medium))) {
      medium = segment.medium;
      vertex.chosen.receiver.body = NOTHING;
      vertex.is_first_hit = false;
    }
    if reservoir_update(&reservoir, channel_sum(path_albedo(segment.end))) {
      vertex.chosen = segment.end;
      vertex.is_first_hit = segment.route % MAX_SEGMENTS == 0u;
    }
  }
  @if(HAZE) if is_medium(vertex.chosen) {
    vertex.chosen = medium_interaction(medium, sample_free_flight(medium, u.yz));
  }
  vertex.chosen.throughput *= reservoir_weight(reservoir);
  return vertex;
}
