// The defocus pass blurs each pixel over the gaps between its points of the lens. With one sample that is the whole
// lens, which gives a preview its depth of field. With many it only takes out the grain. It is an a-trous filter.

import package::film::a_trous::{level, neighbour_offset, neighbour_weight};
import package::film::defocus::defocus_radii;
import package::film::display::exposed_radiance;
import package::film::film::pixel_index;
import package::film::radiance::radiance_at;
import package::scene::camera::{camera, this_sample};

// The output of the level before: the exposed radiance, and the radius to blur it by.
@group(0) @binding(61) var less_defocused: texture_2d<f32>;

// The levels up to a step of this many radii blur about as much as a disc does.
const STEP_PER_RADIUS = 0.61;

@fragment
fn defocus(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let pixel = vec2u(position.xy);
  if level.is_first != 0u {
    let radius = min(defocus_radii[pixel_index(pixel)], 1e4) * this_sample.lens_spacing;
    return vec4f(exposed_radiance(radiance_at(pixel)), radius);
  }
  let own = textureLoad(less_defocused, pixel, 0);
  var change = vec3f(0.0);
  for (var n = 0; n < 8; n++) {
    let offset = neighbour_offset(n);
    let place = clamp(vec2i(pixel) + offset * i32(level.step), vec2i(0), vec2i(ceil(camera.size)) - 1);
    let other = textureLoad(less_defocused, place, 0);
    // Two pixels mix only as far as the sharper allows, so nothing that is in focus bleeds.
    let share = saturate(1.0 + log2(STEP_PER_RADIUS * min(own.a, other.a) / f32(level.step) + 1e-6));
    change += 0.25 * neighbour_weight(offset) * share * (other.rgb - own.rgb);
  }
  return vec4f(own.rgb + change, own.a);
}
