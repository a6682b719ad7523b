// The pictures that the canvas shows on the way to the finished one.

import { expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { previewsOf } from '../support/previews.js';
import { POOL } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser();

/** The mean level in each of 3 × 2 parts of a picture. */
function blockMeans({ width, height, at }) {
  const blocks = Array.from({ length: 6 }, () => []);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      blocks[3 * Math.floor((2 * y) / height) + Math.floor((3 * x) / width)].push(...at(x, y));
  }
  return blocks.map(mean);
}

test('among many pairs, previews are about as bright as the exact picture, in the light that they sample', async () => {
  const scene = { ...ringLit(40, 4), display: { layer: 'reflected', exposure: 3 } };
  const wanted = [1, 2, 4].map((shrink) => ({ shrink, sampledPairs: true }));
  const { previews, finished } = await previewsOf(session, scene, { width: 192, height: 108 }, wanted);
  const [pictures, exact] = [previews.map(blockMeans), blockMeans(finished)];
  expect(pictures).toHaveLength(3);
  expect(Math.max(...exact)).toBeGreaterThan(30);
  for (const picture of pictures) {
    for (const [block, level] of picture.entries()) expect(Math.abs(level - exact[block])).toBeLessThan(4);
  }
});

test('with bounces, a preview at full or half width is as bright as the finished picture, which has no grain', async () => {
  // The lower half of the white ball, which faces the pool, and all of that ball.
  const ballOf = ({ at }) =>
    mean(Array.from({ length: 50 * 50 }, (_, k) => at(20 + (k % 50), 7 + Math.floor(k / 50))[0]));
  const patchOf = ({ at }) =>
    Array.from({ length: 12 }, (_, y) => Array.from({ length: 14 }, (__, x) => at(42 + x, 30 + y)[0]));
  const grainOf = (rows) =>
    Math.max(...rows.flatMap((row) => row.slice(2).map((value, x) => Math.abs(value - 2 * row[x + 1] + row[x]))));
  const scene = { ...POOL, lights: [{ ...POOL.lights[0], target: [1, 0, 2.5], angle: 25, intensity: 100 }] };
  const { previews, finished } = await previewsOf(session, scene, { width: 120, height: 80 }, [
    { shrink: 1, samples: 9 },
    { shrink: 1, samples: 1 },
    { shrink: 2 },
  ]);
  expect(mean(patchOf(finished).flat())).toBeGreaterThan(60);
  expect(previews).toHaveLength(3);
  for (const preview of previews) expectWithin(ballOf(preview), ballOf(finished), 0.12);
  expect(grainOf(patchOf(finished))).toBeLessThanOrEqual(6);
});
