// Textbook formulas, written apart from the renderer's rearranged ones.

import { length, multiply, subtract } from '../../src/optics/vector.ts';

/** The mean of the squared s and p amplitudes, in complex arithmetic. */
export function complexFresnel(cosine, eta, kappa) {
  const index2 = [eta * eta - kappa * kappa, 2 * eta * kappa];
  const under = [index2[0] - (1 - cosine * cosine), index2[1]];
  const [size, angle] = [Math.sqrt(Math.hypot(...under)), Math.atan2(under[1], under[0]) / 2];
  const w = [size * Math.cos(angle), size * Math.sin(angle)];
  const squared = ([x, y]) => ((x - w[0]) ** 2 + (y - w[1]) ** 2) / ((x + w[0]) ** 2 + (y + w[1]) ** 2);
  return (squared([cosine, 0]) + squared([index2[0] * cosine, index2[1] * cosine])) / 2;
}

/** The density profile as docs/scene-format.md defines it. */
export function hazeDensity({ center, radius, axes, top }, point) {
  const r = length(multiply(subtract(point, center), axes));
  return Math.max(1 - (r * r - radius * radius) / ((radius + top) ** 2 - radius * radius), 0) ** 3;
}

/** Smith's Λ from its definition: the area of the facets that face away, over that of the mean surface. */
function shadowingByIntegral(cosine, sigma) {
  const cotangent = cosine / Math.sqrt(1 - cosine * cosine);
  let sum = 0;
  for (let step = 0.5; step < 400; step++) {
    const slope = cotangent + (5 * sigma * step) / 400;
    sum += (slope - cotangent) * Math.exp(-((slope / sigma) ** 2));
  }
  return Number.isFinite(cotangent) ? (sum * 5) / (400 * Math.sqrt(Math.PI) * cotangent) : 0;
}

/** A sea's radiance towards the eye for unit irradiance across the beam (Cox and Munk 1954). `slope` is in degrees. */
export function coxMunk(normal, toEye, toLight, slope, ior) {
  const dot = (a, b) => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
  const sum = toEye.map((value, axis) => value + toLight[axis]);
  const facet = sum.map((value) => value / Math.hypot(...sum));
  const [sigma, tilt] = [Math.tan((slope * Math.PI) / 180), Math.acos(Math.min(dot(facet, normal), 1))];
  const density = Math.exp(-((Math.tan(tilt) / sigma) ** 2)) / (Math.PI * sigma * sigma);
  const shadowing =
    1 + shadowingByIntegral(dot(toEye, normal), sigma) + shadowingByIntegral(dot(toLight, normal), sigma);
  return (
    (complexFresnel(dot(facet, toEye), ior, 0) * density) / (4 * dot(toEye, normal) * Math.cos(tilt) ** 4 * shadowing)
  );
}

/** One face's amplitudes for the two polarisations, by Fresnel's sine and tangent laws, and the angle of refraction. */
function faceAmplitudes(cosine, ior) {
  const i = Math.acos(Math.min(cosine, 1 - 1e-12));
  const t = Math.asin(Math.sin(i) / ior);
  return [[Math.sin(i - t) / Math.sin(i + t), Math.tan(i - t) / Math.tan(i + t)], t];
}

/** What a film reflects where its faces do not interfere, as the sum of the reflections between them. */
export function thickFilm(cosine, ior) {
  const series = (r) => r + ((1 - r) ** 2 * r) / (1 - r * r);
  return faceAmplitudes(cosine, ior)[0].reduce((sum, amplitude) => sum + series(amplitude ** 2) / 2, 0);
}

/** Airy's reflectance of a film, for one wavelength. */
export function airy(cosine, ior, thickness, wavelength) {
  const [amplitudes, t] = faceAmplitudes(cosine, ior);
  const sine2 = Math.sin((2 * Math.PI * ior * thickness * Math.cos(t)) / wavelength) ** 2;
  const finesse = (a) => (4 * a * a) / (1 - a * a) ** 2;
  return amplitudes.reduce((sum, a) => sum + (finesse(a) * sine2) / (1 + finesse(a) * sine2) / 2, 0);
}
