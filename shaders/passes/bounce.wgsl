// The bounce pass: a path tracer for the light that is scattered more than once, and for the sky's. At every
// event it adds the direct and the mirrored light in closed form, so it never counts a light that it hits.
// The first event's is the trace pass's.

import { Beam } from '../optics/emission.wgsl';
import { largest } from '../optics/vector.wgsl';
import { CAMERA } from '../world/bodies.wgsl';
import { add_bounced } from '../world/bounced.wgsl';
import { this_sample } from '../world/camera.wgsl';
import { chosen_light } from '../world/chosen-light.wgsl';
import { Dice, hashed, roll, roll_evenly } from '../world/dice.wgsl';
import { display, layers } from '../world/display.wgsl';
import { Event, follow, Journey, scattered_direction, total_of } from '../world/events.wgsl';
import { SIZED_LIGHTS } from '../world/features.wgsl';
import { camera_ray, next_hit, Ray } from '../world/rays.wgsl';
import { sky } from '../world/sky.wgsl';

// A path that carries less than this goes on only by chance, and then carries this.
const ROULETTE = 0.1;
// After a scattering, a caustic or a pattern is averaged over this share of the way.
const SCATTERED_SPREAD = 0.02;

// Goes on from an event to the next.
fn onwards(event: Event, dice: Dice, bounce: u32, sees_lamps: bool) -> Journey {
  var way = roll(dice, 4u * bounce);
  if bounce == 1u {
    way = roll_evenly(dice, 0u);
  }
  let luck = roll(dice, 4u * bounce + 1u);
  let survival = select(saturate(largest(event.ray.carried) / ROULETTE), 1.0, bounce == 1u);
  let carried = select(vec3f(0.0), event.ray.carried / (survival + 1e-30), luck.y < survival);
  let ray = Ray(event.ray.origin, scattered_direction(event, way.xy), Beam(0.0, SCATTERED_SPREAD), carried);
  return follow(ray, next_hit(event.body, ray.origin, ray.direction), vec3f(way.zw, luck.x), sees_lamps);
}

fn is_alive(event: Event) -> bool {
  return total_of(event.ray.carried) > 0.0;
}

fn bounced_radiance(first: Event, dice: Dice, conventional: bool) -> vec3f {
  if !is_alive(first) {
    return vec3f(0.0);
  }
  var event = first;
  var radiance = vec3f(0.0);
  for (var bounce = 1u; bounce <= display.bounces; bounce++) {
    let journey = onwards(event, dice, bounce, conventional);
    event = journey.chosen;
    radiance += journey.unscattered;
    if !is_alive(event) {
      break;
    }
    var on_light = vec3f(0.0);
    if SIZED_LIGHTS {
      on_light = roll(dice, 4u * bounce + 3u).xyz;
    }
    radiance += event.ray.carried * chosen_light(event, roll(dice, 4u * bounce + 2u), on_light, !conventional);
  }
  // The last event has had its lights, but not its sky.
  if is_alive(event) && (conventional || layers.ambient * largest(sky.mean) > 0.0) {
    radiance += onwards(event, dice, display.bounces + 1u, conventional).unscattered;
  }
  return radiance;
}

// Returns the guide for smoothing: the normal and route of what the pixel mostly shows.
@fragment
fn bounce(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let dice = Dice(vec2u(position.xy), this_sample.index);
  let sight = camera_ray(position.xy);
  let seen = follow(sight, next_hit(CAMERA, sight.origin, sight.direction), roll(dice, 0u).yxz, false);
  let radiance = bounced_radiance(seen.chosen, dice, position.x < display.split);
  let excess = max(largest(radiance) / display.bounce_ceiling, 1.0);
  add_bounced(dice.pixel, radiance / excess, seen.albedo);
  return vec4f(0.5 + 0.5 * seen.strongest.normal, f32(hashed(seen.strongest.route) & 255u) / 255.0);
}
