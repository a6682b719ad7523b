// The whole page in Chromium, on modelled devices and a virtual clock. Many more are in test/unit/pacing.test.js.

import { expect, test } from 'vitest';
import { DEFAULT_SCENE } from '../../src/scene/presets.ts';
import { installDevice, NAMED_DEVICES } from '../support/device-model.js';
import { dueOf } from '../support/frame-loop-musts.js';
import { abilityOf, realRenderer } from '../support/modelled-page.js';
import { BARE_LINK, useBrowser } from '../support/page.js';
import { installClock } from '../support/virtual-clock.js';

const session = useBrowser();
const viewport = { width: 960, height: 540 };
const DEVICES = {
  ...NAMED_DEVICES,
  '60 ms a sample and polled reports': { sampleMs: 60, passMs: 0.3, lanes: 20_000, poll: 100, hertz: 60 },
};

/** The preset `default`, restored from storage and finished. */
async function openOn(settings) {
  const ability = await abilityOf(
    { ...settings, size: [viewport.width, viewport.height] },
    realRenderer(DEFAULT_SCENE),
  );
  const device = JSON.stringify({ ...settings, msPerWork: ability.msPerWork });
  const script = `(${installClock})(${settings.hertz}); (${installDevice})(${device});
    localStorage.setItem('alhazen.scene', '${JSON.stringify(DEFAULT_SCENE)}');`;
  const page = await session.open({ viewport, wait: false, before: (tab) => tab.addInitScript(script) });
  // Parts of the page load in real time, which the virtual clock must not outrun.
  await page.evaluate(async () => {
    while (!window.alhazen) await window.clock.run(1);
    await window.clock.run(6000);
  });
  return { page, ability };
}

test.each(Object.entries(DEVICES))('a light is dragged sharply and smoothly with %s', async (_, settings) => {
  const { page, ability } = await openOn(settings);
  const { x, y, width, height } = await page.getByRole('button', { name: 'Light 1', exact: true }).boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  const { works, submitsAtRest } = await page.evaluate(
    async ([clientX, clientY]) => {
      const { clock, model } = window;
      const start = clock.now();
      for (let frame = 1; clock.now() < start + 3100; frame++) {
        const move = { pointerId: 1, buttons: 1, bubbles: true, clientX: clientX + frame / 4, clientY };
        document.querySelector('.handle.light').dispatchEvent(new PointerEvent('pointermove', move));
        await clock.run(clock.period);
      }
      const seen = model.pictures.filter(({ time }) => time >= start + 2000 && time < start + 3000);
      await clock.run(10_000);
      const submits = model.submits.length;
      await clock.run(10_000);
      return { works: seen.map((picture) => picture.work), submitsAtRest: model.submits.length - submits };
    },
    [x + width / 2, y + height / 2],
  );
  // The page does not say which level it drew, but no two levels take the same work.
  const levelOf = (work) => ability.light.reduce((a, b) => (Math.abs(b.work - work) < Math.abs(a.work - work) ? b : a));
  const due = dueOf(ability.light, 1000 / settings.hertz);
  expect(due.width).toBeGreaterThanOrEqual(0.5);
  expect(works.length).toBeGreaterThanOrEqual(Math.round(1000 / due.frameMs) - 1);
  expect(Math.min(...works.map((work) => levelOf(work).width))).toBeGreaterThanOrEqual(due.width);
  expect(submitsAtRest).toBe(0);
});

test('the page says so when a compile takes long, and keeps the old picture meanwhile', async () => {
  const { page } = await openOn({ sampleMs: 4, hertz: 60 });
  const before = await page.evaluate(() => {
    window.model.compileMs = 3000;
    document.querySelector('#presets [data-key="1"]').click();
    return window.model.pictures.length;
  });
  const after = async (ms) => {
    const pictures = await page.evaluate((time) => window.clock.run(time).then(() => window.model.pictures.length), ms);
    return { told: await page.getByText('Compiling shaders').isVisible(), drawn: pictures > before };
  };
  expect(await after(200)).toEqual({ told: false, drawn: false });
  expect(await after(1000)).toEqual({ told: true, drawn: false });
  expect(await after(3000)).toEqual({ told: false, drawn: true });
});

test.each([
  ['#preset=ring', 'thumbnails/ring.webp'],
  ['', 'thumbnails/opening.webp'],
  [BARE_LINK, undefined],
])('until its first picture, the page at "%s" shows one message over the picture %s', async (fragment, poster) => {
  const script = `(${installClock})(60); (${installDevice})({}).compileMs = 3000;`;
  const page = await session.open({ fragment, viewport, wait: false, before: (tab) => tab.addInitScript(script) });
  const seen = async () => ({
    messages: await page
      .getByText(/Starting the GPU|Compiling shaders/)
      .locator('visible=true')
      .allTextContents(),
    poster: (await page.locator('#poster').isVisible()) ? await page.locator('#poster').getAttribute('src') : undefined,
    hasHandles: await page.locator('#handles').evaluate((layer) => layer.checkVisibility({ visibilityProperty: true })),
  });
  await page.evaluate(async () => {
    while (window.model.compiled.length === 0) await window.clock.run(1);
    await window.clock.run(1000);
  });
  await expect.poll(seen).toEqual({ messages: ['Compiling shaders for this scene…'], poster, hasHandles: !poster });
  await page.evaluate(async () => {
    while (!window.alhazen) await window.clock.run(10);
  });
  expect(await seen()).toEqual({ messages: [], poster: undefined, hasHandles: true });
});

test('the benchmark reports a drag, and leaves the scene and its history alone', async () => {
  const { page } = await openOn(NAMED_DEVICES['2 ms a sample and reports 15 ms late']);
  const text = await page.evaluate(async () => {
    [...document.querySelectorAll('#panel button')].find((button) => button.textContent === 'Benchmark…').click();
    const table = document.querySelector('#benchmark-table');
    while (table.children.length < 3 && !/stopped/.test(document.querySelector('#benchmark-status').textContent))
      await window.clock.run(20);
    return table.textContent;
  });
  expect(text).toMatch(/(59\.\d|60\.\d) fps at 100% of the width.*960×540.*within 15\.\d ms.*60 Hz/);
  expect(await page.evaluate(() => window.alhazen.scene())).toEqual(DEFAULT_SCENE);
  expect(await page.locator('#undo').isDisabled()).toBe(true);
});
