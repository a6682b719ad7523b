// The three.js example, as it is built with the page.

import { expect, test } from 'vitest';
import { imageFrom, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { mean } from '../support/statistics.js';

const session = useBrowser();

test('the clear ball has a focus and a shadow, which turn with the light', async () => {
  const viewport = { width: 180, height: 120 };
  const page = await session.open({ url: `${session.url}examples/three.html`, wait: false, viewport });
  const view = pinhole({ position: [0.1, 6.6, 12], target: [0.1, 0.4, 0.5], fovY: 24 }, viewport);
  await page.addStyleTag({ content: 'header, form { visibility: hidden }' });
  await page.locator('canvas').waitFor();

  // The line from the sun through the ball's centre meets the floor at the focus. Its shadow reaches twice as far.
  const behind = (share) => [-2.35 + (share * 0.78 * 6) / 5.7, 0, 0.75 + (share * 0.78 * 5.6) / 5.7];
  async function looks() {
    const image = imageFrom(await page.screenshot());
    const levels = [1, 1.9].map((share) => mean(image.at(...view.project(behind(share)).map(Math.floor))));
    return levels.map((level) => (level > 220 ? 'bright' : level < 140 ? 'dark' : 'plain'));
  }
  const set = (name, values) =>
    page.locator(`[name=${name}]`).evaluate((input, changes) => {
      Object.assign(input, changes).dispatchEvent(new Event('input', { bubbles: true }));
    }, values);
  const shows = (...expected) => expect.poll(looks, { timeout: 90_000 }).toEqual(expected);

  await shows('bright', 'dark');
  await set('turn', { value: 180 });
  await shows('plain', 'plain');
});

test('it says so if it has fallen back to WebGL, or has none', async () => {
  const opened = (query, before) =>
    session.open({
      url: `${session.url}examples/three.html${query}`,
      wait: false,
      viewport: { width: 60, height: 40 },
      before: (page) => page.addInitScript(before),
    });
  const withoutWebGpu = await opened('?renderer=webgpu', () => delete Navigator.prototype.gpu);
  await withoutWebGpu.getByText('has fallen back to WebGL 2').waitFor({ state: 'attached' });
  const withoutWebGl = await opened('', () => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null }));
  await withoutWebGl.getByText('no WebGL 2').waitFor({ state: 'attached' });
  expect(await withoutWebGl.locator('a').getAttribute('href')).toBe('../');
  expect(session.problems.splice(0).filter((problem) => !/WebGL|WebGPU/.test(problem))).toEqual([]);
});
