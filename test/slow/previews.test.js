// The pictures that the canvas shows on the way to the finished one.

import { describe, expect, test } from 'vitest';
import { effectiveWidth, rmsLevels } from '../../bench/effective-width.ts';
import { ringLit } from '../../bench/scenes.ts';
import { turnLights } from '../../src/scene/edits.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { usePreviews } from '../support/previews.js';
import { ball, glass, MIRROR, POOL, pointLight } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser();
const { canvasOf, captureWithRoom } = usePreviews(session);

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
  const wanted = [1, 2, 4].map((by) => ({ scale: 1 / by, sampledPairs: true }));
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
    { scale: 1, samples: 9 },
    { scale: 1, samples: 1 },
    { scale: 0.5 },
    { motion: 'lights', coarse: 0.5 },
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
      const wanted = { motion, coarse: 0.25 };
      const before = await draw(scene, { samples: 3 });
      await draw(scene, wanted);
      const preview = await draw(moved, wanted);
      const [stretched, finished] = [await draw(moved, { scale: 0.25 }), await draw(moved)];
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
    { motion: 'other', coarse: 0.25 },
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

test('a preview from kept vertices is the one that tracing them anew gives', async () => {
  const draw = await canvasOf({ width: 192, height: 108 });
  const [{ scene }, wanted] = [PRESETS.get('in-a-row'), { motion: 'lights', coarse: 0.25 }];
  const moved = structuredClone(scene);
  turnLights(moved, 0.3);
  const traced = await draw(moved, wanted);
  await draw(scene, wanted);
  const relit = await draw(moved, wanted);
  expect([traced, relit].map(({ passes }) => passes.includes('paths'))).toEqual([true, false]);
  expect(rmsLevels(relit, traced)).toBe(0);
});

test("in a light's drag, a shadow's edge is as sharp as the direct light's pixels allow, and has no steps", async () => {
  // From straight above, a ball that is out of sight casts the edge of a circle of known size.
  const scene = {
    version: 1,
    camera: { position: [0, 10, 1e-4], target: [0, 0, 0], fovY: 20 },
    floor: { height: 0, albedo: [0.5, 0.5, 0.5] },
    lights: [{ type: 'distant', direction: [0, 1, 0], color: [1, 1, 1], intensity: 2 }],
    spheres: [ball([0, 40, 0], 1.4, { type: 'matte', albedo: [1, 1, 1] })],
  };
  const { at } = await (await canvasOf({ width: 128, height: 128 }))(scene, { motion: 'lights', fine: 0.25 });
  const radius = (1.4 * 64) / (10 * Math.tan(Math.PI / 18));
  const levelAt = (range, angle) => {
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => 63.5 + range * part);
    const inRow = (row) => (1 - (x % 1)) * at(Math.floor(x), row)[0] + (x % 1) * at(Math.floor(x) + 1, row)[0];
    return ((1 - (y % 1)) * inRow(Math.floor(y)) + (y % 1) * inRow(Math.floor(y) + 1)) / at(0, 0)[0];
  };
  const circle = (range) => Array.from({ length: 200 }, (_, step) => levelAt(range, (Math.PI * step) / 100));
  // The direct light's pixels are 4 wide, and the caustics' 8.
  expect(Math.max(...circle(radius - 7))).toBeLessThan(0.05);
  expect(Math.min(...circle(radius + 7))).toBeGreaterThan(0.95);
  expect(Math.max(...circle(radius)) - Math.min(...circle(radius))).toBeLessThan(0.12);
});

test("in a light's drag, a beam in haze is as smooth as when it is finished", async () => {
  const scene = {
    version: 1,
    camera: { position: [0, 2, 8], target: [0, 2, 0], fovY: 12 },
    haze: { extinction: [0.05, 0.05, 0.05], albedo: [1, 1, 1], anisotropy: 0, height: 30 },
    lights: [{ ...pointLight([-5, 2, 0], 600), type: 'spot', target: [0, 2, 0], angle: 30, softness: 1 }],
    spheres: [],
  };
  const { previews, finished } = await previewsOf(scene, { width: 96, height: 64 }, [
    { motion: 'lights', coarse: 0.25 },
  ]);
  // The second difference over one of the haze's pixels is next to nothing, unless each has its own points.
  const bends = Array.from({ length: 80 * 48 }, (_, k) => {
    const level = (dx) => previews[0].at(8 + (k % 80) + dx, 8 + Math.floor(k / 80))[0];
    return Math.abs(level(-4) - 2 * level(0) + level(4));
  });
  expect(finished.at(48, 32)[0]).toSatisfy((level) => level > 60 && level < 230);
  expect(Math.max(...bends)).toBeLessThanOrEqual(3);
});

