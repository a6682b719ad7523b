// The integrator. A pixel's radiance is the sum of two parts, which go to separate buffers, because only the
// second needs a denoiser:
//
//   single-scattered   light that is scattered at most once, with every light and specular connection summed;
//   indirect           light that is scattered more often, by path tracing with one light and one connection a vertex.
//
// Both follow mirrors and glass with `next_segment`, and find their light with `scattered_light`.

import package::film::display::{display, layers};
import package::integrator::ambient::ambient_light;
import package::integrator::direction::sample_direction;
import package::integrator::light_tracing::{photon_light, trace_photon, walk_weight};
import package::integrator::lighting::scattered_light;
import package::integrator::path::{next_scattering_segment, PathState, scatters, Segment, start_path};
import package::integrator::sampler::{DIRECTION_STREAM, sample_4d, Sampler, SELECTION_STREAM, VERTEX_STREAM};
import package::integrator::vertex::{DenoiserGuide, sample_vertex, VertexSample};
import package::lights::selection::{all_lights, one_light};
import package::lights::sky::{sky_is_black, sky_radiance};
import package::media::haze::MediumSpan;
import package::optics::cone::RayCone;
import package::optics::vector::largest;
import package::scene::camera::this_sample;
import package::scene::interaction::Interaction;
import package::scene::rays::{camera_ray, Ray};

// Russian roulette begins below this throughput.
const ROULETTE_THRESHOLD = 0.1;
// The spread of a ray's cone after scattering. Caustics and patterns are then averaged over 2% of their distance.
const SCATTERED_SPREAD = 0.02;

fn camera_path(pixel: vec2f) -> PathState {
  let rng = Sampler(vec2u(pixel), this_sample.index, 0u);
  return start_path(camera_ray(pixel), vec3f(1.0), pixel.x < display.split, rng);
}

fn single_scattered_radiance(pixel: vec2f) -> vec3f {
  var path = camera_path(pixel);
  var radiance = vec3f(0.0);
  while !path.ended {
    let segment = next_scattering_segment(&path);
    if scatters(segment) {
      var selection = all_lights(segment);
      selection.direct.mask *= u32(layers.direct);
      selection.connected.mask *= u32(layers.connected > 0.0 && !path.conventional);
      radiance += scattered_light(segment, selection, path.rng);
      if layers.ambient > 0.0 {
        radiance += ambient_light(segment);
      }
    }
  }
  // A path that was cut short sees the sky too, which is a better guess than black.
  return radiance + path.emission + layers.sky * path.throughput * sky_radiance(path.ray);
}

// Samples a direction at an interaction, and finds the path's next vertex along it.
fn scatter(at: Interaction, rng: Sampler, conventional: bool) -> VertexSample {
  let u = sample_4d(rng, DIRECTION_STREAM, rng.depth == 1u);
  let v = sample_4d(rng, VERTEX_STREAM, false);
  let scattered = sample_direction(at, u.xy);
  let throughput = at.throughput * scattered.weight;
  let survival = select(saturate(largest(throughput) / ROULETTE_THRESHOLD), 1.0, rng.depth == 1u);
  if v.y >= survival {
    return VertexSample();
  }
  let ray = Ray(at.point, scattered.direction, RayCone(0.0, SCATTERED_SPREAD), at.body);
  return sample_vertex(start_path(ray, throughput / survival, conventional, rng), vec3f(u.zw, v.x));
}

fn carries_light(at: Interaction) -> bool {
  return any(at.throughput > vec3f(0.0));
}

struct IndirectSample {
  radiance: vec3f,
  guide: DenoiserGuide,
}

fn indirect_radiance(pixel: vec2f) -> IndirectSample {
  let path = camera_path(pixel);
  var rng = path.rng;
  // The light at the first vertex is part of the single-scattered radiance.
  let first = sample_vertex(path, sample_4d(rng, VERTEX_STREAM, false).yxz);
  var at = first.chosen;
  var radiance = vec3f(0.0);
  @if(LOCAL_LIGHTS) let photon = trace_photon(rng);
  for (rng.depth = 1u; rng.depth <= display.bounces && carries_light(at); rng.depth++) {
    @if(LOCAL_LIGHTS) radiance += f32(!path.conventional) * photon_light(at, photon);
    let vertex = scatter(at, rng, path.conventional);
    radiance += vertex.emission;
    if carries_light(vertex.chosen) {
      var selection = one_light(vertex.chosen, sample_4d(rng, SELECTION_STREAM, false).xy);
      selection.connected.mask *= u32(!path.conventional);
      @if(LOCAL_LIGHTS) if vertex.is_first_hit && !path.conventional {
        selection.direct.weight *= walk_weight(at, vertex.chosen, selection.direct, false);
        selection.connected.weight *= walk_weight(at, vertex.chosen, selection.connected, true);
      }
      radiance += scattered_light(Segment(MediumSpan(), vertex.chosen), selection, rng);
    }
    at = vertex.chosen;
  }
  // The last vertex has had the lights' light, but not yet the sky's.
  if carries_light(at) && (path.conventional || (layers.sky > 0.0 && !sky_is_black())) {
    radiance += scatter(at, rng, path.conventional).emission;
  }
  return IndirectSample(radiance, first.guide);
}
