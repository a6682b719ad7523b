// The next vertex of a random walk. Its ray is followed through all its specular lobes, and one of the diffuse surfaces
// and spans of haze on the way is chosen, by its albedo, to stand for them all.

import package::integrator::guide::{Guide, with_segment};
import package::integrator::interaction::{Interaction, is_medium, medium_interaction, path_albedo};
import package::integrator::path::PathState;
import package::integrator::specular::next_segment;
import package::media::free_flight::sample_free_flight;
import package::media::haze::{MediumSpan, span_albedo};
import package::optics::vector::channel_sum;
import package::sampling::reservoir::{Reservoir, reservoir_update, reservoir_weight};
import package::scene::bodies::NOTHING;

struct VertexSample {
  // The chosen interaction. Its throughput is over the probability of the choice, and zero if nothing scatters.
  chosen: Interaction,
  // True if the vertex is on a surface, and the ray met no other before it.
  is_first_hit: bool,
  // The radiance that the ray found without scattering: the sky's and the lamps'.
  emission: vec3f,
  guide: Guide,
}

fn sample_vertex(start: PathState, u: vec3f) -> VertexSample {
  var path = start;
  var vertex: VertexSample;
  var reservoir = Reservoir(u.x, 0.0, 0.0);
  // The chosen span, if the choice is not a surface.
  var medium: MediumSpan;
  while !path.ended {
    let is_first = path.segments == 0u;
    let segment = next_segment(&path);
    vertex.guide = with_segment(vertex.guide, segment);
    @if(HAZE) if reservoir_update(&reservoir, channel_sum(span_albedo(segment.medium))) {
      medium = segment.medium;
      vertex.chosen.receiver.body = NOTHING;
      vertex.is_first_hit = false;
    }
    if reservoir_update(&reservoir, channel_sum(path_albedo(segment.end))) {
      vertex.chosen = segment.end;
      vertex.is_first_hit = is_first;
    }
  }
  @if(HAZE) if is_medium(vertex.chosen) {
    vertex.chosen = medium_interaction(medium, sample_free_flight(medium, u.yz));
  }
  vertex.chosen.throughput *= reservoir_weight(reservoir);
  vertex.emission = path.from_lamps + path.from_sky;
  return vertex;
}
