// What a pixel shows, apart from its light. Filters that work on the light divide it by this albedo, so that patterns
// stay sharp, and mix only pixels that show the same surface by the same route.

import package::integrator::interaction::path_albedo;
import package::integrator::path::Segment;
import package::media::haze::span_albedo;
import package::optics::vector::channel_sum;
import package::sampling::sampler::hash;
import package::scene::bodies::NOTHING;

// Light is divided by the albedo plus this, since some light comes from pixels that scatter none.
const LEAST_ALBEDO = 2e-3;

struct Guide {
  // The albedo, summed over the path's interactions.
  albedo: vec3f,
  // For the interaction that scatters most: its weight, its normal, and a number for its body and the way to it.
  weight: f32,
  normal: vec3f,
  route: u32,
}

fn with_interaction(guide: Guide, albedo: vec3f, normal: vec3f, route: u32) -> Guide {
  if channel_sum(albedo) > guide.weight {
    return Guide(guide.albedo + albedo, channel_sum(albedo), normal, route);
  }
  return Guide(guide.albedo + albedo, guide.weight, guide.normal, guide.route);
}

fn with_segment(before: Guide, segment: Segment) -> Guide {
  var guide = before;
  // The last digit, in a base that has room for every id, is the body that scatters.
  let route = segment.route * (NOTHING + 1u);
  @if(HAZE) guide = with_interaction(guide, span_albedo(segment.medium), vec3f(0.0), route + NOTHING);
  return with_interaction(guide, path_albedo(segment.end), segment.end.bsdf.normal, route + segment.end.receiver.body);
}

// The route as one of 256 labels, which a texture can hold.
fn route_label(guide: Guide) -> f32 {
  return f32(hash(guide.route) & 255u);
}
