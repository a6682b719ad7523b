// A sea's glitter: Beckmann's microfacet BRDF with Smith's shadowing, which is the model of Cox and Munk (1954).
// Symbols as in docs/mathematics.md. Twin of shaders/optics/glitter.wesl.

/** Smith's Λ for Gaussian slopes of RMS `sigma`, by the rational fit of Walter et al. (2007). */
function smithLambda(cosTheta: number, sigma: number): number {
  const a = Math.min(cosTheta / (sigma * Math.sqrt(1 - cosTheta * cosTheta)), 1.6);
  return Math.max((1 - 1.259 * a + 0.396 * a * a) / (3.535 * a + 2.181 * a * a), 0);
}

/** The density of a facet's slope. The two entries of `sigma2` are twice the variance along each axis. */
export const slopeDensity = ([x, y]: number[], sigma2: number[]): number =>
  Math.exp(-(x * x) / sigma2[0] - (y * y) / sigma2[1]) / (Math.PI * Math.sqrt(sigma2[0] * sigma2[1]));

/**
 * Radiance for unit irradiance across the beam and unit reflectance. The cosines are from the mean normal: to the
 * viewer, to the light, and to the facet that mirrors one into the other, whose slope has this `density`.
 */
export function glitterRadiance(
  density: number,
  cosView: number,
  cosLight: number,
  cosFacet: number,
  sigma: number,
): number {
  const shadowing = 1 + smithLambda(cosView, sigma) + smithLambda(cosLight, sigma);
  return density / (4 * cosView * shadowing * cosFacet ** 4);
}
