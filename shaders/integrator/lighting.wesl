// Next-event estimation. The light that a segment scatters towards the camera is
//
//     L = sum over lights ( f E_direct + sum over its pairs and their connections f E_connected )
//
// where f is the BSDF times the cosine. In haze f is the phase function, and each term is an integral along the ray.

import package::film::display::display;
import package::integrator::path::Segment;
import package::integrator::sampler::{LIGHT_STREAM, sample_4d, Sampler, SELECTION_STREAM};
import package::lights::bounds::{cone_contains, LightBounds};
import package::lights::emitter::{Emitter, emitter_point, sample_emitter_point};
import package::lights::lights::{lights, PairRange, pairs};
import package::lights::refracted::refracted_light;
import package::lights::sampling::{LightSample, sample_ball, sample_center, sample_connection, shadowed};
import package::lights::selection::{LightSelection, sample_pair};
import package::media::distance::{
  distance_distribution, distance_offset, distance_sample_count, DistanceDistribution, sample_distance,
};
import package::media::haze::transmittance;
import package::scene::camera::this_sample;
import package::scene::interaction::{evaluate_scattering, Interaction, path_albedo};
import package::scene::limits::BRIGHTEST;
import package::shapes::shapes::{shape_connection, shape_solve};

// The interactions at which one term is evaluated: `in_medium` points along the segment, and then its end.
struct InteractionSamples {
  distribution: DistanceDistribution,
  in_medium: u32,
  count: u32,
}

fn interaction_samples(segment: Segment, bounds: LightBounds, at_end: u32) -> InteractionSamples {
  @if(HAZE) {
    let distribution = distance_distribution(segment.medium, bounds);
    let in_medium = distance_sample_count(distribution, bounds);
    let end_is_lit = any(path_albedo(segment.end) > vec3f(0.0)) & cone_contains(bounds.cone, segment.end.point);
    return InteractionSamples(distribution, in_medium, in_medium + select(0u, at_end, end_is_lit));
  }
  @else return InteractionSamples(DistanceDistribution(), 0u, at_end);
}

fn interaction_at(segment: Segment, samples: InteractionSamples, n: u32, rng: Sampler) -> Interaction {
  @if(HAZE) if n < samples.in_medium {
    return sample_distance(segment.medium, samples.distribution, n, samples.in_medium, distance_offset(rng.pixel));
  }
  return segment.end;
}

// Does each pixel take its own points of this light? The first sample of a picture takes the centre, so that it
// has no noise, unless a preview would then show a wide penumbra as a hard shadow.
fn is_sampled_per_pixel(light: u32, rng: Sampler) -> bool {
  let is_first = rng.index == 0u && rng.depth == 0u;
  let takes_center = is_first && (lights[light].shadow_rays == 1u || display.for_viewing == 0u);
  return lights[light].emitter.radius > 0.0 && !takes_center;
}

// Picks a point of a light for interaction `n`. Each point in haze has its own stream, and the shadow rays
// from the segment's end take consecutive samples of one.
fn light_point_sample(samples: InteractionSamples, n: u32, rng: Sampler) -> vec3f {
  let at_end = n >= samples.in_medium;
  let index = select(rng.index, rng.index * (samples.count - samples.in_medium) + n - samples.in_medium, at_end);
  return sample_4d(Sampler(rng.pixel, index, rng.depth), LIGHT_STREAM + select(n, 0u, at_end), rng.depth == 0u).xyz;
}

// One point of a light that all pixels share. That is enough where its penumbra is narrow, as the Sun's is.
fn shared_point(light: u32) -> Emitter {
  @if(SIZED_LIGHTS) return emitter_point(lights[light].emitter, this_sample.light_offset);
  @else return lights[light].emitter;
}

