// The upsample pass ends a preview. It multiplies the enlarged light by the G-buffer's albedo, adds the G-buffer's own
// radiance, and tone maps the sum.

import package::film::display::{display_color, dithered};
import package::film::gbuffer::{gbuffer_at, preview};
import package::film::upsampling::upsampled_light;
import package::integrator::guide::LEAST_ALBEDO;

@fragment
fn upsample(@builtin(position) position: vec4f) -> @location(0) vec4f {
  let in_gbuffer = vec2u(min(position.xy, preview.size - 0.01) * preview.gbuffer_scale);
  let seen = gbuffer_at(in_gbuffer.y * preview.gbuffer_row_length + in_gbuffer.x);
  let exposed = seen.exposed + (seen.albedo + LEAST_ALBEDO) * upsampled_light(position.xy, seen.route);
  return dithered(display_color(exposed), position.xy);
}
