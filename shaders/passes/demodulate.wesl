// The demodulate pass divides the indirect light by the albedo, ready for denoising. The result is exposed,
// to fit f16.

import package::film::display::display;
import package::film::film::pixel_index;
import package::film::indirect::{indirect_statistics, indirect_sum_at, modulation_at};
import package::optics::vector::largest;
import package::scene::camera::this_sample;

// Fewer samples than this give no useful variance, so all differences are then taken for noise.
const MIN_SAMPLES_FOR_VARIANCE = 12.0;

// The result's alpha is the light's standard error.
@fragment
fn demodulate(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(position.xy);
  let samples = f32(this_sample.index + 1u);
  let mean = indirect_sum_at(pixel) / samples * display.exposure;
  let mean_square = indirect_statistics[pixel_index(pixel)].squares / samples;
  let variance = abs(mean_square - largest(mean) * largest(mean)) / samples;
  let modulation = modulation_at(pixel);
  let error = select(sqrt(variance) / largest(modulation), 1e4, samples < MIN_SAMPLES_FOR_VARIANCE);
  return min(vec4f(mean / modulation, error), vec4f(1e4));
}
