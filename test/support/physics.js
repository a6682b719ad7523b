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
