// The radiance of the samples so far, as the picture shows it.

import package::film::a_trous::filtered;
import package::film::display::display;
import package::film::film::mean_at;
import package::film::indirect::modulation_at;

// The indirect light, which was denoised without its albedo.
fn denoised_at(pixel: vec2u) -> vec3f {
  return textureLoad(filtered, pixel, 0).rgb * modulation_at(pixel) / display.exposure;
}

fn radiance_at(pixel: vec2u) -> vec3f {
  @if(BOUNCES) return mean_at(pixel) + denoised_at(pixel);
  @else return mean_at(pixel);
}
