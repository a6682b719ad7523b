// The develop pass: the mean of the samples, exposed, tone mapped and dithered.

import { displayed, dithered } from '../world/display.wgsl';
import { mean_at } from '../world/film.wgsl';

@fragment
fn develop(@builtin(position) position: vec4f) -> @location(0) vec4f {
  return dithered(displayed(mean_at(vec2u(position.xy))), position.xy);
}
