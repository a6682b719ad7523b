// The trace pass. It follows one ray a pixel from mirror to mirror, and at each matte point and in each
// stretch of haze adds the light that is scattered there.

import { Beam, beam_reflect, beam_travel } from '../optics/emission.wgsl';
import { pixel_noise } from '../optics/vector.wgsl';
import { FLOOR, NOTHING } from '../world/bodies.wgsl';
import { camera, ray_through, this_sample } from '../world/camera.wgsl';
import { Dice } from '../world/dice.wgsl';
import { display, layers } from '../world/display.wgsl';
import { SIZED_LIGHTS } from '../world/features.wgsl';
import { add_to_sum } from '../world/film.wgsl';
import { has_shiny_floor } from '../world/floor.wgsl';
import { HazeRay } from '../world/haze-samples.wgsl';
import { attenuation, has_haze, haze, haze_crossing } from '../world/haze.wgsl';
import { lamps_radiance } from '../world/lamps.wgsl';
import { base_of, surface_at } from '../world/materials.wgsl';
import { camera_hit, FAINTEST, MAX_LEGS, next_hit, point_of } from '../world/rays.wgsl';
import { haze_site, matte_site, scattered_light } from '../world/scattering.wgsl';
import { body_face } from '../world/shapes.wgsl';
import { floor_sheen, sky, sky_light, sky_radiance } from '../world/sky.wgsl';

fn pixel_radiance(pixel: vec2f) -> vec3f {
  let conventional = pixel.x < display.split;
  let mirrored = layers.reflected > 0.0 && !conventional;
  let dice = Dice(vec2u(pixel), this_sample.index);
  var origin = vec3f(0.0);
  var direction = normalize(ray_through(pixel + this_sample.jitter));
  var beam = Beam(0.0, camera.pixel_size);
  var hit = camera_hit(direction);
  var carried = vec3f(1.0);
  var sheen = vec3f(0.0);
  var radiance = vec3f(0.0);

  for (var leg = 0u; ; leg++) {
    if SIZED_LIGHTS && layers.glints > 0.0 && (leg > 0u || display.for_eye != 0u) {
      radiance += carried * lamps_radiance(origin, direction, hit.range, beam, conventional && leg > 0u);
    }

    if has_haze() {
      let crossing = haze_crossing(origin, direction, hit.range);
      let through = attenuation(crossing, hit.range);
      if crossing.end > crossing.start {
        let shift = fract(pixel_noise(pixel) + this_sample.haze_shift);
        let site = haze_site(HazeRay(origin, direction, crossing, shift, beam));
        // The sky's share is taken as even and unshadowed.
        let from_sky = layers.estimated_sky * sky.mean * (1.0 - through);
        radiance += carried * haze.albedo * (scattered_light(site, dice, mirrored) + from_sky);
      }
      carried *= through;
    }
    if hit.id == NOTHING {
      break;
    }

    origin = point_of(hit, origin, direction);
    beam = beam_travel(beam, hit.range);
    let face = body_face(hit.id, origin, direction);
    let surface = surface_at(hit.id, origin, face.normal, direction, beam.width);
    let base = carried * base_of(surface);
    if any(base > vec3f(0.0)) {
      let from_sky = layers.estimated_sky * sky_light(origin, face.normal, hit.id);
      let site = matte_site(origin, face.normal, hit.id, direction, beam);
      radiance += base * (scattered_light(site, dice, mirrored) + from_sky);
    }

    sheen = select(vec3f(0.0), carried * floor_sheen(direction), hit.id == FLOOR && !has_shiny_floor());
    carried *= surface.reflectance;
    direction = reflect(direction, face.normal);
    beam = beam_reflect(beam, face.curvature);
    if leg + 1u == MAX_LEGS || all(carried < vec3f(FAINTEST)) {
      break;
    }
    hit = next_hit(hit.id, origin, direction);
  }
  // A ray that was cut short sees the sky too, which is a better guess than black.
  return radiance + (carried * layers.ambient + sheen * layers.estimated_sky) * sky_radiance(direction);
}

@fragment
fn trace(@builtin(position) position: vec4f) {
  add_to_sum(vec2u(position.xy), pixel_radiance(position.xy));
}
