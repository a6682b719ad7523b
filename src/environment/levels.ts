// The image's mip levels. Each is blurred on the sphere over about three of its own texels, so that one lookup gives
// the mean radiance in a cone, at the poles too.

import { blank, type Panorama, resampled, solidAngle } from './panorama.ts';

/** A texture's level, as rgb9e5ufloat. */
export interface Level {
  width: number;
  height: number;
  texels: Uint32Array<ArrayBuffer>;
}

/** The largest value of rgb9e5ufloat is 65,408. The brightest texel is stored as this. */
const STORED_PEAK = 2 ** 15;

/** In place: a box filter along each row. Its angle is constant, so it covers more texels towards the poles. */
function blurRows({ width, height, data }: Panorama): void {
  const sums = new Float64Array(width + 1);
  /** The row's integral from 0 to x, for x within one turn of it. */
  const integral = (x: number): number => {
    const turns = Math.floor(x / width);
    const place = x - turns * width;
    const texel = Math.min(Math.floor(place), width - 1);
    return turns * sums[width] + sums[texel] + (place - texel) * (sums[texel + 1] - sums[texel]);
  };
  for (let y = 0; y < height; y++) {
    const radius = Math.min(1 / Math.sin((Math.PI * (y + 0.5)) / height), width / 2);
    for (let start = 4 * y * width, channel = 0; channel < 3; channel++, start++) {
      for (let x = 0; x < width; x++) sums[x + 1] = sums[x] + data[start + 4 * x];
      for (let x = 0; x < width; x++) {
        data[start + 4 * x] = Math.max(integral(x + 0.5 + radius) - integral(x + 0.5 - radius), 0) / (2 * radius);
      }
    }
  }
}

/** A [1, 2, 1] filter down each column, as an exchange between rows that conserves flux. */
function blurredColumns(image: Panorama): Panorama {
  const { width, height, data } = image;
  const result = blank(width, height);
  const row = 4 * width;
  for (let y = 0; y < height; y++) {
    const [above, below] = [Math.max(y - 1, 0), Math.min(y + 1, height - 1)];
    const [up, down] = [above, below].map(
      (other) => 0.25 * Math.min(solidAngle(image, other) / solidAngle(image, y), 1),
    );
    for (let k = 0; k < row; k++) {
      result.data[y * row + k] =
        (1 - up - down) * data[y * row + k] + up * data[above * row + k] + down * data[below * row + k];
    }
  }
  return result;
}

/** A copy, blurred on the sphere over about three texels. */
export function blurred(image: Panorama): Panorama {
  const result = blurredColumns(image);
  blurRows(result);
  return result;
}

/** The image itself, and then its halves down to one texel. */
export function* prefiltered(image: Panorama): Generator<Panorama> {
  let level = image;
  yield level;
  while (level.width > 1 || level.height > 1) {
    level = blurred(resampled(level, Math.max(level.width >> 1, 1), Math.max(level.height >> 1, 1)));
    yield level;
  }
}

/** What stored values are multiplied by to give radiance. */
export function unitOf({ data }: Panorama): number {
  let peak = 0;
  for (let at = 0; at < data.length; at += 4) peak = Math.max(peak, data[at], data[at + 1], data[at + 2]);
  return peak > 1e-20 ? peak / STORED_PEAK : 1;
}

/** For each of rgb9e5ufloat's shared exponents, the inverse of a mantissa's step. */
const STEPS = Float64Array.from({ length: 32 }, (_, exponent) => 2 ** (24 - exponent));

/** Three 9-bit mantissas and a shared exponent: half the memory of f16, and filterable on every device. */
export function packed({ width, height, data }: Panorama, unit: number): Level {
  const texels = new Uint32Array(width * height);
  // Neighbours mostly share their exponent, so the search starts from the last one.
  let exponent = 0;
  for (let index = 0, at = 0; index < texels.length; index++, at += 4) {
    const largest = Math.max(data[at], data[at + 1], data[at + 2]) / unit;
    while (exponent > 0 && largest * STEPS[exponent] < 255.75) exponent--;
    while (exponent < 31 && largest * STEPS[exponent] >= 511.5) exponent++;
    const factor = STEPS[exponent] / unit;
    const [red, green, blue] = [data[at] * factor + 0.5, data[at + 1] * factor + 0.5, data[at + 2] * factor + 0.5];
    texels[index] = red | (green << 9) | (blue << 18) | (exponent << 27);
  }
  return { width, height, texels };
}
