// Where to sample the haze along a ray. Each way that light takes gets its own points: only on the stretch
// that it can reach, and crowded where it is brightest.

import { beam_travel } from '../optics/emission.wgsl';
import { Crossing, medium_column, medium_density } from '../optics/medium.wgsl';
import { largest, pixel_noise } from '../optics/vector.wgsl';
import { NOTHING } from './bodies.wgsl';
import { camera, this_sample } from './camera.wgsl';
import { NEAR_LIGHTS } from './features.wgsl';
import { haze } from './haze.wgsl';
import { Ray } from './rays.wgsl';
import { Reach } from './reach.wgsl';
import { Receiver } from './reflection.wgsl';
import { FAR, NEAREST } from './scale.wgsl';
import { Station } from './station.wgsl';

const HAZE_STEPS = 3u;
// A finished picture has a sample in each of this many strata of each step.
const HAZE_STRATA = 65u;

// Samples from `start` to `end` with density 1 / (width + |t - pivot|)^2, like light round a lamp.
struct Crowding {
  start: f32,
  end: f32,
  pivot: f32,
  width: f32,
}

struct HazeRay {
  ray: Ray,
  crossing: Crossing,
  // For light that is the same all along it.
  by_density: Crowding,
  // Where in its stratum each sample lies, in [0, 1).
  shift: f32,
}

// Neighbouring pixels take the strata in different orders, so their errors cancel. They differ by whole strata,
// so each ends with the midpoint rule.
fn haze_shift(pixel: vec2f) -> f32 {
  // Stretched, that would be a coarse pattern, and a planet's haze is smooth enough to do without.
  let order = floor(pixel_noise(pixel) * f32(HAZE_STRATA)) * f32((camera.stretch == 1.0) | (haze.radius == 0.0));
  return fract(order / f32(HAZE_STRATA) + this_sample.haze_shift);
}

// Where the haze is dense and still in sight. `column` is that of the whole crossing.
fn crowd_by_density(crossing: Crossing, column: f32) -> Crowding {
  let width = (crossing.end - crossing.start) / max(largest(haze.extinction) * column, 2.0);
  let pivot = clamp(crossing.densest, crossing.start, crossing.start + 2.0 * width);
  return Crowding(crossing.start, crossing.end, pivot, width + NEAREST);
}

// Empty if the ray misses the cone.
fn crowd_within(along: HazeRay, reach: Reach) -> Crowding {
  if reach.core < 0.0 {
    return along.by_density;
  }
  let nearest = dot(reach.apex - along.ray.origin, along.ray.direction);
  let to_ray = along.ray.origin + nearest * along.ray.direction - reach.apex;
  let aside = sqrt(dot(to_ray, to_ray) + NEAREST * NEAREST);
  var start = along.crossing.start;
  var end = along.crossing.end;
  if NEAR_LIGHTS && reach.cos_edge >= 0.0 {
    // In the plane through the ray and the apex, turn the axis each way to the cone's edge.
    let a = vec2f(dot(reach.axis, to_ray) / aside, dot(reach.axis, along.ray.direction));
    let opening = dot(a, a) - reach.cos_edge * reach.cos_edge;
    let turn = sqrt(abs(opening)) * vec2f(-a.y, a.x);
    let first = reach.cos_edge * a - turn;
    let last = reach.cos_edge * a + turn;
    let enters = select(-FAR, nearest + aside * first.y / max(first.x, 1e-9), first.x > 0.0);
    let leaves = select(FAR, nearest + aside * last.y / max(last.x, 1e-9), last.x > 0.0);
    let misses = (opening <= 0.0) | (max(first.x, last.x) <= 0.0);
    start = clamp(enters, start, end);
    end = select(clamp(leaves, start, end), start, misses);
  }
  let pivot = clamp(nearest, start, end);
  return Crowding(start, end, pivot, length(vec2f(aside, pivot - nearest)) + reach.core);
}

// How many points a sample of the picture takes. One is enough where the light is smooth: far from a convex
// mirror, or in the haze of a planet.
fn steps_for(crowding: Crowding, reach: Reach) -> u32 {
  let is_smooth = select(crowding.width > reach.rough_within, haze.radius > 0.0, reach.core < 0.0);
  return select(0u, select(HAZE_STEPS, 1u, is_smooth), crowding.end > crowding.start);
}

// One of `steps` points, each of which stands for its share of the haze.
fn haze_station(along: HazeRay, crowding: Crowding, step: u32, steps: u32) -> Station {
  let limits = vec2f(crowding.start, crowding.end) - crowding.pivot;
  let cumulative = limits / (crowding.width + abs(limits));
  let stratum = (cumulative.y - cumulative.x) / f32(steps);
  let u = cumulative.x + stratum * (f32(step) + along.shift);
  let stretch = 1.0 / max(1.0 - abs(u), 1e-6);
  let span = stratum * crowding.width * stretch * stretch;
  let t = clamp(crowding.pivot + crowding.width * u * stretch, crowding.start, crowding.end);
  // The samples so far lie about this far apart along the ray.
  let gap = 0.5 * span / f32(this_sample.index + 1u);
  let ray = along.ray;
  let width = this_sample.spacing * beam_travel(ray.beam, t).width;
  let receiver = Receiver(ray.origin + t * ray.direction, NOTHING, width, gap * ray.direction);
  let weight = ray.carried * haze.extinction * (span * medium_density(along.crossing, t));
  return Station(receiver, ray.direction, weight, medium_column(along.crossing, t));
}
