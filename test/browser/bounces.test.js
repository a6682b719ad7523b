// Bounced light on the page. Its values are checked in test/slow/converged-bounces.test.js.

import { expect, test } from 'vitest';
import { expectWithin } from '../support/expect.js';
import { capture, load, sceneOf, setControl, useBrowser } from '../support/page.js';
import { previewsOf } from '../support/previews.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';
import { spyOnGpu } from '../support/spy.js';

const viewport = { width: 120, height: 80 };
const session = useBrowser({ viewport, before: (page) => page.addInitScript(spyOnGpu) });
const SIZE = { width: 48, height: 32 };
const WHITE = { type: 'matte', albedo: [0.9, 0.9, 0.9] };
/** A white ball beside a pool of light, which is all that lights it. */
const POOL = oneBall({
  camera: { position: [0, 2, 6], target: [0, 0.7, 0], fovY: 30 },
  floor: { height: 0, albedo: [0.8, 0.8, 0.8] },
  lights: [{ ...pointLight([1, 4, 1.5], 300), type: 'spot', target: [1, 0, 1.5], angle: 12, softness: 0.3 }],
  spheres: [ball([-0.6, 1, 0], 1, WHITE), ball([1.4, 0.4, -0.5], 0.4)],
  display: { bounces: 2 },
});
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

test('bounces add the indirect layer, the same each time, and leave the others exact', async () => {
  const layerOf = async (scene, layer) => [
    ...(await capture(session.page, scene, { ...SIZE, layer, samples: 3 })).radiance,
  ];
  const plain = { ...POOL, display: {} };
  const [all, indirect, without] = [
    await layerOf(POOL, 'all'),
    await layerOf(POOL, 'indirect'),
    await layerOf(plain, 'all'),
  ];
  expect(mean(indirect)).toBeGreaterThan(0.02 * mean(all));
  expectWithin(
    all,
    without.map((value, k) => value + indirect[k]),
    1e-5,
  );
  expect(await layerOf(POOL, 'indirect')).toEqual(indirect);
  expect(await layerOf(POOL, 'reflected')).toEqual(await layerOf(plain, 'reflected'));
  expect(Math.max(...(await layerOf(plain, 'indirect')))).toBe(0);
});

test('more samples keep improving it, faster than chance would', async () => {
  // Without the mirror. So few paths find the pool in it that no sequence could spread them evenly.
  const scene = { ...POOL, spheres: POOL.spheres.slice(0, 1) };
  const at = async (samples) =>
    (await capture(session.page, scene, { width: 24, height: 16, layer: 'indirect', samples })).radiance;
  const reference = await at(2048);
  const errorAt = async (samples) =>
    Math.sqrt(mean((await at(samples)).map((value, k) => (value - reference[k]) ** 2)));
  expect((await errorAt(16)) / (await errorAt(256))).toBeGreaterThan(4);
});

test('the sky casts a shadow', async () => {
  const scene = oneBall({
    camera: { position: [0, 0.5, 6], target: [0, 0, 0], fovY: 0.1 },
    floor: { height: 0, albedo: [1, 1, 1] },
    sky: { zenith: [1, 1, 1], horizon: [1, 1, 1] },
    lights: [],
    spheres: [],
    bowls: [
      { center: [0, 0, 0], axis: [0, -1, 0], radius: 2, angle: 50, material: { type: 'matte', albedo: [0, 0, 0] } },
    ],
    display: { bounces: 1 },
  });
  // A black dome that reaches 50° from the zenith leaves cos² 50° of the light.
  const { radiance } = await capture(session.page, scene, { width: 8, height: 8, samples: 64 });
  expectWithin(mean(radiance), Math.cos((50 * Math.PI) / 180) ** 2, 0.01);
});

test('on the canvas, a preview at full or half width is as bright as the finished picture, which has no grain', async () => {
  // The lower half of the white ball, which faces the pool, and all of that ball.
  const ballOf = ({ at }) =>
    mean(Array.from({ length: 50 * 50 }, (_, k) => at(20 + (k % 50), 7 + Math.floor(k / 50))[0]));
  const patchOf = ({ at }) =>
    Array.from({ length: 12 }, (_, y) => Array.from({ length: 14 }, (__, x) => at(42 + x, 30 + y)[0]));
  const grainOf = (rows) =>
    Math.max(...rows.flatMap((row) => row.slice(2).map((value, x) => Math.abs(value - 2 * row[x + 1] + row[x]))));
  const scene = { ...POOL, lights: [{ ...POOL.lights[0], target: [1, 0, 2.5], angle: 25, intensity: 100 }] };
  const { previews, finished } = await previewsOf(session, scene, viewport, [
    { shrink: 1, samples: 9 },
    { shrink: 1, samples: 1 },
    { shrink: 2 },
  ]);
  expect(mean(patchOf(finished).flat())).toBeGreaterThan(60);
  expect(previews).toHaveLength(3);
  for (const preview of previews) expectWithin(ballOf(preview), ballOf(finished), 0.12);
  expect(grainOf(patchOf(finished))).toBeLessThanOrEqual(6);
});

test('the panel switches bounces on and off, and with them their memory, which is under 96 bytes a pixel', async () => {
  const { page } = session;
  await page.setViewportSize({ width: 800, height: 600 });
  const bytesPerPixel = async (bounces) => {
    await setControl(page, 'Bounces', bounces);
    await load(page, await sceneOf(page));
    // The browser keeps up to three canvas textures of its own.
    return (
      12 + (await page.evaluate(() => [...window.gpu.live.values()].reduce((sum, size) => sum + size))) / (800 * 600)
    );
  };
  await page.getByRole('button', { name: 'Controls' }).click();
  expect(await bytesPerPixel(3)).toSatisfy((bytes) => bytes > 64 && bytes < 96);
  expect(await bytesPerPixel(0)).toBeLessThan(36);
  expect((await sceneOf(page)).display).toBeUndefined();
});