// The radiance that a light sample adds to the pixel.
fn contribution(at: Interaction, incident: LightSample) -> vec3f {
  // The bounds keep the product finite.
  let throughput = min(at.throughput * transmittance(at.column + incident.column), vec3f(1e3));
  return throughput * evaluate_scattering(at, incident.leg.direction) * min(incident.irradiance, vec3f(BRIGHTEST));
}

fn direct_light(segment: Segment, light: u32, rng: Sampler) -> vec3f {
  var rays = 1u;
  @if(WIDE_LIGHTS) if is_sampled_per_pixel(light, rng) && rng.depth == 0u {
    rays = lights[light].shadow_rays;
  }
  let emitter = shared_point(light);
  let samples = interaction_samples(segment, lights[light].bounds, rays);
  var radiance = vec3f(0.0);
  for (var n = 0u; n < samples.count; n++) {
    let at = interaction_at(segment, samples, n, rng);
    var incident = sample_center(emitter, at.point);
    @if(WIDE_LIGHTS) if is_sampled_per_pixel(light, rng) {
      incident = sample_ball(lights[light].emitter, at.point, at.bsdf.normal, light_point_sample(samples, n, rng));
    }
    radiance += contribution(at, shadowed(incident, light, at)) / select(f32(rays), 1.0, n < samples.in_medium);
  }
  return radiance;
}

// By way of one mirror, along each of its connections.
fn reflected_light(at: Interaction, emitter: Emitter, pair: u32) -> vec3f {
  let body = pairs[pair].body;
  let solutions = shape_solve(body, emitter.source, at);
  var radiance = vec3f(0.0);
  for (var mask = solutions.mask; mask != 0u; mask &= mask - 1u) {
    let connection = shape_connection(body, emitter.source, at, solutions, firstTrailingBit(mask));
    radiance += contribution(at, sample_connection(emitter, connection, pairs[pair].between, at.body));
  }
  return radiance;
}

fn pair_light(at: Interaction, emitter: Emitter, pair: u32, refracts: bool) -> vec3f {
  @if(GLASS) if refracts {
    return refracted_light(at, emitter, pairs[pair].body, pairs[pair].between);
  }
  return reflected_light(at, emitter, pair);
}

fn connected_light(
  segment: Segment, light: u32, range: PairRange, refracts: bool, max_pairs: u32, rng: Sampler,
) -> vec3f {
  let strata = min(range.samples, max_pairs);
  let u = sample_4d(rng, SELECTION_STREAM, false).zw;
  var emitter = shared_point(light);
  var radiance = vec3f(0.0);
  for (var stratum = 0u; stratum < strata; stratum++) {
    let pair = sample_pair(range, stratum, strata, segment.end.point, u);
    let samples = interaction_samples(segment, pairs[pair.index].bounds, 1u);
    for (var n = 0u; n < samples.count; n++) {
      @if(WIDE_LIGHTS) if is_sampled_per_pixel(light, rng) {
        emitter = sample_emitter_point(lights[light].emitter, light_point_sample(samples, n, rng));
      }
      radiance += pair.weight * pair_light(interaction_at(segment, samples, n, rng), emitter, pair.index, refracts);
    }
  }
  return radiance;
}

fn scattered_light(segment: Segment, selection: LightSelection, rng: Sampler) -> vec3f {
  var direct = vec3f(0.0);
  for (var mask = selection.direct.mask; mask != 0u; mask &= mask - 1u) {
    direct += direct_light(segment, firstTrailingBit(mask), rng);
  }
  var connected = vec3f(0.0);
  for (var mask = selection.connected.mask; mask != 0u; mask &= mask - 1u) {
    let light = firstTrailingBit(mask);
    // Each kind is summed by itself, so that pixels which choose their pairs at random do not diverge.
    connected += connected_light(segment, light, lights[light].reflecting, false, selection.max_pairs, rng);
    @if(GLASS) connected += connected_light(segment, light, lights[light].refracting, true, selection.max_pairs, rng);
  }
  return min(direct * selection.direct.weight + connected * selection.connected.weight, vec3f(BRIGHTEST));
}
