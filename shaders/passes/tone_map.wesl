// The tone-map pass: the mean of the samples, exposed, tone mapped and dithered.

import package::film::defocus::bokeh_sum_at;
import package::film::display::{display_color, dithered, exposed_radiance};
import package::film::radiance::radiance_at;
import package::scene::camera::this_sample;

// The output of the defocus pass.
@if(LENS) @group(0) @binding(61) var defocused: texture_2d<f32>;

fn exposed_at(pixel: vec2u) -> vec3f {
  @if(LENS) {
    return textureLoad(defocused, pixel, 0).rgb + exposed_radiance(bokeh_sum_at(pixel) / this_sample.bokeh_samples);
  }
  @else return exposed_radiance(radiance_at(pixel));
}

@fragment
fn tone_map(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return dithered(display_color(exposed_at(vec2u(position.xy))), position.xy);
}
