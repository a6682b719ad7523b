// The modulate pass ends a picture with bounces. It multiplies the denoised light by the albedo again, adds the
// single-scattered light, and tone maps the sum.

import package::film::display::{display, dithered, tone_mapped};
import package::film::film::mean_at;
import package::film::indirect::modulation_at;

@group(0) @binding(26) var filtered: texture_2d<f32>;

@fragment
fn modulate(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(position.xy);
  let indirect = textureLoad(filtered, pixel, 0).rgb * modulation_at(pixel) / display.exposure;
  return dithered(tone_mapped(mean_at(pixel) + indirect), position.xy);
}
