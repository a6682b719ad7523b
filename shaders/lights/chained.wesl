// The light that has had two or more specular events. It has no closed form, so it is read from a photon map
// (Jensen 1996), which passes/photons.wesl fills.

import package::lights::charts::{ChartPoint, charts, is_charted, texel_index};

// The flux in each texel of the charts, as a share of all that was emitted.
@group(0) @binding(33) var<storage> photon_flux: array<vec4f>;

// The irradiance on a surface, or the radiance of the haze.
fn chained_light(at: ChartPoint) -> vec3f {
  if !is_charted(at) {
    return vec3f(0.0);
  }
  let low = vec2u(at.texel - 0.5);
  let high = min(low + 1u, charts[at.chart].size - 1u);
  let t = fract(at.texel - 0.5);
  let rows = vec2u(texel_index(at.chart, vec2u(0u, low.y)), texel_index(at.chart, vec2u(0u, high.y)));
  let first = mix(photon_flux[rows.x + low.x].rgb, photon_flux[rows.x + high.x].rgb, t.x);
  let second = mix(photon_flux[rows.y + low.x].rgb, photon_flux[rows.y + high.x].rgb, t.x);
  return mix(first, second, t.y) * (charts[at.chart].scale * at.fineness);
}
