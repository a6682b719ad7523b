// The rest of the pictures under an image are in test/slow/environment.test.js.

import { expect, test } from 'vitest';
import { capture, sceneOf, useBrowser } from '../support/page.js';
import { exrFile, panorama } from '../support/panoramas.js';

const session = useBrowser({ viewport: { width: 16, height: 16 } });

test('a white floor vanishes in a furnace, where it fades at the horizon too', async () => {
  const { page } = session;
  const bytes = [...exrFile(panorama(16, () => [2, 2, 2]))];
  await page.evaluate((file) => window.alhazen.loadEnvironment(new Blob([new Uint8Array(file)])), bytes);
  const scene = {
    version: 1,
    camera: { position: [0, 1, 5], target: [0, 1, 0], fovY: 20 },
    floor: { height: 0, albedo: [1, 1, 1] },
    environment: (await sceneOf(page)).environment,
    lights: [],
    spheres: [],
  };
  const { radiance } = await capture(page, scene, { width: 16, height: 64, samples: 1 });
  expect(radiance).toHaveLength(3 * 16 * 64);
  expect(Math.max(...radiance.map((value) => Math.abs(value / 2 - 1)))).toBeLessThan(0.01);

  // A black floor shows how much of the image comes through it.
  const { at } = await capture(
    page,
    { ...scene, floor: { height: 0, albedo: [0, 0, 0] } },
    { width: 1, height: 64, samples: 1 },
  );
  expect([at(0, 32)[0] > 1.9, at(0, 38)[0] > 0.5 && at(0, 38)[0] < 1.5, at(0, 46)[0]]).toEqual([true, true, 0]);
});
