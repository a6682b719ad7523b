// The bounce pass adds one sample of the indirect light to each pixel, and writes the denoiser's normal and route.

import package::film::display::display;
import package::film::indirect::add_indirect;
import package::integrator::radiance::indirect_radiance;
import package::integrator::sampler::hash;
import package::optics::vector::largest;

@fragment
fn bounce(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let indirect = indirect_radiance(position.xy);
  let excess = max(largest(indirect.radiance) / display.bounce_ceiling, 1.0);
  add_indirect(vec2u(position.xy), indirect.radiance / excess, indirect.guide.albedo);
  return vec4f(0.5 + 0.5 * indirect.guide.normal, f32(hash(indirect.guide.route) & 255u) / 255.0);
}
