// The radiance of the samples so far, as the picture shows it.

import package::film::a_trous::filtered;
import package::film::display::display;
import package::film::film::mean_at;
import package::film::indirect::modulation_at;

fn radiance_at(pixel: vec2u) -> vec3f {
  var radiance = mean_at(pixel);
  // The denoised light is multiplied by its albedo again.
  @if(BOUNCES) radiance += textureLoad(filtered, pixel, 0).rgb * modulation_at(pixel) / display.exposure;
  return radiance;
}
