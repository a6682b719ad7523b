// The page on a phone, either way up, and the inspector's drags.

import { expect, test } from 'vitest';
import { distance } from '../../src/optics/vector.ts';
import { BARE_LINK, drag, load, sceneOf, useBrowser } from '../support/page.js';
import { ball, glass, oneBall, pointLight } from '../support/scenes.js';

const session = useBrowser({ fragment: BARE_LINK, viewport: { width: 667, height: 375 }, deviceScaleFactor: 0.1 });
const SCENE = oneBall({ spheres: [ball([0.8, 0, 0], 0.6)], lights: [pointLight([-0.8, 1.2, 1])] });

/** Is each of them on the screen, with nothing over its middle but what belongs to the same part of the page? */
const areInSight = (page, selector, part) =>
  page.locator(selector).evaluateAll(
    (all, within) =>
      all.length > 0 &&
      all.every((element) => {
        const { x, y, width, height } = element.getBoundingClientRect();
        return width > 0 && document.elementFromPoint(x + width / 2, y + height / 2)?.closest(within);
      }),
    part,
  );

async function middleOf(page, selector) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + width / 2, y + height / 2];
}

test.each([
  [667, 375],
  [740, 360],
  [844, 390],
  [390, 664],
  [360, 640],
])('at %d × %d, the inspector, the handles and Help are in sight', async (width, height) => {
  const { page } = session;
  await page.setViewportSize({ width, height });
  await load(page, SCENE);
  await page.locator('#inspect').click();
  if (width > height) {
    const stage = await page.locator('#stage').boundingBox();
    expect(stage.width / stage.height).toBeCloseTo(width / height, 1);
  }
  await expect
    .poll(() => areInSight(page, '#diagram .end, #readings > :nth-child(-n + 2) dd', '#inspector'))
    .toBe(true);
  await page.locator('#inspect').click();
  await page.getByRole('button', { name: 'Controls' }).click();
  await expect.poll(() => areInSight(page, '.handle.light, .handle.body', '#stage'), { timeout: 10_000 }).toBe(true);
  await page.getByRole('button', { name: 'Controls' }).click();
  await page.locator('#show-help').click();
  expect(await areInSight(page, '#help-title', 'dialog')).toBe(true);
  await page.keyboard.press('Escape');
});

test('turning the phone keeps the width of the view, and turning it back restores the scene', async () => {
  const { page } = session;
  const fovAt = async (width, height) => {
    await page.setViewportSize({ width, height });
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    return (await sceneOf(page)).camera.fovY;
  };
  await fovAt(664, 390);
  await load(page, SCENE);
  expect(await fovAt(390, 664)).toBeGreaterThan(1.8 * SCENE.camera.fovY);
  expect(await fovAt(664, 390)).toBeCloseTo(SCENE.camera.fovY, 9);
});

test('a short drag moves a far end a little, and an end that is dragged at glass can come back', async () => {
  const { page } = session;
  await page.setViewportSize({ width: 1100, height: 800 });
  const camera = { position: [0, 0, 60], target: [0, 0, 0], fovY: 10 };
  await load(page, oneBall({ camera, spheres: [ball([0, 0, 0], 1, glass(1.5))], lights: [pointLight([3, 1, -1])] }));
  await page.locator('#inspect').click();
  const [x, y] = await middleOf(page, '#section-observer');
  await drag(page, [x, y], [x - 2, y]);
  expect(distance((await sceneOf(page)).camera.position, camera.position)).toBeLessThan(3);

  const start = await middleOf(page, '#section-source');
  const range = async () => distance((await sceneOf(page)).lights[0].position, [0, 0, 0]);
  await drag(page, start, await middleOf(page, '#section .body'));
  expect(await range()).toSatisfy((found) => found > 1 && found < 1.2);
  await drag(page, await middleOf(page, '#section-source'), start);
  expect(await range()).toBeGreaterThan(1.5);
  await page.locator('#inspect').click();
});
