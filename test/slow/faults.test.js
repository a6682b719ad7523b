// What goes wrong on other people's machines, provoked here.

import { expect, test } from 'vitest';
import {
  drag,
  finished,
  load,
  nextAlert,
  ready,
  sceneOf,
  screenshot,
  takeAlerts,
  useBrowser,
} from '../support/page.js';
import { oneBall } from '../support/scenes.js';
import { spyOnGpu } from '../support/spy.js';
import { readText } from '../support/text.js';

const session = useBrowser();
const SKY = oneBall({ sky: { zenith: [0.2, 0.2, 0.9], horizon: [0.2, 0.2, 0.9] } });
const withScript = (script, options) =>
  session.open({ fragment: '#preset=default', before: (page) => page.addInitScript(script), ...options });

async function faultOf(page) {
  await page.locator('#fault').waitFor();
  return page.locator('#fault-message').textContent();
}

async function expectSky(page) {
  const [red, , blue] = (await screenshot(page)).at(3, 3);
  expect(blue).toBeGreaterThan(red + 30);
}

test('with no WebGPU the page says what to do, and the diagram and plot still work', async () => {
  const page = await withScript(() => delete Navigator.prototype.gpu, {
    fragment: '#preset=ring',
    wait: false,
    viewport: { width: 1000, height: 700 },
  });
  await page.locator('#paths tr').first().waitFor();
  await page.getByRole('button', { name: 'Dusk' }).click();
  expect(await faultOf(page)).toMatch(/has no WebGPU.*Chrome/);
  await expect(ready(page)).rejects.toThrow('The page has no GPU: This browser has no WebGPU');
  const before = await page.locator('#readings').textContent();
  const { x, y } = await page.locator('#diagram-source').boundingBox();
  await drag(page, [x + 18, y + 18], [x - 10, y + 30]);
  expect(await page.locator('#readings').textContent()).not.toBe(before);
  expect([await page.locator('#plot .branch').count(), await page.locator('#parity').textContent()]).toEqual([
    8,
    'no GPU',
  ]);
});

test('plain HTTP has its own message', async () => {
  const page = await session.open({ url: session.url.replace('127.0.0.1', 'plain.test'), wait: false });
  expect(await faultOf(page)).toMatch(/plain HTTP.*https/);
});

test('no adapter has its own message', async () => {
  const page = await withScript(() => Object.assign(GPU.prototype, { requestAdapter: async () => null }), {
    wait: false,
  });
  expect(await faultOf(page)).toMatch(/no graphics adapter.*hardware acceleration/);
});

test("a shader that a browser rejects is shown with its source line and the compiler's words", async () => {
  const breakShader = () => {
    const { createShaderModule } = GPUDevice.prototype;
    GPUDevice.prototype.createShaderModule = function ({ label, code }) {
      return createShaderModule.call(this, {
        label,
        code: label === 'paths' ? code.replace('let near_glow =', 'let near_glow = nonsense() +') : code,
      });
    };
  };
  const line =
    readText('shaders/lights/sky.wesl')
      .split('\n')
      .findIndex((text) => text.includes('let near_glow')) + 1;
  expect(await faultOf(await withScript(breakShader, { wait: false }))).toMatch(
    new RegExp(`paths shader did not compile, at shaders/lights/sky.wesl:${line}: .*nonsense`),
  );
  session.problems = session.problems.filter((problem) => !problem.includes('nonsense'));
});

test('a validation error is shown, and running out of memory gives a smaller picture', async () => {
  const page = await withScript(spyOnGpu);
  await page.evaluate(() => void window.gpu.device.createBuffer({ label: 'unusable', size: 4, usage: 0 }));
  expect(await nextAlert(page)).toMatch(/GPU reported an error.*unusable/s);
  session.problems = session.problems.filter((problem) => !problem.includes('unusable'));

  await load(page, SKY);
  await page.evaluate(() => {
    const { device } = window.gpu;
    device.popErrorScope = async () => {
      delete device.popErrorScope;
      await device.popErrorScope();
      return new GPUOutOfMemoryError('full');
    };
  });
  await page.setViewportSize({ width: 400, height: 300 });
  expect(await nextAlert(page)).toBe('The GPU is out of memory for a picture of 400×300. It is drawn smaller.');
  await finished(page);
  expect(await page.locator('canvas').getAttribute('width')).toBe('200');
  await expectSky(page);
});

test('after a lost device the same picture is back and a capture goes on, but after a second the page stops', async () => {
  const page = await withScript(spyOnGpu);
  await load(page, SKY);
  await finished(page);
  const before = await screenshot(page);
  const glints = await page.evaluate(async () => {
    const capturing = window.alhazen.capture({ width: 300, height: 200 });
    setTimeout(() => window.gpu.device.destroy(), 30);
    return (await capturing).glints.length;
  });
  expect([glints, await nextAlert(page)]).toEqual([1, expect.stringContaining('The GPU was lost')]);
  await finished(page);
  expect((await screenshot(page)).data.equals(before.data)).toBe(true);

  await page.evaluate(() => window.gpu.device.destroy());
  await page.getByRole('heading', { name: 'Drawing has stopped' }).waitFor();
  await expect(load(page, oneBall())).rejects.toThrow('keeps being lost');
  expect(await sceneOf(page)).toEqual(SKY);
  await expect(finished(page)).rejects.toThrow('keeps being lost');
  expect(await page.evaluate(() => window.gpu.counts.requestDevice)).toBe(2);

  await page.getByRole('button', { name: 'Try this one again' }).press('Enter');
  await page.locator('#halt').waitFor({ state: 'detached' });
  await finished(page);
  expect((await screenshot(page)).data.equals(before.data)).toBe(true);
});

test('a pixel ratio of 3.5, odd sizes, an 8K canvas and a hidden one are all within the limits', async () => {
  const page = await withScript(spyOnGpu, { viewport: { width: 201, height: 133 }, deviceScaleFactor: 3.5 });
  await load(page, SKY);
  await finished(page);
  expect(await page.locator('canvas').getAttribute('width')).toBe('402');
  await expectSky(page);

  const resize = (style) =>
    page.evaluate(async (text) => {
      document.querySelector('canvas').style.cssText = text;
      await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      await window.alhazen.load(window.alhazen.scene());
      return window.gpu.largestBuffer;
    }, style);
  expect(await resize('width: 7680px; height: 4320px')).toSatisfy((bytes) => bytes > 100e6 && bytes <= 2 ** 27);
  await resize('display: none');
  const submits = await page.evaluate(() => window.gpu.counts.submit);
  await load(page, { ...SKY, lights: [] });
  expect(await page.evaluate(() => window.gpu.counts.submit)).toBe(submits);
  await resize('');
  await expectSky(page);
  expect(await takeAlerts(page)).toEqual([]);
});
