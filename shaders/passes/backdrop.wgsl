// The backdrop pass stands in for the trace pass in the rows above all bodies, haze and floor.

import { Crossing } from '../optics/medium.wgsl';
import { display, layers } from '../world/display.wgsl';
import { SIZED_LIGHTS } from '../world/features.wgsl';
import { add_to_sum } from '../world/film.wgsl';
import { lamps_radiance } from '../world/lamps.wgsl';
import { camera_ray } from '../world/rays.wgsl';
import { FAR } from '../world/scale.wgsl';
import { sky_radiance } from '../world/sky.wgsl';

@fragment
fn backdrop(@builtin(position) position: vec4f) {
  let ray = camera_ray(position.xy);
  var radiance = layers.ambient * sky_radiance(ray.direction);
  if SIZED_LIGHTS && layers.glints > 0.0 && display.for_eye != 0u {
    radiance += lamps_radiance(ray, FAR, Crossing(), false);
  }
  add_to_sum(vec2u(position.xy), radiance);
}
