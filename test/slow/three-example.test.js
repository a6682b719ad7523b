// The three.js example, as it is built with the page.

import { expect, test } from 'vitest';
import { drag, imageFrom, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { mean } from '../support/statistics.js';

const session = useBrowser();

test('the switch takes the light out of the glass ball’s shadow, and the lamp can be dragged', async () => {
  const viewport = { width: 240, height: 160 };
  const page = await session.open({ url: `${session.url}examples/three.html`, wait: false, viewport });
  const view = pinhole({ position: [0.9, 5.2, 8.4], target: [0, 0.85, 0], fovY: 36 }, viewport);
  await page.addStyleTag({ content: 'header, form { visibility: hidden }' });
  await page.locator('canvas').waitFor();
  async function brightness(...points) {
    await page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
    const image = imageFrom(await page.screenshot());
    return points.map((point) => mean(image.at(...view.project(point).map(Math.floor))));
  }

  // The line from the lamp through the glass ball's centre meets the floor here.
  const [lamp, focus, aside] = [
    [-3.1, 3, 1.1],
    [1.86, 0, 1.36],
    [-2, 3, 1.1],
  ];
  expect((await brightness(focus))[0]).toBeGreaterThan(200);
  await page.locator('input').evaluate((input) => input.click());
  const before = await brightness(focus, aside);
  expect(Math.max(...before)).toBeLessThan(100);
  await drag(page, view.project(lamp), view.project(aside));
  expect((await brightness(aside))[0]).toBeGreaterThan(200);
});
