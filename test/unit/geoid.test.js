import { expect, test } from 'vitest';
import { egm96 } from '../../src/library/geoid.ts';

// The check values that NGA publishes with its 15′ grid, in OUTINTPT.DAT. They come from a spline, and ours from
// bilinear interpolation.
test.each([
  [38.628155, 269.779155, -31.628],
  [-14.621217, 305.021114, -2.969],
  [46.874319, 102.448729, -43.575],
  [-23.617446, 133.874712, 15.871],
  [38.625473, 359.9995, 50.066],
  [-0.466744, 0.0023, 17.329],
])('at %d°, %d° the geoid is at the published %d m', (latitude, longitude, height) => {
  for (const turns of [0, -1, 2])
    expect(Math.abs(egm96(latitude, longitude + 360 * turns) - height)).toBeLessThan(0.06);
});

test('it has no step at the prime meridian or the date line, from pole to pole', () => {
  for (const latitude of [-90, -89.9, -33, 10, 89.9, 90]) {
    for (const seam of [-360, -180, 0, 180, 360]) {
      const beside = egm96(latitude, seam + 1e-5);
      for (let power = -60; power < -20; power++) {
        for (const offset of [0, 2 ** power, -(2 ** power)])
          expect(Math.abs(egm96(latitude, seam + offset) - beside)).toBeLessThan(1e-3);
      }
    }
  }
});

test.each([
  [120, 10, 'latitude must be from −90 to 90 degrees, but is 120. Are latitude and longitude swapped?'],
  [10, Number.NaN, 'longitude must be a finite number'],
  ['10', 20, 'latitude has the string "10"'],
])('%j, %j is refused', (latitude, longitude, message) => {
  expect(() => egm96(latitude, longitude)).toThrow(message);
});
