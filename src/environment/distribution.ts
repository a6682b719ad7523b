// A piecewise-constant distribution for sampling an image's directions. It is mixed with the BSDF's own, which already
// covers even light, so it follows only the luminance above the mean: MIS compensation (Karlík et al. 2019).

import { blurred } from './levels.ts';
import { luminance, type Panorama, resampled, solidAngle } from './panorama.ts';

/** The bands are even in y, so all cells have the same solid angle. */
const [COLUMNS, BANDS] = [256, 128];
/** The rest of the rays are left to find the light that surfaces scatter. */
const MOST_SHARE = 0.6;

export interface Distribution {
  width: number;
  height: number;
  /** Four numbers a texel, as `environment_distribution` in shaders/lights/environment.wesl describes them. */
  table: Float32Array<ArrayBuffer>;
  /** The share of rays that should use it, under the whole image and under its upper half. */
  shares: [number, number];
}

const total = (weights: number[]): number => weights.reduce((sum, weight) => sum + weight);

/**
 * The inverse CDF of these weights at `COLUMNS` evenly spaced points, which spares the shader a search. The
 * probabilities are those of that table, not of the weights, so sampling by it has no bias.
 */
function tabulate(weights: number[]): { indices: number[]; probabilities: number[] } {
  const step = total(weights) / COLUMNS;
  const probabilities = weights.map(() => 0);
  let [index, sum] = [0, weights[0]];
  const indices = Array.from({ length: COLUMNS }, (_, entry) => {
    while (sum < (entry + 0.5) * step) sum += weights[++index];
    probabilities[index] += 1 / COLUMNS;
    return index;
  });
  return { indices, probabilities };
}

/** Each cell's mean luminance. It is blurred, as a scattered ray sees it, or a lamp's rim would make fireflies. */
function cellsOf(image: Panorama): number[][] {
  const fine = resampled(blurred(resampled(image, COLUMNS, BANDS)), COLUMNS, 6 * BANDS);
  const bands = Array.from({ length: BANDS }, () => ({ size: 0, sums: Array<number>(COLUMNS).fill(0) }));
  for (let y = 0; y < fine.height; y++) {
    const band = bands[Math.floor(BANDS * (0.5 - 0.5 * Math.cos((Math.PI * (y + 0.5)) / fine.height)))];
    const size = solidAngle(fine, y);
    band.size += size;
    for (let x = 0; x < COLUMNS; x++) band.sums[x] += size * luminance(fine.data, 4 * (y * COLUMNS + x));
  }
  return bands.map(({ size, sums }) => sums.map((sum) => sum / size));
}

export function distributionOf(image: Panorama): Distribution {
  const cells = cellsOf(image);
  const meanOf = (bands: number[][]): number => total(bands.map(total)) / (bands.length * COLUMNS);
  // Each half has its own mean, or an even sky over dark ground would count as a bright patch.
  const [upper, lower] = [meanOf(cells.slice(0, BANDS / 2)), meanOf(cells.slice(BANDS / 2))];
  // So that no band's weights are all zero.
  const least = 1e-3 * (upper + lower) || 1e-30;
  const excess = cells.map((band, y) => band.map((level) => Math.max(level - (y < BANDS / 2 ? upper : lower), least)));
  const shareOf = (bands: number): number =>
    Math.min(meanOf(excess.slice(0, bands)) / (meanOf(cells.slice(0, bands)) + least), MOST_SHARE);

  const marginals = [BANDS, BANDS / 2].map((bands) => tabulate(excess.slice(0, bands).map(total)));
  const table = new Float32Array(4 * COLUMNS * (BANDS + 2));
  const cellSize = (4 * Math.PI) / (COLUMNS * BANDS);
  [...excess.map(tabulate), ...marginals].forEach(({ indices, probabilities }, y) => {
    const [whole, above] = marginals.map((marginal) => (marginal.probabilities[y] ?? 0) / cellSize);
    indices.forEach((index, x) => {
      const probability = probabilities[x] ?? 0;
      table.set([index, whole * probability, above * probability], 4 * (y * COLUMNS + x));
    });
  });
  return { width: COLUMNS, height: BANDS + 2, table, shares: [shareOf(BANDS), shareOf(BANDS / 2)] };
}
