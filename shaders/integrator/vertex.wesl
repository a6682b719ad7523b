// The next vertex of a random walk. Its ray is followed through all its mirrors, and one of the diffuse surfaces
// and spans of haze on the way is chosen, by its albedo, to stand for them all.

import package::film::display::layers;
import package::integrator::path::{next_segment, PathState};
import package::integrator::reservoir::{Reservoir, reservoir_update, reservoir_weight};
import package::lights::sky::sky_radiance;
import package::media::free_flight::sample_free_flight;
import package::media::haze::{MediumSpan, span_albedo};
import package::optics::vector::channel_sum;
import package::scene::bodies::NOTHING;
import package::scene::interaction::{Interaction, is_medium, path_albedo};

struct VertexSample {
  // Its throughput is over the probability of the choice, and zero if nothing scatters.
  chosen: Interaction,
  // It is on a surface, and the ray met no mirror before it.
  is_first_hit: bool,
  // The radiance that the ray found without scattering: the sky's and the lamps'.
  emission: vec3f,
  guide: DenoiserGuide,
}

// What the denoiser knows of a pixel. It is the same whichever interaction is chosen.
struct DenoiserGuide {
  // Summed over the interactions.
  albedo: vec3f,
  // Of the interaction that scatters most: its weight, its normal, and a hash of the bodies on the way to it.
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
        vertex.chosen.body = NOTHING;
        vertex.is_first_hit = false;
      }
    }
    let albedo = path_albedo(segment.end);
    route = 31u * route + segment.end.body + 1u;
    vertex.guide = add_to_guide(vertex.guide, albedo, segment.end.bsdf.normal, route);
    if reservoir_update(&reservoir, channel_sum(albedo)) {
      vertex.chosen = segment.end;
      vertex.is_first_hit = is_first;
    }
  }
  @if(HAZE) if is_medium(vertex.chosen) {
    vertex.chosen = sample_free_flight(medium, u.yz);
  }
  vertex.chosen.throughput *= reservoir_weight(reservoir);
  vertex.emission = path.emission + path.throughput * layers.sky * sky_radiance(path.ray);
  return vertex;
}
