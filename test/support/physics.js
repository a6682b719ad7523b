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
