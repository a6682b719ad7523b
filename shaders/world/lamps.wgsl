// The lights with a size, as rays see them. The glints pass draws the rest of their images.

import { resolved_share } from '../optics/emission.wgsl';
import { Crossing } from '../optics/medium.wgsl';
import { ALHAZEN_TINY } from '../optics/solver.wgsl';
import { largest } from '../optics/vector.wgsl';
import { census } from './bodies.wgsl';
import { display } from './display.wgsl';
import { attenuation } from './haze.wgsl';
import { cone_share, image_radius, is_distant, lamp_radiance, lights } from './lights.wgsl';
import { Ray } from './rays.wgsl';
import { FAR } from './scale.wgsl';

// A lamp is so far beyond white that a pixel which it barely touches would be white too, and its
// outline jagged. So for the eye it fades over two pixels, evenly after tone mapping.
fn outline_share(radiance: vec3f, pixels_inside: f32) -> f32 {
  let t = saturate(0.75 + 0.5 * pixels_inside);
  let exposed = min(largest(radiance), 1e9 / display.exposure) * display.exposure;
  return select(t * min(0.25 * t / ((1.0 - t) * exposed + 1e-12), 1.0), 1.0, t == 1.0);
}

// `rays_only` is for a conventional ray tracer, which has no other way to draw them.
fn lamps_radiance(ray: Ray, range: f32, crossing: Crossing, rays_only: bool) -> vec3f {
  let direction = ray.direction;
  var radiance = vec3f(0.0);
  for (var index = 0u; index < census.lights; index++) {
    let light = lights[index];
    let offset = light.source.xyz - light.source.w * ray.origin;
    let along = dot(offset, direction);
    let reach = select(along, FAR, is_distant(light));
    let size = image_radius(light, ray.beam, along);
    let inside = 1.0 - length(offset - along * direction) / (light.radius + ALHAZEN_TINY);
    if along > 0.0 && reach <= range && inside > -1.0 {
      let share = select(resolved_share(size), 1.0, rays_only) * cone_share(light, direction);
      let seen = lamp_radiance(light) * share * attenuation(crossing, reach);
      radiance += seen * select(f32(inside > 0.0), outline_share(seen, inside * size), display.for_eye != 0u);
    }
  }
  return ray.carried * radiance;
}
