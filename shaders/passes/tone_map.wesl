// The tone-map pass: the mean of the samples, exposed, tone mapped and dithered.

import package::film::display::{dithered, tone_mapped};
import package::film::radiance::radiance_at;

@fragment
fn tone_map(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return dithered(tone_mapped(radiance_at(vec2u(position.xy))), position.xy);
}
