// The pictures that the canvas shows on the way to the finished one.

import { expect, test } from 'vitest';
import { ringLit } from '../../bench/scenes.ts';
import { imageFrom, useBrowser } from '../support/page.js';

const session = useBrowser({ viewport: { width: 192, height: 108 } });

/** The mean level in each of 3 × 2 parts of a picture. */
function blockMeans({ width, height, at }) {
  const blocks = Array.from({ length: 6 }, () => []);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      blocks[3 * Math.floor((2 * y) / height) + Math.floor((3 * x) / width)].push(...at(x, y));
  }
  return blocks.map((levels) => levels.reduce((sum, level) => sum + level) / levels.length);
}

test("a crowd's rough pictures are about as bright as its exact one, in the light that they estimate", async () => {
  const scene = { ...ringLit(40, 4), display: { layer: 'reflected', exposure: 3 } };
  const urls = await session.page.evaluate(async (shown) => {
    const [{ getCurrentTexture }, pictures] = [GPUCanvasContext.prototype, []];
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      queueMicrotask(() => pictures.push(this.canvas.toDataURL()));
      return getCurrentTexture.call(this);
    };
    await window.alhazen.load(shown);
    await window.alhazen.finished();
    return pictures;
  }, scene);
  const pictures = urls.map((url) => blockMeans(imageFrom(Buffer.from(url.split(',')[1], 'base64'))));
  const exact = pictures.at(-1);
  expect(Math.max(...exact)).toBeGreaterThan(30);
  for (const picture of pictures) {
    for (const [block, level] of picture.entries()) expect(Math.abs(level - exact[block])).toBeLessThan(4);
  }
});
