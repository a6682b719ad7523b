// Bounced light on the page. Its values are checked in test/slow/converged-bounces.test.js.

import { expect, test } from 'vitest';
import { expectWithin } from '../support/expect.js';
import { capture, load, sceneOf, setControl, useBrowser } from '../support/page.js';
import { oneBall, POOL } from '../support/scenes.js';
import { spyOnGpu } from '../support/spy.js';
import { mean } from '../support/statistics.js';

const session = useBrowser({ viewport: { width: 120, height: 80 }, before: (page) => page.addInitScript(spyOnGpu) });
const SIZE = { width: 48, height: 32 };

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

test('the panel switches bounces on and off, and with them their memory, which is under 128 bytes a pixel at 1080p', async () => {
  const { page } = session;
  await page.setViewportSize({ width: 1920, height: 1080 });
  const bytesPerPixel = async (bounces) => {
    await setControl(page, 'Bounces', bounces);
    await load(page, await sceneOf(page));
    // The browser keeps up to three canvas textures of its own.
    return (
      12 + (await page.evaluate(() => [...window.gpu.live.values()].reduce((sum, size) => sum + size))) / (1920 * 1080)
    );
  };
  await page.getByRole('button', { name: 'Controls' }).click();
  const withBounces = await bytesPerPixel(3);
  expect(withBounces).toBeLessThan(128);
  expect(await bytesPerPixel(0)).toBeLessThan(withBounces - 16);
  expect((await sceneOf(page)).display).toBeUndefined();
});
