// The upscale pass fills the canvas with a picture that was traced smaller.

import package::film::gbuffer::preview;
import package::scene::floor_map::bilinear;

@group(0) @binding(19) var picture: texture_2d<f32>;

@fragment
fn upscale(@builtin(position) position: vec4f) -> @location(0) vec4f {
  // The rest of the texture holds older pictures.
  let place = min(position.xy / preview.upscale, ceil(preview.size) - 0.5);
  return textureSampleLevel(picture, bilinear, place / vec2f(textureDimensions(picture)), 0.0);
}
