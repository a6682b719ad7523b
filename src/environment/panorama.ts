// Equirectangular images. The top row is +y, the middle column faces −z, and +x is to its right.

import type { Vector } from '../optics/vector.ts';

export interface Panorama {
  width: number;
  height: number;
  /** Linear radiance, top row first, four numbers a texel: red, green, blue and one that is unused. */
  data: Float32Array;
}

export const blank = (width: number, height: number): Panorama => ({
  width,
  height,
  data: new Float32Array(4 * width * height),
});

export const luminance = (values: ArrayLike<number>, at = 0): number =>
  0.2126 * values[at] + 0.7152 * values[at + 1] + 0.0722 * values[at + 2];

/** For u and v in [0, 1], from the top left. */
export function directionAt(u: number, v: number): Vector {
  const [azimuth, polar] = [2 * Math.PI * (u - 0.5), Math.PI * v];
  return [Math.sin(polar) * Math.sin(azimuth), Math.cos(polar), -Math.sin(polar) * Math.cos(azimuth)];
}

/** Of one texel in row `y`. */
export const solidAngle = ({ width, height }: Panorama, y: number): number =>
  ((2 * Math.PI) / width) * (Math.cos((Math.PI * y) / height) - Math.cos((Math.PI * (y + 1)) / height));

export interface Texel {
  /** Its place in `data`. */
  at: number;
  direction: Vector;
  solidAngle: number;
}

/** The texels of these rows. It makes objects, so it is for small images and narrow bands. */
export function* texelsOf(image: Panorama, firstRow = 0, endRow = image.height): Generator<Texel> {
  const { width, height } = image;
  for (let y = Math.max(firstRow, 0); y < Math.min(endRow, height); y++) {
    const size = solidAngle(image, y);
    for (let x = 0; x < width; x++) {
      yield {
        at: 4 * (y * width + x),
        direction: directionAt((x + 0.5) / width, (y + 0.5) / height),
        solidAngle: size,
      };
    }
  }
}

/** For each of `to` equal intervals, the ones of `from` that it overlaps, and their shares of its `measure`. */
function overlaps(from: number, to: number, measure: (place: number) => number): { first: number; shares: number[] }[] {
  return Array.from({ length: to }, (_, index) => {
    const [low, high] = [index / to, (index + 1) / to];
    const first = Math.floor((index * from) / to);
    const shares = Array.from(
      { length: Math.ceil(((index + 1) * from) / to) - first },
      (_, k) =>
        (measure(Math.min((first + k + 1) / from, high)) - measure(Math.max((first + k) / from, low))) /
        (measure(high) - measure(low)),
    );
    return { first, shares };
  });
}

/** Each new texel is the mean over its solid angle, so flux is conserved. */
export function resampled(image: Panorama, width: number, height: number): Panorama {
  const result = blank(width, height);
  const [from, to] = [image.data, result.data];
  const columns = overlaps(image.width, width, (u) => u);
  overlaps(image.height, height, (v) => -Math.cos(Math.PI * v)).forEach((rows, y) => {
    rows.shares.forEach((rowShare, row) => {
      for (let x = 0, out = 4 * y * width; x < width; x++, out += 4) {
        const { first, shares } = columns[x];
        for (let k = 0, at = 4 * ((rows.first + row) * image.width + first); k < shares.length; k++, at += 4) {
          const share = rowShare * shares[k];
          to[out] += share * from[at];
          to[out + 1] += share * from[at + 1];
          to[out + 2] += share * from[at + 2];
        }
      }
    });
  });
  return result;
}
