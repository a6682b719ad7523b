// What the page does on a device that is slow or keeps being lost. The device is a modelled one, on a virtual clock.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OPENING_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { installDevice } from '../support/device-model.js';
import { abilityOf, realRenderer } from '../support/modelled-page.js';
import { sceneOf, takeAlerts, useBrowser } from '../support/page.js';
import { oneBall } from '../support/scenes.js';
import { installClock } from '../support/virtual-clock.js';

const session = useBrowser();
const viewport = { width: 960, height: 540 };
const run = (page, ms) => page.evaluate((time) => window.clock.run(time), ms);

async function visit(settings) {
  const script = `(${installClock})(60); (${installDevice})(${JSON.stringify(settings)});`;
  // The sky's image is held back. It would come in real time, and so add a preview at any time of the virtual clock.
  const before = (tab) => Promise.all([tab.addInitScript(script), tab.context().route(/\.exr-/, () => {})]);
  const page = await session.open({ viewport, wait: false, before });
  // Parts of the page load in real time, which the virtual clock must not outrun.
  await page.evaluate(async () => {
    while (!window.alhazen) await window.clock.run(1);
  });
  return page;
}

/** A first visit, on a device that takes `halfMs` for a drag of the light at half the width. */
async function firstLook(halfMs, traits) {
  const settings = { ...traits, sampleMs: 1000, size: [viewport.width, viewport.height] };
  const { light, msPerWork } = await abilityOf(settings, realRenderer(OPENING_SCENE));
  const half = light.findLast(({ width }) => width >= 0.5);
  const page = await visit({ ...traits, msPerWork: (msPerWork * halfMs) / half.ms });
  await run(page, 3000);
  const drifts = await page.evaluate(() => document.body.classList.contains('drifting'));
  const works = await page.evaluate(() => window.model.pictures.map(({ work }) => work));
  const moved = (await sceneOf(page)).lights[0].position[0] !== OPENING_SCENE.lights[0].position[0];
  return { drifts, moved, blurred: works.filter((work) => work < 0.8 * half.work).length };
}

test.each([
  [1, { poll: 100 }],
  [20, { delay: 15, jitter: 5 }],
])('the light drifts where half the width takes %d ms, with reports %j', async (halfMs, traits) => {
  expect(await firstLook(halfMs, traits)).toMatchObject({ drifts: true, moved: true });
});

test('the light soon stops where half the width takes 45 ms, and is never drawn smaller than that', async () => {
  const { drifts, blurred } = await firstLook(45, { delay: 5 });
  expect(drifts).toBe(false);
  // The page's first picture, and one on the way to full size.
  expect(blurred).toBeLessThanOrEqual(2);
});

test('the light never moves where half the width takes 300 ms', async () => {
  expect(await firstLook(300, { delay: 5 })).toMatchObject({ drifts: false, moved: false });
});

test('after a second loss, and a reload, a button saves the scene and opens a light one', async () => {
  const page = await visit({ msPerWork: 1e-8 });
  const mine = oneBall();
  await page.evaluate((scene) => void window.alhazen.load(scene), mine);
  for (let loss = 0; loss < 2; loss++) {
    await run(page, 500);
    await page.evaluate(() => window.model.lose());
  }
  await run(page, 500);
  expect(await takeAlerts(page)).toEqual([expect.stringContaining('The GPU was lost')]);
  expect(await page.locator('#halt').isVisible()).toBe(true);

  await page.reload();
  await page.locator('#halt').waitFor();
  await run(page, 1000);
  expect(await page.evaluate(() => window.model.submits.length)).toBe(0);

  const downloading = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Open a light scene' }).click();
  await page.evaluate(async () => {
    while (!window.alhazen) await window.clock.run(1);
  });
  expect(JSON.parse(readFileSync(await (await downloading).path(), 'utf8'))).toEqual(mine);
  expect([await sceneOf(page), await page.locator('#halt').count()]).toEqual([PRESETS.get('ring').scene, 0]);
  await page.getByRole('button', { name: 'Undo', exact: true }).click();
  expect(await sceneOf(page)).toEqual(mine);
});
