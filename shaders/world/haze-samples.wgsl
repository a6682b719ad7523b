// Where to sample the haze along a ray. Each way that light takes gets its own points, crowded where
// that light is brightest.

import { Beam, beam_travel } from '../optics/emission.wgsl';
import { Crossing, medium_column, medium_density } from '../optics/medium.wgsl';
import { largest, unit } from '../optics/vector.wgsl';
import { bodies, FLOOR, is_shell, NOTHING } from './bodies.wgsl';
import { this_sample } from './camera.wgsl';
import { folded, turned_over } from './floor.wgsl';
import { attenuation, haze } from './haze.wgsl';
import { is_distant, Light } from './lights.wgsl';
import { Receiver } from './reflection.wgsl';
import { FAR, NEAREST } from './scale.wgsl';
import { body_focus } from './shapes.wgsl';

// Points along a ray for each way, in each sample of the picture.
const HAZE_STEPS = 3u;

struct HazeRay {
  origin: vec3f,
  direction: vec3f,
  crossing: Crossing,
  // Where in its stratum each sample lies, in [0, 1).
  shift: f32,
  beam: Beam,
}

// Samples from `start` to `end` with density 1 / (width + |t - pivot|)^2, like light round a lamp.
struct Crowding {
  start: f32,
  end: f32,
  pivot: f32,
  width: f32,
}

// For light that is the same all along the ray: crowd where the haze is dense and still in sight.
fn crowd_by_density(ray: HazeRay) -> Crowding {
  let crossing = ray.crossing;
  let depth = largest(haze.extinction) * medium_column(crossing, crossing.end);
  let reach = (crossing.end - crossing.start) / max(depth, 2.0);
  let pivot = clamp(crossing.densest, crossing.start, crossing.start + 2.0 * reach);
  return Crowding(crossing.start, crossing.end, pivot, reach + NEAREST);
}

fn crowd_around(ray: HazeRay, focus: vec3f, start: f32, end: f32) -> Crowding {
  let pivot = clamp(dot(focus - ray.origin, ray.direction), start, end);
  return Crowding(start, end, pivot, distance(ray.origin + pivot * ray.direction, focus) + NEAREST);
}

// Around a lamp, and only on the stretch of the ray within its cone.
fn crowd_in_cone(ray: HazeRay, position: vec3f, axis: vec3f, cos_outer: f32) -> Crowding {
  var start = ray.crossing.start;
  var end = ray.crossing.end;
  if cos_outer >= 0.0 {
    // In the plane through the ray and the lamp, turn the axis each way to the cone's edge.
    let nearest = dot(position - ray.origin, ray.direction);
    let to_ray = ray.origin + nearest * ray.direction - position;
    let a = vec2f(dot(axis, unit(to_ray)), dot(axis, ray.direction));
    let opening = dot(a, a) - cos_outer * cos_outer;
    let turn = sqrt(abs(opening)) * vec2f(-a.y, a.x);
    let first = cos_outer * a - turn;
    let last = cos_outer * a + turn;
    let enters = select(-FAR, nearest + length(to_ray) * first.y / max(first.x, 1e-9), first.x > 0.0);
    let leaves = select(FAR, nearest + length(to_ray) * last.y / max(last.x, 1e-9), last.x > 0.0);
    let misses = opening <= 0.0 || (first.x <= 0.0 && last.x <= 0.0);
    start = clamp(enters, start, end);
    end = select(clamp(leaves, start, end), start, misses);
  }
  return crowd_around(ray, position, start, end);
}

fn crowd_for_light(ray: HazeRay, light: Light, by_floor: bool) -> Crowding {
  if is_distant(light) {
    return crowd_by_density(ray);
  }
  return crowd_in_cone(ray, folded(light.source.xyz, by_floor), turned_over(light.axis, by_floor), light.cos_outer);
}

fn crowd_for_mirror(ray: HazeRay, light: Light, id: u32) -> Crowding {
  // A mirror as large as a planet lights all of the haze over it alike.
  if !is_shell(id) && bodies[id].radius > haze.top {
    return crowd_by_density(ray);
  }
  let focus = body_focus(id, light.source);
  var crowding = crowd_around(ray, focus.xyz, ray.crossing.start, ray.crossing.end);
  crowding.width += focus.w;
  return crowding;
}

// For light that comes by way of `mirror`, which is NOTHING if it comes straight.
fn crowding_for(ray: HazeRay, light: Light, mirror: u32) -> Crowding {
  if mirror < FLOOR {
    return crowd_for_mirror(ray, light, mirror);
  }
  return crowd_for_light(ray, light, mirror == FLOOR);
}

struct HazeSample {
  receiver: Receiver,
  // Density, times the length that the sample stands for, times the transmittance back along the ray.
  weight: vec3f,
}

fn haze_sample(ray: HazeRay, crowding: Crowding, step: u32) -> HazeSample {
  let bounds = vec2f(crowding.start, crowding.end) - crowding.pivot;
  let cumulative = bounds / (crowding.width + abs(bounds));
  let u = mix(cumulative.x, cumulative.y, (f32(step) + ray.shift) / f32(HAZE_STEPS));
  let x = crowding.width * u / max(1.0 - abs(u), 1e-6);
  let stretch = crowding.width + abs(x);
  let span = (cumulative.y - cumulative.x) / f32(HAZE_STEPS) * stretch * (stretch / crowding.width);
  let t = clamp(crowding.pivot + x, crowding.start, crowding.end);
  let weight = span * medium_density(ray.crossing, t) * attenuation(ray.crossing, t);
  // The samples so far lie about this far apart along the ray.
  let gap = 0.5 * span / f32(this_sample.index + 1u);
  let width = this_sample.spacing * beam_travel(ray.beam, t).width;
  let receiver = Receiver(ray.origin + t * ray.direction, NOTHING, width, gap * ray.direction);
  return HazeSample(receiver, min(haze.extinction * weight, vec3f(1e3)));
}
