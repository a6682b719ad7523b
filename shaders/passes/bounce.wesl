// The bounce pass adds one sample of the indirect light to each pixel, and writes the denoiser's normal and route.

import package::film::display::{display, kinds_at};
import package::film::indirect::add_indirect;
import package::integrator::guide::route_label;
import package::integrator::radiance::indirect_radiance;
import package::scene::limits::BRIGHTEST;

@fragment
fn bounce(@builtin(position) position: vec4f) -> @location(0) vec4f {
  // The sky's bounced light has no place in a preview's view, so it is traced even where the trace leaves the sky out.
  let indirect = indirect_radiance(position.xy, kinds_at(position.xy) | display.bounced_kinds, display.bounces);
  add_indirect(vec2u(position.xy), min(indirect.radiance, vec3f(BRIGHTEST)), indirect.guide.albedo);
  return vec4f(0.5 + 0.5 * indirect.guide.normal, route_label(indirect.guide) / 255.0);
}
