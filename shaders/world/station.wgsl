// A point that scatters light towards the camera: one of a matte surface, or one in haze.

import { medium_phase } from '../optics/medium.wgsl';
import { PI } from '../optics/vector.wgsl';
import { Arrival, mirrored_light } from './arrivals.wgsl';
import { NOTHING } from './bodies.wgsl';
import { this_sample } from './camera.wgsl';
import { HAZE } from './features.wgsl';
import { haze, survival } from './haze.wgsl';
import { Light, Pair } from './lights.wgsl';
import { Ray } from './rays.wgsl';
import { Receiver } from './reflection.wgsl';
import { BRIGHTEST } from './scale.wgsl';
import { root_bits, shell_reflection, shell_roots } from './shapes/shell.wgsl';

struct Station {
  receiver: Receiver,
  // The surface's normal. In haze, the direction of the ray.
  axis: vec3f,
  // How much it counts in the pixel, its albedo included, before it is dimmed by this column of haze.
  weight: vec3f,
  column: f32,
}

// `ray` has just come to the surface, and carries its albedo.
fn matte_station(ray: Ray, body: u32, normal: vec3f) -> Station {
  let width = this_sample.spacing * ray.beam.width;
  let slant = ray.direction / (dot(ray.direction, normal) - 1e-3) - normal;
  return Station(Receiver(ray.origin, body, width, width * slant), normal, ray.carried, 0.0);
}

fn is_in_haze(at: Station) -> bool {
  return HAZE && at.receiver.body == NOTHING;
}

// Zero in haze.
fn normal_of(at: Station) -> vec3f {
  return select(at.axis, vec3f(0.0), is_in_haze(at));
}

// The radiance that the light adds to the pixel.
fn scattered(at: Station, arrival: Arrival) -> vec3f {
  let cosine = dot(arrival.direction, at.axis);
  if HAZE {
    let share = select(saturate(cosine) / PI, medium_phase(cosine, haze.anisotropy), is_in_haze(at));
    let weight = min(at.weight * survival(at.column + arrival.column), vec3f(1e3));
    return weight * share * min(arrival.irradiance, vec3f(BRIGHTEST));
  }
  return at.weight * arrival.irradiance * (saturate(cosine) / PI);
}

// By way of a mirror, from each of its roots.
fn scattered_by_roots(at: Station, light: Light, pair: Pair) -> vec3f {
  let roots = shell_roots(pair.mirror, light.source, at.receiver.point);
  var radiance = vec3f(0.0);
  for (var bits = root_bits(roots); bits != 0u; bits &= bits - 1u) {
    let path = shell_reflection(pair.mirror, roots, firstTrailingBit(bits), light.source, at.receiver);
    radiance += scattered(at, mirrored_light(light, pair, path, at.receiver));
  }
  return radiance;
}
