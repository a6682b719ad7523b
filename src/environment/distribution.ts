// A piecewise-constant distribution for sampling an image's directions. It is mixed with the BSDF's own, which already
// covers even light, so it follows only the luminance above the mean: MIS compensation (Karlík et al. 2019).

import { blurred } from './levels.ts';
import { luminance, type Panorama, resampled, solidAngle } from './panorama.ts';

/** Powers of two. The bands are even in y, so all cells have the same solid angle. */
const [COLUMNS, BANDS] = [128, 64];
/** The rest of the rays are left to find the light that surfaces scatter. */
const MOST_SHARE = 0.6;

export interface Distribution {
  width: number;
  height: number;
  /** In rows of `width` numbers, each from 0 to 1: a conditional CDF for each band from +y down, then the marginal. */
  cdfs: Float32Array<ArrayBuffer>;
  /** The share of rays that should use it, under the whole image and under its upper half. */
  shares: [number, number];
}

const total = (weights: number[]): number => weights.reduce((sum, weight) => sum + weight);

function cumulative(weights: number[]): number[] {
  const sums = [0];
  for (const weight of weights) sums.push(sums[sums.length - 1] + weight);
  return sums.map((sum) => sum / sums[weights.length]);
}

/** Each cell's mean luminance. It is blurred, as a scattered ray sees it, or a lamp's rim would make fireflies. */
function cellsOf(image: Panorama): number[][] {
  const fine = resampled(blurred(resampled(image, COLUMNS, BANDS)), COLUMNS, 8 * BANDS);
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
  // Keeps every CDF rising, in f32 too.
  const least = 1e-3 * (upper + lower) || 1e-30;
  const excess = cells.map((band, y) => band.map((level) => Math.max(level - (y < BANDS / 2 ? upper : lower), least)));
  const shareOf = (bands: number): number =>
    Math.min(meanOf(excess.slice(0, bands)) / (meanOf(cells.slice(0, bands)) + least), MOST_SHARE);

  const [width, height] = [COLUMNS + 1, BANDS + 1];
  const cdfs = new Float32Array(width * height);
  for (const [y, row] of [...excess, excess.map(total)].entries()) cdfs.set(cumulative(row), y * width);
  return { width, height, cdfs, shares: [shareOf(BANDS), shareOf(BANDS / 2)] };
}
