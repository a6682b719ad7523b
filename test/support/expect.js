import { expect } from 'vitest';
import { distance } from '../../src/optics/vector.ts';

/** Numbers or lists of them, each within `share` of its expected value. */
export function expectWithin(actual, expected, share, label = '') {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  expect(got, label).toHaveLength(wanted.length);
  wanted.forEach((value, index) => {
    const message = `${label} ${got[index]} should be ${value}`;
    expect(Math.abs(got[index] - value), message).toBeLessThanOrEqual(share * Math.abs(value));
  });
}

/** Points in two or three dimensions, at most `limit` apart. */
export function expectNear(actual, expected, limit, label = '') {
  const apart = distance([...actual, 0], [...expected, 0]);
  expect(apart, `${label} [${actual}] should be [${expected}]`).toBeLessThanOrEqual(limit);
}

/** Numbers or lists of them, each at most `limit` from its expected value. */
export function expectEachNear(actual, expected, limit, label = '') {
  const [got, wanted] = [[actual].flat(), [expected].flat()];
  const worst = Math.max(...wanted.map((value, index) => Math.abs(got[index] - value)));
  expect(worst, `${label} [${got}] should be [${wanted}]`).toBeLessThanOrEqual(limit);
}
