// The integrator. A pixel's radiance is the sum of two parts, which go to separate buffers, because only the
// second needs a denoiser:
//
//   single-scattered   light that is scattered at most once, with every light and specular connection summed;
//   indirect           light that is scattered more often, by path tracing with one light and one connection a vertex.
//
// Both follow specular lobes with `next_segment`, and find their light with `scattered_light`.

import package::integrator::ambient::ambient_light;
import package::integrator::direction::sample_direction;
import package::integrator::guide::{Guide, with_segment};
import package::integrator::interaction::Interaction;
import package::integrator::kinds::{CONNECTED_LIGHT, includes, LAMP_HITS, SKY_LIGHT};
import package::integrator::light_tracing::{trace_vpl, vpl_light, walk_weight};
import package::integrator::lighting::scattered_light;
import package::integrator::path::{camera_path, SCATTERED_SPREAD, scatters, Segment, start_path};
import package::integrator::specular::next_scattering_segment;
import package::integrator::vertex::{sample_vertex, VertexSample};
import package::lights::selection::{all_lights, one_light};
import package::lights::sky::sky_is_black;
import package::media::haze::MediumSpan;
import package::optics::cone::RayCone;
import package::optics::vector::largest;
import package::sampling::sampler::{DIRECTION_STREAM, sample_4d, Sampler, SELECTION_STREAM, VERTEX_STREAM};
import package::scene::ray::Ray;

// Russian roulette begins below this throughput.
const ROULETTE_THRESHOLD = 0.1;

// A pixel's single-scattered radiance, by where it comes from.
struct PixelRadiance {
  from_sky: vec3f,
  from_lights: vec3f,
  guide: Guide,
}

fn single_scattered_radiance(pixel: vec2f, kinds: u32) -> PixelRadiance {
  var path = camera_path(pixel, kinds);
  var found: PixelRadiance;
  while !path.ended {
    let segment = next_scattering_segment(&path);
    if scatters(segment) {
      let selection = all_lights(segment.medium, segment.end.receiver.point);
      found.from_lights += scattered_light(segment, kinds, selection, path.rng);
      found.from_sky += ambient_light(segment, kinds);
      found.guide = with_segment(found.guide, segment);
    }
  }
  found.from_sky += path.from_sky;
  found.from_lights += path.from_lamps;
  return found;
}

// Next-event estimation counts the lamps' light, so a path that has scattered looks only for the sky. But without
// connections, the only way to a lamp's reflected light is to hit the lamp.
fn kinds_after_scattering(kinds: u32) -> u32 {
  return (kinds & SKY_LIGHT) | select(LAMP_HITS, 0u, includes(kinds, CONNECTED_LIGHT));
}

// Samples a direction at an interaction, and finds the path's next vertex along it.
fn scatter(at: Interaction, rng: Sampler, kinds: u32) -> VertexSample {
  let u = sample_4d(rng, DIRECTION_STREAM, rng.depth == 1u);
  let v = sample_4d(rng, VERTEX_STREAM, false);
  let scattered = sample_direction(at, u.xy);
  let throughput = at.throughput * scattered.weight;
  let survival = select(saturate(largest(throughput) / ROULETTE_THRESHOLD), 1.0, rng.depth == 1u);
  if v.y >= survival {
    return VertexSample();
  }
  let ray = Ray(at.receiver.point, scattered.direction, RayCone(0.0, SCATTERED_SPREAD), at.receiver.body);
  return sample_vertex(start_path(ray, throughput / survival, kinds_after_scattering(kinds), rng), vec3f(u.zw, v.x));
}

fn carries_light(at: Interaction) -> bool {
  return any(at.throughput > vec3f(0.0));
}

struct IndirectSample {
  radiance: vec3f,
  guide: Guide,
}

fn indirect_radiance(pixel: vec2f, kinds: u32, bounces: u32) -> IndirectSample {
  let path = camera_path(pixel, 0u);
  var rng = path.rng;
  // The light at the first vertex is part of the single-scattered radiance.
  let first = sample_vertex(path, sample_4d(rng, VERTEX_STREAM, false).yxz);
  var at = first.chosen;
  var radiance = vec3f(0.0);
  // A photon may be reflected, so it goes with the connected light.
  @if(LOCAL_LIGHTS) let takes_vpl = includes(kinds, CONNECTED_LIGHT);
  @if(LOCAL_LIGHTS) let vpl = trace_vpl(rng);
  for (rng.depth = 1u; rng.depth <= bounces && carries_light(at); rng.depth++) {
    @if(LOCAL_LIGHTS) radiance += f32(takes_vpl) * vpl_light(at, vpl);
    let vertex = scatter(at, rng, kinds);
    radiance += vertex.emission;
    if carries_light(vertex.chosen) {
      let u = sample_4d(rng, SELECTION_STREAM, false).xy;
      var selection = one_light(vertex.chosen.receiver.point, vertex.chosen.bsdf.normal, u);
      @if(LOCAL_LIGHTS) if vertex.is_first_hit && takes_vpl {
        selection.direct.weight *= walk_weight(at, vertex.chosen, selection.direct, false);
        selection.connected.weight *= walk_weight(at, vertex.chosen, selection.connected, true);
      }
      radiance += scattered_light(Segment(MediumSpan(), vertex.chosen, 0u), kinds, selection, rng);
    }
    at = vertex.chosen;
  }
  // The last vertex has had the lights' light, but not yet the sky's.
  let may_be_found = select(SKY_LIGHT, 0u, sky_is_black()) | LAMP_HITS;
  if carries_light(at) && includes(kinds_after_scattering(kinds), may_be_found) {
    radiance += scatter(at, rng, kinds).emission;
  }
  return IndirectSample(radiance, first.guide);
}
