// The light that a matte point, or the haze along a ray, sends back along that ray:
//
//     L = sum over lights ( f E_direct + sum over mirrors f E_mirrored )
//
// f is cos / pi on a surface. In haze it is the phase function, and each term is an integral along the ray.

import { Beam } from '../optics/emission.wgsl';
import { medium_phase } from '../optics/medium.wgsl';
import { PI } from '../optics/vector.wgsl';
import {
  Arrival, direct_light, floor_mirrored_light, lit_from, lit_from_center, mirrored_light, sphere_mirrored_light,
} from './arrivals.wgsl';
import { census, FLOOR, NOTHING } from './bodies.wgsl';
import { this_sample } from './camera.wgsl';
import { Dice, roll_evenly } from './dice.wgsl';
import { display, layers } from './display.wgsl';
import { LAMPS, MIRRORED_LIGHT, SHELLS, SIZED_LIGHTS } from './features.wgsl';
import { has_shiny_floor } from './floor.wgsl';
import { Crowding, crowding_for, haze_sample, HAZE_STEPS, HazeRay } from './haze-samples.wgsl';
import { haze } from './haze.wgsl';
import { Light, lights, Pair, pairs, point_of_light } from './lights.wgsl';
import { Receiver } from './reflection.wgsl';
import { BRIGHTEST } from './scale.wgsl';
import { root_bits, shell_reflection, shell_roots } from './shapes/shell.wgsl';

struct Site {
  in_haze: bool,
  ray: HazeRay,
  // These are for a surface.
  receiver: Receiver,
  normal: vec3f,
}

// `sight` and `beam` are those of the ray that found the point.
fn matte_site(point: vec3f, normal: vec3f, body: u32, sight: vec3f, beam: Beam) -> Site {
  let width = this_sample.spacing * beam.width;
  let slant = sight / (dot(sight, normal) - 1e-3) - normal;
  return Site(false, HazeRay(), Receiver(point, body, width, width * slant), normal);
}

fn haze_site(ray: HazeRay) -> Site {
  return Site(true, ray, Receiver(), vec3f(0.0));
}

// A point of a site, and the share of the site that it stands for.
struct Station {
  receiver: Receiver,
  weight: vec3f,
}

// A surface has one. In haze, each way that light takes has its own, crowded where that light is brightest.
fn station(site: Site, crowding: Crowding, step: u32) -> Station {
  if !site.in_haze {
    return Station(site.receiver, vec3f(1.0));
  }
  let sample = haze_sample(site.ray, crowding, step);
  return Station(sample.receiver, sample.weight);
}

// A ray that misses a spot's cone has none.
fn station_count(site: Site, crowding: Crowding) -> u32 {
  return select(1u, select(0u, HAZE_STEPS, crowding.end > crowding.start), site.in_haze);
}

fn scattered(site: Site, at: Station, arrival: Arrival) -> vec3f {
  if site.in_haze {
    let phase = medium_phase(dot(arrival.direction, site.ray.direction), haze.anisotropy);
    return at.weight * phase * min(arrival.irradiance, vec3f(BRIGHTEST));
  }
  return arrival.irradiance * (saturate(dot(arrival.direction, site.normal)) / PI);
}

fn scattered_by_shell(site: Site, light: Light, pair: Pair, at: Station) -> vec3f {
  let roots = shell_roots(pair.mirror, light.source, at.receiver.point);
  var radiance = vec3f(0.0);
  for (var bits = root_bits(roots); bits != 0u; bits &= bits - 1u) {
    let path = shell_reflection(pair.mirror, roots, firstTrailingBit(bits), light.source, at.receiver);
    radiance += scattered(site, at, mirrored_light(light, pair, path, at.receiver));
  }
  return radiance;
}

// A picture's first sample takes each light's centre, so that it is clean by itself. But a sketch would then
// show a wide light's shadow as hard.
fn is_spread(light: Light) -> bool {
  return SIZED_LIGHTS && light.radius > 0.0 && (this_sample.index > 0u || (light.rays > 1u && display.for_eye != 0u));
}

// A lamp is taken at a new point for each of a surface's rays, and for each station in haze.
fn scattered_directly(site: Site, light_index: u32, point: Light, dice: Dice) -> vec3f {
  let whole = lights[light_index];
  let crowding = crowding_for(site.ray, whole, NOTHING);
  let is_wide = LAMPS && is_spread(whole);
  let rays = select(1u, whole.rays, is_wide && !site.in_haze);
  var radiance = vec3f(0.0);
  for (var n = 0u; n < rays * station_count(site, crowding); n++) {
    let step = select(0u, n, site.in_haze);
    let at = station(site, crowding, step);
    var shine = lit_from_center(point, at.receiver.point);
    if is_wide {
      let on_light = roll_evenly(Dice(dice.pixel, dice.index * rays + n - step), step);
      shine = lit_from(whole, at.receiver.point, site.normal, on_light.xyz);
    }
    radiance += scattered(site, at, direct_light(light_index, shine, at.receiver));
  }
  return radiance / f32(rays);
}

fn scattered_by_mirrors(site: Site, light: Light, step: u32) -> vec3f {
  var radiance = vec3f(0.0);
  for (var index = light.first_pair; index < light.first_shell_pair; index++) {
    let pair = pairs[index];
    let at = station(site, crowding_for(site.ray, light, pair.mirror), step);
    radiance += scattered(site, at, sphere_mirrored_light(light, pair, at.receiver));
  }
  if SHELLS {
    for (var index = light.first_shell_pair; index < light.end_pair; index++) {
      let pair = pairs[index];
      radiance += scattered_by_shell(site, light, pair, station(site, crowding_for(site.ray, light, pair.mirror), step));
    }
  }
  if has_shiny_floor() && site.receiver.body != FLOOR {
    let at = station(site, crowding_for(site.ray, light, FLOOR), step);
    radiance += scattered(site, at, floor_mirrored_light(light, at.receiver));
  }
  return radiance;
}

// For an albedo of 1. `mirrored` says whether to include light by way of mirrors.
fn scattered_light(site: Site, dice: Dice, mirrored: bool) -> vec3f {
  var radiance = vec3f(0.0);
  for (var index = 0u; index < census.lights; index++) {
    var light = lights[index];
    if is_spread(light) {
      light = point_of_light(light, roll_evenly(dice, 0u).xyz);
    }
    radiance += layers.direct * scattered_directly(site, index, light, dice);
    if MIRRORED_LIGHT && mirrored {
      for (var step = 0u; step < select(1u, HAZE_STEPS, site.in_haze); step++) {
        radiance += scattered_by_mirrors(site, light, step);
      }
    }
  }
  return radiance;
}
