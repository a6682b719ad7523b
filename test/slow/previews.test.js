// The pictures that the canvas shows on the way to the finished one.

import { describe, expect, test } from 'vitest';
import { effectiveWidth, rmsLevels } from '../../bench/effective-width.ts';
import { ringLit } from '../../bench/scenes.ts';
import { turnLights } from '../../src/scene/edits.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { usePreviews } from '../support/previews.js';
import { ball, glass, POOL, pointLight } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser();
const canvasOf = usePreviews(session);

async function previewsOf(scene, size, wanted) {
  const draw = await canvasOf(size);
  const previews = [];
  for (const fields of wanted) previews.push(await draw(scene, fields));
  return { previews, finished: await draw(scene) };
}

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
  const { previews, finished } = await previewsOf(scene, { width: 192, height: 108 }, wanted);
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
  const { previews, finished } = await previewsOf(scene, { width: 120, height: 80 }, [
    { shrink: 1, samples: 9 },
    { shrink: 1, samples: 1 },
    { shrink: 2 },
    { motion: 'lights', lightShrink: 2 },
  ]);
  expect(mean(patchOf(finished).flat())).toBeGreaterThan(60);
  expect(previews).toHaveLength(4);
  for (const preview of previews) expectWithin(ballOf(preview), ballOf(finished), 0.12);
  expect(grainOf(patchOf(finished))).toBeLessThanOrEqual(6);
});

describe.each(['opening', 'default'])('in a drag of `%s`', (name) => {
  const size = { width: 192, height: 108 };
  const { scene } = PRESETS.get(name);
  const changes = {
    lights: (draft) => turnLights(draft, 0.3),
    camera: (draft) => Object.assign(draft.camera.position, { 0: draft.camera.position[0] + 1.5 }),
    other: (draft) => Object.assign(draft.spheres[1].center, { 0: draft.spheres[1].center[0] - 0.5 }),
  };

  test('a preview is sharper than its light, and has nothing of the picture before it', async () => {
    const draw = await canvasOf(size);
    for (const [motion, change] of Object.entries(changes)) {
      const moved = structuredClone(scene);
      change(moved);
      const wanted = { motion, lightShrink: 4 };
      const before = await draw(scene, { samples: 3 });
      await draw(scene, wanted);
      const preview = await draw(moved, wanted);
      const [stretched, finished] = [await draw(moved, { shrink: 4 }), await draw(moved)];
      expect(effectiveWidth(preview, finished), motion).toBeGreaterThan(1.2 * effectiveWidth(stretched, finished));

      // A ghost would bring the preview nearer to the earlier picture, where the two pictures differ most.
      const changed = [...finished.data.keys()].filter((k) => Math.abs(finished.data[k] - before.data[k]) > 40);
      const shareOfOld = (k) => (preview.data[k] - finished.data[k]) / (before.data[k] - finished.data[k]);
      expect(changed.length).toBeGreaterThan(100);
      expect(Math.abs(changed.map(shareOfOld).sort((a, b) => a - b)[changed.length >> 1]), motion).toBeLessThan(0.1);
    }
  });
});

test('a preview keeps the shadows of a ring and a shallow bowl, and the reflections in tinted crown glass', async () => {
  const white = { type: 'matte', albedo: [1, 1, 1] };
  const scene = {
    version: 1,
    camera: { position: [0, 5, 5], target: [0, 0.6, 0], fovY: 30 },
    floor: { height: 0, albedo: [0.3, 0, 0] },
    sky: { zenith: [0, 1, 0], horizon: [0, 1, 0] },
    lights: [pointLight([-5, 3, 1], 120)],
    spheres: [ball([0, 0.6, 0], 0.6, glass(1.5, { tint: [0, 1, 0] }))],
    rings: [{ base: [-2, 0, -1], axis: [0, 1, 0], radius: 0.7, height: 0.4, material: white }],
    bowls: [{ center: [0.3, 20.8, 1.9], axis: [0, 1, 0], radius: 20, angle: 3, material: white }],
  };
  const { previews, finished } = await previewsOf(scene, { width: 192, height: 108 }, [
    { motion: 'other', lightShrink: 4 },
  ]);
  // Away from edges, enlarging the light changes little.
  const steps = [-6, -4, -2, 0, 2, 4, 6];
  const isEven = ([x, y]) =>
    steps.every((dx) => steps.every((dy) => Math.abs(finished.at(x + dx, y + dy)[0] - finished.at(x, y)[0]) < 15));
  const even = Array.from({ length: 180 * 96 }, (_, k) => [6 + (k % 180), 6 + Math.floor(k / 180)]).filter(isEven);
  expect(even.filter((pixel) => finished.at(...pixel)[0] < 10).length).toBeGreaterThan(100);
  expect(even.filter((pixel) => Math.abs(previews[0].at(...pixel)[0] - finished.at(...pixel)[0]) > 15)).toEqual([]);
  // The floor has no green, so the ball's is all from the sky, by reflection.
  expect(finished.at(96, 54)[1]).toBeGreaterThan(60);
  expectWithin(previews[0].at(96, 54)[1], finished.at(96, 54)[1], 0.1);
});

test('a preview does not depend on what a finished picture has left in the memory that they share', async () => {
  const draw = await canvasOf({ width: 192, height: 108 });
  // A sky of many colours leaves every kind of bit pattern behind.
  const colorful = { ...PRESETS.get('in-a-row').scene, sky: { zenith: [0, 0.1, 2], horizon: [2, 0.5, 0], clouds: 1 } };
  const [{ scene }, wanted] = [PRESETS.get('in-a-row'), { motion: 'other', lightShrink: 4 }];
  const onNewFilm = await draw(scene, wanted);
  await draw(colorful);
  expect(rmsLevels(await draw(scene, wanted), onNewFilm)).toBe(0);
});

test.each(['opening', 'ring', 'dark-room'])(
  'the canvas of `%s`, which stops early where it can, is within a level of one that does not',
  async (name) => {
    const draw = await canvasOf({ width: 128, height: 72 });
    const { scene } = PRESETS.get(name);
    expect(rmsLevels(await draw(scene), await draw(scene, 'every sample'))).toSatisfy(
      (levels) => levels > 0 && levels < 1,
    );
  },
);
