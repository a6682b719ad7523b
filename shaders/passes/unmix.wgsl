// The unmix pass divides the bounced light by the albedo, ready for smoothing. It is exposed, to fit f16.

import { largest } from '../optics/vector.wgsl';
import { bounced_at, divisor_at, gathered } from '../world/bounced.wgsl';
import { this_sample } from '../world/camera.wgsl';
import { display } from '../world/display.wgsl';
import { pixel_index } from '../world/film.wgsl';

// With fewer samples than this, their spread says little of the noise, and all of it is taken for noise.
const TELLING = 12.0;

// Alpha is the standard error.
@fragment
fn unmix(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(position.xy);
  let samples = f32(this_sample.index + 1u);
  let mean = bounced_at(pixel) / samples * display.exposure;
  let variance = abs(gathered[pixel_index(pixel)].squares / samples - largest(mean) * largest(mean)) / samples;
  let divisor = divisor_at(pixel);
  let error = select(sqrt(variance) / largest(divisor), 1e4, samples < TELLING);
  return min(vec4f(mean / divisor, error), vec4f(1e4));
}
