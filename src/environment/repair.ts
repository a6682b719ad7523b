// Replaces the values that no radiance can have.

import type { Panorama } from './panorama.ts';

/** Keeps sums of texels, and their products in the shaders, within the range of f32. */
const BRIGHTEST = 1e12;
const HALF_MAX = 65504;

/** One channel's values in the 8 texels around a place in `data`, but for negative ones and NaNs. */
function around({ width, data }: Panorama, at: number): number[] {
  const values: number[] = [];
  for (let row = -1; row <= 1; row++) {
    for (let column = -1; column <= 1; column++) {
      const value = data[at + 4 * (row * width + column)];
      if ((row !== 0 || column !== 0) && value >= 0) values.push(value);
    }
  }
  return values;
}

/**
 * In place. A negative value or a NaN takes that of its darkest neighbour: sharp resizing leaves negative values around
 * each lamp, and zeros there would show as a black outline.
 *
 * +∞ is a light that overflowed a half float, so it takes the largest half, or its brightest neighbour if that is
 * more. Among full floats that holds only for a patch of them, since a lone one is a renderer's division by zero.
 */
export function repair(image: Panorama, isHalf: boolean, warn: (message: string) => void): void {
  const { data } = image;
  let [overflowed, lastTexel] = [0, -1];
  for (let at = 0; at < data.length; at++) {
    let value = data[at];
    if (value >= 0 && value <= BRIGHTEST) continue;
    if (value === Number.POSITIVE_INFINITY) {
      value = Math.max(isHalf ? HALF_MAX : 0, ...around(image, at).map((v) => (Number.isFinite(v) ? v : HALF_MAX)));
      if (at >> 2 !== lastTexel) overflowed++;
      lastTexel = at >> 2;
    } else if (!(value >= 0)) {
      const darkest = Math.min(...around(image, at));
      value = Number.isFinite(darkest) ? darkest : 0;
    }
    data[at] = Math.min(value, BRIGHTEST);
  }
  if (overflowed === 0) return;
  const pixels = `${overflowed.toLocaleString('en')} ${overflowed === 1 ? 'pixel' : 'pixels'}`;
  const remedy = isHalf
    ? 'They are read as 65,504, the most that a half float holds. Export the original with 32-bit floats to keep its light.'
    : 'Their true values are lost.';
  warn(`The image’s values overflowed to infinity in ${pixels}, so its brightest light may be too dim. ${remedy}`);
}
