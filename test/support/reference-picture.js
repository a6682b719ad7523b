// The checks of fixtures/picture.json, which every browser must pass alike.

import { expect } from 'vitest';
import reference from '../fixtures/picture.json';
import { expectNear, expectWithin } from './expect.js';
import { capture } from './page.js';

const SIZE = { width: reference.width, height: reference.height };

export const nameOf = ({ light, spheres }) => `${light}:${spheres}`;

export async function expectReferenceGlints(page, solver) {
  const scene = { ...reference.scene, display: { solver } };
  const { glints } = await capture(page, scene, { ...SIZE, layer: 'glints', samples: 1 });
  expect(glints.filter(({ spheres }) => spheres.length < 3).map(nameOf)).toEqual(reference.glints.map(nameOf));
  for (const expected of reference.glints) {
    const actual = glints.find((glint) => nameOf(glint) === nameOf(expected));
    expectNear(actual.pixel, expected.pixel, 0.02, nameOf(expected));
    expectWithin(actual.irradiance, expected.irradiance, 0.01, nameOf(expected));
  }
}

export async function expectReferenceFloor(page, layer, solver) {
  const samples = solver === 'paper' ? 1 : undefined;
  const { at } = await capture(page, { ...reference.scene, display: { solver } }, { ...SIZE, layer, samples });
  for (const expected of reference.floor)
    expectWithin(at(...expected.pixel), expected[layer], 0.02, `${expected.pixel}`);
}

/** The brightest spot of a screenshot near `expected` is there. */
export function expectGlintAt({ at }, expected) {
  const sums = [0, 0, 0];
  for (let y = Math.floor(expected[1]) - 20; y < expected[1] + 20; y++) {
    for (let x = Math.floor(expected[0]) - 20; x < expected[0] + 20; x++) {
      const weight = at(x, y)[0] > 2 ? at(x, y)[0] : 0;
      [sums[0], sums[1], sums[2]] = [sums[0] + weight, sums[1] + weight * (x + 0.5), sums[2] + weight * (y + 0.5)];
    }
  }
  expect(sums[0]).toBeGreaterThan(255);
  // Tone mapping flattens the glint's core, which moves its centroid by up to half a pixel.
  expectNear([sums[1] / sums[0], sums[2] / sums[0]], expected, 0.6);
}
