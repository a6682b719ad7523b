// A piecewise-constant distribution over an image's directions, in proportion to luminance (pbrt, 4th ed., §12.5.2).

import { luminance, type Panorama, resampled, solidAngle } from './panorama.ts';

const CELLS = { width: 128, height: 64 };
/** Every cell gets this share of the mean luminance besides its own, so that no direction has a pdf of zero. */
const FLOOR = 0.05;

/**
 * Cumulative distributions, each from 0 to 1, in rows of `width` numbers. Row y is that of the cells within row y of
 * the image, and the last row starts with that of the rows themselves.
 */
export interface Distribution {
  width: number;
  height: number;
  cdfs: Float32Array<ArrayBuffer>;
}

const total = (weights: number[]): number => weights.reduce((sum, weight) => sum + weight);

function cumulative(weights: number[]): number[] {
  const sums = [0];
  for (const weight of weights) sums.push(sums[sums.length - 1] + weight);
  return sums.map((sum) => sum / sums[weights.length]);
}

export function distributionOf(image: Panorama): Distribution {
  const cells = resampled(image, CELLS.width, CELLS.height);
  const levels = Array.from({ length: cells.height }, (_, y) =>
    Array.from({ length: cells.width }, (_, x) => luminance(cells.data, 4 * (y * cells.width + x))),
  );
  const fluxOf = (row: number[], y: number): number => total(row) * solidAngle(cells, y);
  const floor = (FLOOR * total(levels.map(fluxOf))) / (4 * Math.PI) || 1;
  const weights = levels.map((row) => row.map((level) => level + floor));
  const [width, height] = [cells.width + 1, cells.height + 1];
  const cdfs = new Float32Array(width * height);
  for (const [y, row] of [...weights, weights.map(fluxOf)].entries()) cdfs.set(cumulative(row), y * width);
  return { width, height, cdfs };
}
