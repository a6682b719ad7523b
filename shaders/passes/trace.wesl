// The trace pass adds one sample of the exact light to each pixel.

import package::film::film::add_to_sum;
import package::integrator::radiance::exact_radiance;

@fragment
fn trace(@builtin(position) position: vec4f) {
  add_to_sum(vec2u(position.xy), exact_radiance(position.xy));
}
