// The develop pass: the mean of the samples, exposed, tone mapped and dithered.

import { pixel_noise } from '../optics/vector.wgsl';
import { this_sample } from '../world/camera.wgsl';
import { displayed } from '../world/display.wgsl';
import { sum_at } from '../world/film.wgsl';

@fragment
fn develop(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let mean = sum_at(vec2u(position.xy)) / f32(this_sample.index + 1u);
  return vec4f(displayed(mean) + (pixel_noise(position.xy) - 0.5) / 255.0, 1.0);
}
