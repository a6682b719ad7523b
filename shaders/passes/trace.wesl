// The trace pass adds one sample of the single-scattered light to each pixel.

import package::film::display::kinds_at;
import package::film::film::add_to_sum;
import package::integrator::radiance::single_scattered_radiance;

@fragment
fn trace(@builtin(position) position: vec4f) {
  add_to_sum(vec2u(position.xy), single_scattered_radiance(position.xy, kinds_at(position.xy)));
}
