// The checks of fixtures/patches.json.

import { expect } from 'vitest';
import references from '../fixtures/patches.json';
import { expectWithin } from './expect.js';
import { total } from './statistics.js';

export const referenceNamed = (name) => references.find((reference) => reference.name === name);

const RADIUS = 12;

/** The mean radiance about a pixel corner, under a tent. */
export function patchOf({ at }, [x, y], reach = RADIUS) {
  const sums = [0, 0, 0];
  for (let dy = -reach; dy < reach; dy++) {
    for (let dx = -reach; dx < reach; dx++) {
      const weight = ((1 - Math.abs(dx + 0.5) / reach) * (1 - Math.abs(dy + 0.5) / reach)) / reach ** 2;
      at(x + dx, y + dy).forEach((value, channel) => {
        sums[channel] += weight * value;
      });
    }
  }
  return sums;
}

/** The RMS error of a picture's red patches, weighed as below, and the ratio of their sums. A patch has no NaN in it. */
export function againstRadiance(picture, expected, { width, height }) {
  const reference = { at: (x, y) => [expected[y * width + x]] };
  const pairs = [];
  for (let y = RADIUS; y + RADIUS <= height; y += RADIUS) {
    for (let x = RADIUS; x + RADIUS <= width; x += RADIUS)
      pairs.push([picture, reference].map((image) => patchOf(image, [x, y])[0]));
  }
  const known = pairs.filter(([, value]) => !Number.isNaN(value));
  const [found, wanted] = [0, 1].map((side) => total(known.map((pair) => pair[side])));
  const squares = known.map(([actual, value]) => ((actual - value) / (value + wanted / known.length / 10)) ** 2);
  expect(known.length).toBeGreaterThan(30);
  return { rms: Math.sqrt(total(squares) / known.length), sum: found / wanted };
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
