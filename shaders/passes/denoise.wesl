// The denoise pass: one level of an a-trous filter (Dammertz et al. 2010) over the indirect light. It
// mixes only pixels that show the same surface by the same route, and whose difference may be noise. So it
// fades by itself as samples gather.

import package::film::a_trous::{filtered, level, neighbour_offset, neighbour_weight};
import package::optics::vector::largest;
import package::scene::camera::camera;

@group(0) @binding(25) var guide: texture_2d<f32>;

// A difference of this many standard errors halves a neighbour's weight.
const TOLERATED = 5.0;

@fragment
fn denoise(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(position.xy);
  let last = vec2i(ceil(camera.size)) - 1;
  let surface = textureLoad(guide, pixel, 0);
  let center = textureLoad(filtered, pixel, 0);
  var light = center.rgb;
  var variance = center.a * center.a;
  var weights = 1.0;
  for (var n = 0; n < 8; n++) {
    let offset = neighbour_offset(n);
    let other = clamp(pixel + offset * i32(level.step), vec2i(0), last);
    let other_surface = textureLoad(guide, other, 0);
    let neighbour = textureLoad(filtered, other, 0);
    let turn = surface.xyz - other_surface.xyz;
    let alike = saturate(1.0 - 5.0 * dot(turn, turn)) * f32(surface.a == other_surface.a);
    let difference = largest(neighbour.rgb) - largest(center.rgb);
    let noise = TOLERATED * TOLERATED * (center.a * center.a + neighbour.a * neighbour.a) + 1e-10;
    let weight = neighbour_weight(offset) * alike * noise / (noise + difference * difference);
    light += weight * neighbour.rgb;
    variance += weight * weight * neighbour.a * neighbour.a;
    weights += weight;
  }
  return vec4f(light, sqrt(variance)) / weights;
}
