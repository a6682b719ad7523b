// The next vertex of a random walk. Its ray is followed through all its specular lobes, and one of the diffuse surfaces
// and spans of haze on the way is chosen, by its albedo, to stand for them all.

import package::integrator::interaction::{Interaction, is_medium, medium_interaction, path_albedo};
import package::integrator::path::{PathState, sky_at_end};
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
  guide: DenoiserGuide,
}

// What the denoiser knows of a pixel. It is the same whichever interaction is chosen.
struct DenoiserGuide {
  // The albedo, summed over the interactions.
  albedo: vec3f,
  // For the interaction that scatters most: its weight, its normal, and a hash of the bodies on the way to it.
  weight: f32,
  normal: vec3f,
  route: u32,
}

fn add_to_guide(guide: DenoiserGuide, albedo: vec3f, normal: vec3f, route: u32) -> DenoiserGuide {
  if channel_sum(albedo) > guide.weight {
    return DenoiserGuide(guide.albedo + albedo, channel_sum(albedo), normal, route);
  }
  return DenoiserGuide(guide.albedo + albedo, guide.weight, guide.normal, guide.route);
}

fn sample_vertex(start: PathState, u: vec3f) -> VertexSample {
  var path = start;
  var vertex: VertexSample;
  var reservoir = Reservoir(u.x, 0.0, 0.0);
  // The chosen span, if the choice is not a surface.
  var medium: MediumSpan;
  var route = 0u;
  while !path.ended {
    let is_first = path.segments == 0u;
    let segment = next_segment(&path);
    @if(HAZE) {
      let albedo = span_albedo(segment.medium);
      vertex.guide = add_to_guide(vertex.guide, albedo, vec3f(0.0), route);
      if reservoir_update(&reservoir, channel_sum(albedo)) {
        medium = segment.medium;
        vertex.chosen.receiver.body = NOTHING;
        vertex.is_first_hit = false;
      }
    }
    let albedo = path_albedo(segment.end);
    route = 31u * route + segment.end.receiver.body + 1u;
    vertex.guide = add_to_guide(vertex.guide, albedo, segment.end.bsdf.normal, route);
    if reservoir_update(&reservoir, channel_sum(albedo)) {
      vertex.chosen = segment.end;
      vertex.is_first_hit = is_first;
    }
  }
  @if(HAZE) if is_medium(vertex.chosen) {
    vertex.chosen = medium_interaction(medium, sample_free_flight(medium, u.yz));
  }
  vertex.chosen.throughput *= reservoir_weight(reservoir);
  vertex.emission = path.from_lamps + path.from_sky + sky_at_end(path);
  return vertex;
}
