// What `npm start` serves: the page from its sources, and the three.js example.

import { createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { addScaled, distance, normalize, subtract } from '../../src/optics/vector.ts';
import { withReference } from '../support/bisection.js';
import { capture, imageFrom, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { irradianceBySpread } from '../support/rays.js';
import { oneBall } from '../support/scenes.js';

const session = useBrowser();
let server;
beforeAll(async () => {
  server = await (await createServer({ logLevel: 'error', server: { port: 0 } })).listen();
});
afterAll(() => server.close());

test('the page runs from its sources', async () => {
  const page = await session.open({ url: `${server.resolvedUrls.local[0]}#preset=default` });
  expect((await capture(page, oneBall(), { width: 64, height: 64 })).glints).toHaveLength(1);
});

test('the three.js example gains a glint and thrown light, where and as bright as they should be', async () => {
  const viewport = { width: 480, height: 300 };
  const page = await session.open({ url: `${server.resolvedUrls.local[0]}examples/three.html`, wait: false, viewport });
  const picture = async () => {
    await page.locator('canvas').waitFor();
    await page.evaluate(async () => {
      for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
    });
    return imageFrom(await page.screenshot({ style: 'p { visibility: hidden }' }));
  };
  const withAlhazen = await picture();
  await page.getByRole('checkbox').uncheck();
  const plain = await picture();

  const [lamp, eye, ball] = [[-3, 1.5, 3], [1, 3, 7], { center: [0, 1, 0], radius: 1 }];
  const view = pinhole({ position: eye, target: [0, 0.6, 0], fovY: 40 }, viewport);
  const pointFor = (observer) => addScaled(ball.center, withReference({ source: lamp, observer, ...ball }).normal, 1);
  const linear = (byte) => ((byte / 255 + 0.055) / 1.055) ** 2.4;
  const red = (image, point) => linear(image.at(...view.project(point).map(Math.floor))[0]);
  expect([red(withAlhazen, pointFor(eye)), red(plain, pointFor(eye)) < 0.1]).toEqual([1, true]);

  for (const place of [
    [-1.5, 0, 2],
    [0.33, 0, 2.48],
    [-2.48, 0, 0.33],
  ]) {
    const point = pointFor(place);
    const irradiance = 400 * irradianceBySpread(lamp, normalize(subtract(point, lamp)), [ball], place, 1e-6);
    const expected = (irradiance * (point[1] / distance(point, place)) * linear(0xb0)) / Math.PI;
    expect((red(withAlhazen, place) - red(plain, place)) / expected).toBeCloseTo(1, 1);
  }
});
