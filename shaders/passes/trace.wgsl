// The trace pass. It follows one ray a pixel from mirror to mirror, and at each matte point and in each
// stretch of haze adds the light that is scattered there.

import { beam_reflect, beam_travel } from '../optics/emission.wgsl';
import { medium_column } from '../optics/medium.wgsl';
import { ambient_light } from '../world/ambient.wgsl';
import { CAMERA, FLOOR, NOTHING } from '../world/bodies.wgsl';
import { this_sample } from '../world/camera.wgsl';
import { Dice } from '../world/dice.wgsl';
import { display, layers } from '../world/display.wgsl';
import { CROWD, HAZE, SCENERY, SIZED_LIGHTS } from '../world/features.wgsl';
import { add_to_sum } from '../world/film.wgsl';
import { has_shiny_floor } from '../world/floor.wgsl';
import { haze, haze_crossing, survival } from '../world/haze.wgsl';
import { crowd_by_density, haze_shift, HazeRay } from '../world/haze-samples.wgsl';
import { lamps_radiance } from '../world/lamps.wgsl';
import { base_of, surface_at } from '../world/materials.wgsl';
import { camera_ray, FAINTEST, Hit, MAX_LEGS, next_hit, point_of, Ray } from '../world/rays.wgsl';
import { has_matte, scattered_light, scatters, Site } from '../world/scattering.wgsl';
import { body_face } from '../world/shapes.wgsl';
import { floor_sheen, sky, sky_radiance } from '../world/sky.wgsl';
import { matte_station, Station } from '../world/station.wgsl';

// A ray from the camera, part of the way along.
struct Sight {
  ray: Ray,
  leaving: u32,
  legs: u32,
  ended: bool,
  // What it has gathered, and how much of the sky a matte floor at its end shows.
  radiance: vec3f,
  sheen: vec3f,
}

// Dims the ray by the haze on its leg.
fn cross_haze(sight: ptr<function, Sight>, range: f32, pixel: vec2f) -> HazeRay {
  var ray = (*sight).ray;
  let crossing = haze_crossing(ray.origin, ray.direction, range);
  let column = medium_column(crossing, crossing.end);
  let through = survival(column);
  (*sight).ray.carried *= through;
  ray.carried *= haze.albedo;
  // The sky's share is taken as even and unshadowed.
  (*sight).radiance += ray.carried * layers.estimated_sky * sky.mean * (1.0 - through);
  return HazeRay(ray, crossing, crowd_by_density(crossing, column), haze_shift(pixel));
}

// Takes the ray to the surface that it meets, and reflects it there.
fn meet_surface(sight: ptr<function, Sight>, hit: Hit) -> Station {
  let ray = (*sight).ray;
  let point = point_of(hit, ray.origin, ray.direction);
  let beam = beam_travel(ray.beam, hit.range);
  let face = body_face(hit.id, point, ray.direction);
  let surface = surface_at(hit.id, point, face.normal, ray.direction, beam.width);
  let onward = reflect(ray.direction, face.normal);
  (*sight).ray = Ray(point, onward, beam_reflect(beam, face.curvature), ray.carried * surface.reflectance);
  (*sight).sheen = ray.carried * select(0.0, floor_sheen(ray.direction), hit.id == FLOOR && !has_shiny_floor());
  return matte_station(Ray(point, ray.direction, beam, ray.carried * base_of(surface)), hit.id, face.normal);
}

// Goes one leg on, and returns what may scatter light there.
fn advance(sight: ptr<function, Sight>, pixel: vec2f) -> Site {
  let ray = (*sight).ray;
  let hit = next_hit((*sight).leaving, ray.origin, ray.direction);
  var site: Site;
  if HAZE {
    site.along = cross_haze(sight, hit.range, pixel);
  }
  let is_mirrored = (*sight).legs > 0u;
  if SIZED_LIGHTS && layers.glints > 0.0 && (is_mirrored || display.for_eye != 0u) {
    (*sight).radiance += lamps_radiance(ray, hit.range, site.along.crossing, is_mirrored && pixel.x < display.split);
  }
  if hit.id != NOTHING {
    site.matte = meet_surface(sight, hit);
  }
  (*sight).leaving = hit.id;
  (*sight).legs++;
  (*sight).ended = (hit.id == NOTHING) | ((*sight).legs == MAX_LEGS) | all((*sight).ray.carried < vec3f(FAINTEST));
  return site;
}

fn pixel_radiance(pixel: vec2f) -> vec3f {
  let mirrored = layers.reflected > 0.0 && pixel.x >= display.split;
  var sight: Sight;
  sight.ray = camera_ray(pixel);
  sight.leaving = CAMERA;
  loop {
    // Neighbouring pixels get past their mirrors first, and so do their lighting together.
    var site: Site;
    loop {
      site = advance(&sight, pixel);
      if sight.ended || scatters(site) {
        break;
      }
    }
    // Without a sky, or a crowd's glow, there is no such light.
    if (SCENERY | CROWD) && has_matte(site) {
      sight.radiance += site.matte.weight * ambient_light(site.matte.receiver, site.matte.axis, mirrored);
    }
    if scatters(site) {
      sight.radiance += scattered_light(site, Dice(vec2u(pixel), this_sample.index), mirrored);
    }
    if sight.ended {
      break;
    }
  }
  // A ray that was cut short sees the sky too, which is a better guess than black.
  let of_sky = sight.ray.carried * layers.ambient + sight.sheen * layers.estimated_sky;
  return sight.radiance + of_sky * sky_radiance(sight.ray.direction);
}

@fragment
fn trace(@builtin(position) position: vec4f) {
  add_to_sum(vec2u(position.xy), pixel_radiance(position.xy));
}
