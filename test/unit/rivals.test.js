// A benchmark against a wrong rival would mean nothing.

import { expect, test } from 'vitest';
import { allRoots, newton } from '../../bench/rivals.ts';
import { scale, subtract } from '../../src/optics/vector.ts';
import reference from '../fixtures/spheres.json';
import { misses } from '../support/cases.js';

test.each(Object.entries({ newton, allRoots }))('the rival %s meets the same reference', (_, solver) => {
  const column = (name) =>
    new Float64Array(reference.flatMap((item) => scale(subtract(item[name], item.center), 1 / item.radius)));
  const out = new Float64Array(3 * reference.length);
  solver(column('source'), column('observer'), out);
  const normals = reference.map((_, row) => (Number.isNaN(out[3 * row]) ? null : out.slice(3 * row, 3 * row + 3)));
  expect(misses(reference, normals, 2 ** -52)).toEqual([]);
});
