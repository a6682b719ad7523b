// A sea's glitter: Beckmann's microfacet BRDF with Smith's shadowing, which is the model of Cox and Munk (1954).
// Symbols as in docs/mathematics.md. Twin: src/optics/glitter.ts.

import package::optics::vector::PI;

// Smith's Lambda for Gaussian slopes of RMS `sigma`, by the rational fit of Walter et al. (2007): WGSL has no erf.
fn smith_lambda(cos_theta: f32, sigma: f32) -> f32 {
  let a = min(cos_theta / (sigma * sqrt(abs(1.0 - cos_theta * cos_theta)) + 1e-12), 1.6);
  return max((1.0 - 1.259 * a + 0.396 * a * a) / (3.535 * a + 2.181 * a * a + 1e-12), 0.0);
}

// The density of a facet's slope. The two entries of `sigma2` are twice the variance along each axis.
fn slope_density(slope: vec2f, sigma2: vec2f) -> f32 {
  let exponent = dot(slope * slope, 1.0 / sigma2);
  return select(0.0, exp(-min(exponent, 60.0)) / (PI * sqrt(sigma2.x) * sqrt(sigma2.y)), exponent < 60.0);
}

// Radiance for unit irradiance across the beam and unit reflectance. The cosines are from the mean normal: to the
// viewer, to the light, and to the facet that mirrors one into the other, whose slope has this `density`.
fn glitter_radiance(density: f32, cos_view: f32, cos_light: f32, cos_facet: f32, sigma: f32) -> f32 {
  let shadowing = 1.0 + smith_lambda(cos_view, sigma) + smith_lambda(cos_light, sigma);
  let cos2_facet = cos_facet * cos_facet;
  return density / (4.0 * cos_view * shadowing * cos2_facet * cos2_facet + 1e-20);
}
