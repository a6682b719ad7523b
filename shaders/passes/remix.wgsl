// The remix pass is the develop pass for a picture with bounces: it adds their smoothed light.

import { divisor_at } from '../world/bounced.wgsl';
import { display, displayed, dithered } from '../world/display.wgsl';
import { mean_at } from '../world/film.wgsl';

@group(0) @binding(26) var filtered: texture_2d<f32>;

@fragment
fn remix(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(position.xy);
  let smoothed = textureLoad(filtered, pixel, 0).rgb * divisor_at(pixel) / display.exposure;
  return dithered(displayed(mean_at(pixel) + smoothed), position.xy);
}
