// Next-event estimation. The light that a segment scatters towards the camera is
//
//     L = sum over lights ( f E_direct + sum over its pairs and their connections f E_connected )
//
// where f is the BSDF times the cosine. In haze f is the phase function, and each term is an integral along the ray.

import package::integrator::interaction::{contribution, Interaction, medium_interaction, path_albedo};
import package::integrator::path::Segment;
import package::lights::emitter::{Emitter, emitter_point, sample_emitter_point};
import package::lights::lights::{lights, pairs};
import package::lights::sampling::{sample_ball, sample_center, sample_connection, shadowed};
import package::lights::selection::{LightSet, sample_pair};
import package::materials::connections::{
  connection_at, connection_wavelengths, ConnectionQuery, solve_connections, TRANSMISSION,
};
import package::materials::glass_connections::Blur;
import package::media::distance::{
  distance_distribution, distance_offset, distance_sample_count, DistanceDistribution, sample_distance,
};
import package::sampling::sampler::{LIGHT_STREAM, sample_4d, Sampler, SELECTION_STREAM};
import package::scene::bounds::{cone_contains, LightBounds};
import package::scene::camera::this_sample;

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
    let end_scatters = any(path_albedo(segment.end) > vec3f(0.0));
    let end_is_lit = end_scatters & cone_contains(bounds.cone, segment.end.receiver.point);
    return InteractionSamples(distribution, in_medium, in_medium + select(0u, at_end, end_is_lit));
  }
  @else return InteractionSamples(DistanceDistribution(), 0u, at_end);
}

fn interaction_at(segment: Segment, samples: InteractionSamples, n: u32, rng: Sampler) -> Interaction {
  @if(HAZE) if n < samples.in_medium {
    let found = sample_distance(segment.medium, samples.distribution, n, samples.in_medium, distance_offset(rng.pixel));
    return medium_interaction(segment.medium, found);
  }
  return segment.end;
}

// Does each pixel take its own points of this light? A path that has scattered always does.
fn is_sampled_per_pixel(light: u32, rng: Sampler) -> bool {
  let is_asked_for = (this_sample.sampled_lights & (1u << light)) != 0u;
  return lights[light].emitter.radius > 0.0 && (is_asked_for || rng.depth > 0u);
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

fn light_from(segment: Segment, light: u32, rng: Sampler) -> vec3f {
  var rays = 1u;
  @if(WIDE_LIGHTS) if is_sampled_per_pixel(light, rng) && rng.depth == 0u {
    rays = lights[light].shadow_rays;
  }
  let emitter = shared_point(light);
  let samples = interaction_samples(segment, lights[light].bounds, rays);
  var radiance = vec3f(0.0);
  for (var n = 0u; n < samples.count; n++) {
    let at = interaction_at(segment, samples, n, rng);
    var incident = sample_center(emitter, at.receiver.point);
    @if(WIDE_LIGHTS) if is_sampled_per_pixel(light, rng) {
      let u = light_point_sample(samples, n, rng);
      incident = sample_ball(lights[light].emitter, at.receiver.point, at.bsdf.normal, u);
    }
    let share = 1.0 / select(f32(rays), 1.0, n < samples.in_medium);
    radiance += share * contribution(at, shadowed(incident, light, at.receiver));
  }
  return radiance;
}

// The light that comes straight from these lights, and that a segment scatters towards the camera.
fn direct_light(segment: Segment, chosen: LightSet, rng: Sampler) -> vec3f {
  var radiance = vec3f(0.0);
  for (var mask = chosen.mask; mask != 0u; mask &= mask - 1u) {
    radiance += light_from(segment, firstTrailingBit(mask), rng);
  }
  return radiance * chosen.weight;
}

// The light of one point of an emitter by way of one body: each of the body's connections, shadowed and summed.
fn pair_light(at: Interaction, emitter: Emitter, pair: u32, lobe: u32) -> vec3f {
  let blur = Blur(emitter.radius, this_sample.spacing, this_sample.dispersion_spacing);
  var query = ConnectionQuery(pairs[pair].body, lobe, 0u, emitter.source, at.receiver, blur);
  let between = pairs[pair].between;
  var radiance = vec3f(0.0);
  var wavelengths = connection_wavelengths(query.body, lobe, path_albedo(at) * emitter.intensity);
  for (; wavelengths != 0u; wavelengths &= wavelengths - 1u) {
    query.wavelength = firstTrailingBit(wavelengths);
    let found = solve_connections(query);
    for (var mask = found.mask; mask != 0u; mask &= mask - 1u) {
      let connection = connection_at(query, found, firstTrailingBit(mask));
      radiance += contribution(at, sample_connection(emitter, connection, between, at.receiver.body));
    }
  }
  return radiance;
}

fn light_from_pairs(segment: Segment, light: u32, lobe: u32, rng: Sampler) -> vec3f {
  var list = lights[light].reflecting;
  if lobe == TRANSMISSION {
    list = lights[light].transmitting;
  }
  // A path that has scattered takes only one pair.
  let strata = select(list.samples, min(list.samples, 1u), rng.depth > 0u);
  let u = sample_4d(rng, SELECTION_STREAM, false).zw;
  var emitter = shared_point(light);
  var radiance = vec3f(0.0);
  for (var stratum = 0u; stratum < strata; stratum++) {
    let pair = sample_pair(list, stratum, strata, segment.end.receiver.point, u);
    let samples = interaction_samples(segment, pairs[pair.index].bounds, 1u);
    for (var n = 0u; n < samples.count; n++) {
      @if(WIDE_LIGHTS) if is_sampled_per_pixel(light, rng) {
        emitter = sample_emitter_point(lights[light].emitter, light_point_sample(samples, n, rng));
      }
      radiance += pair.weight * pair_light(interaction_at(segment, samples, n, rng), emitter, pair.index, lobe);
    }
  }
  return radiance;
}

// The light that comes by way of this lobe of one body, and that a segment scatters towards the camera.
fn connected_light(segment: Segment, chosen: LightSet, lobe: u32, rng: Sampler) -> vec3f {
  var radiance = vec3f(0.0);
  for (var mask = chosen.mask; mask != 0u; mask &= mask - 1u) {
    radiance += light_from_pairs(segment, firstTrailingBit(mask), lobe, rng);
  }
  return radiance * chosen.weight;
}
