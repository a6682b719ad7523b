// The pictures that the canvas shows on the way to the finished one.

import { expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { useBrowser } from '../support/page.js';
import { previewsOf } from '../support/previews.js';

const session = useBrowser();

/** The mean level in each of 3 × 2 parts of a picture. */
function blockMeans({ width, height, at }) {
  const blocks = Array.from({ length: 6 }, () => []);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      blocks[3 * Math.floor((2 * y) / height) + Math.floor((3 * x) / width)].push(...at(x, y));
  }
  return blocks.map((levels) => levels.reduce((sum, level) => sum + level) / levels.length);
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