test('a scene that overflows the queue is drawn again, and is then the same to the last bit as with ample room', async () => {
  // Each ray through these balls branches, and in haze every piece of every branch is a vertex.
  const scene = {
    version: 1,
    camera: { position: [0, 1, 2.4], target: [0, 1, 0], fovY: 35 },
    floor: { height: 0, albedo: [0.5, 0.5, 0.5] },
    haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0, height: 9 },
    lights: [pointLight([2, 4, 1], 50)],
    spheres: [0, -2.1].map((z) => ball([0, 1, z], 1, glass(2.4))),
  };
  const size = { width: 96, height: 64 };
  const [crowded, roomy] = [await captureWithRoom(scene, size, 1), await captureWithRoom(scene, size, 1, 300)];
  expect([crowded.attempts > 1, roomy.attempts, roomy.mean > 0]).toEqual([true, 1, true]);
  expect(crowded.digest).toBe(roomy.digest);
});

test('a preview does not depend on what a finished picture has left in the memory that they share', async () => {
  const draw = await canvasOf({ width: 192, height: 108 });
  // A sky of many colours leaves every kind of bit pattern behind.
  const colorful = { ...PRESETS.get('in-a-row').scene, sky: { zenith: [0, 0.1, 2], horizon: [2, 0.5, 0], clouds: 1 } };
  const [{ scene }, wanted] = [PRESETS.get('in-a-row'), { motion: 'other', coarse: 0.25 }];
  const onNewFilm = await draw(scene, wanted);
  await draw(colorful);
  expect(rmsLevels(await draw(scene, wanted), onNewFilm)).toBe(0);
});

test.each(['opening', 'ring', 'dark-room', 'sunset'])(
  'the canvas of `%s`, which stops early where it can, is within a level of one that does not',
  async (name) => {
    // In a smaller picture no block stops, since a ball's image in another is thinner than a pixel.
    const draw = await canvasOf(name === 'ring' ? { width: 128, height: 72 } : { width: 288, height: 180 });
    const { scene } = PRESETS.get(name);
    expect(rmsLevels(await draw(scene), await draw(scene, 'every sample'))).toSatisfy(
      (levels) => levels > 0 && levels < 1,
    );
  },
);

test("the canvas does not stop in a band of the Sun's penumbra, where all pixels share each sample's error", async () => {
  const draw = await canvasOf({ width: 160, height: 90 });
  // The ball is so far off that the edge of its shadow is about a unit wide, and fills the picture.
  const scene = {
    version: 1,
    camera: { position: [0, 1, 0.01], target: [0, 0, 0], fovY: 35 },
    floor: { height: 0, albedo: [0.5, 0.5, 0.5] },
    lights: [{ type: 'distant', direction: [0, 1, 0], color: [1, 1, 1], intensity: 3, angularDiameter: 0.53 }],
    spheres: [ball([10, 100, 0], 10, { type: 'matte', albedo: [0.5, 0.5, 0.5] })],
  };
  expect(rmsLevels(await draw(scene), await draw(scene, 'every sample'))).toBeLessThan(1);
});

test('on the canvas, a glint that rays draw has a white core and a soft edge, however bright it is', async () => {
  const draw = await canvasOf({ width: 45, height: 31 });
  const plate = (center, axis) => ({ center, axis, width: 1, height: 1, material: MIRROR });
  const picture = await draw({
    version: 1,
    camera: { position: [0, 0, 5], target: [0, 0, 0], fovY: 10 },
    lights: [pointLight([3, 0, 4], 1e6)],
    spheres: [],
    plates: [plate([0, 0, 0], [1, 0, 1]), plate([3, 0, 0], [-1, 0, 1])],
  });
  const [core, beside, beyond] = [22, 23, 25].map((x) => picture.at(x, 15)[0]);
  expect(core).toBeGreaterThan(230);
  expect(beside).toSatisfy((level) => level > 20 && level < 200);
  expect(beyond).toBeLessThan(2);
});
