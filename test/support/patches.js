// The checks of fixtures/patches.json.

import { expect } from 'vitest';
import references from '../fixtures/patches.json';
import { expectWithin } from './expect.js';
import { total } from './statistics.js';

export const referenceNamed = (name) => references.find((reference) => reference.name === name);

const RADIUS = 12;

/** The mean radiance about a pixel corner, under a tent. */
function patchOf({ at }, [x, y]) {
  const sums = [0, 0, 0];
  for (let dy = -RADIUS; dy < RADIUS; dy++) {
    for (let dx = -RADIUS; dx < RADIUS; dx++) {
      const weight = ((1 - Math.abs(dx + 0.5) / RADIUS) * (1 - Math.abs(dy + 0.5) / RADIUS)) / RADIUS ** 2;
      at(x + dx, y + dy).forEach((value, channel) => {
        sums[channel] += weight * value;
      });
    }
  }
  return sums;
}

/** Each patch's error in each channel, relative to its value plus a tenth of the layer's mean. The sums must agree too. */
export function patchErrors(picture, { patches }, layer, sumTolerance = 0.01) {
  const expected = patches.flatMap((patch) => patch[layer]);
  const actual = patches.flatMap((patch) => patchOf(picture, patch.at));
  expect(picture.radiance.every(Number.isFinite)).toBe(true);
  expectWithin(total(actual), total(expected), sumTolerance, `the sum of ${layer}:`);
  const floor = total(expected) / expected.length / 10;
  return expected.map((value, index) => Math.abs(actual[index] - value) / (value + floor));
}
