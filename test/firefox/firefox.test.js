// The built page in real Firefox: another shader compiler, and completion that is polled every 100 ms.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { launch } from 'puppeteer-core';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { serve } from '../../scripts/serve.ts';
import { addScaled } from '../../src/optics/vector.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { withReference } from '../support/bisection.js';
import { expectNear } from '../support/expect.js';
import { capture, finished, imageFrom, load, sceneOf, takeAlerts } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { expectGlintAt, expectReferenceFloor, expectReferenceGlints } from '../support/reference-picture.js';
import { oneBall, pointLight } from '../support/scenes.js';

const viewport = { width: 480, height: 320 };
const problems = [];
let [server, browser, page] = [];

function firefoxPath() {
  const folders = [...process.env.PATH.split(delimiter), '/Applications/Firefox.app/Contents/MacOS'];
  const paths = ['firefox-esr', 'firefox'].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.ALHAZEN_FIREFOX ?? paths.find(existsSync);
  if (!found) throw new Error('No Firefox was found. Install it, or set ALHAZEN_FIREFOX to its path.');
  return found;
}

beforeAll(async () => {
  const extraPrefsFirefox = { 'dom.webgpu.enabled': true, 'gfx.webgpu.ignore-blocklist': true };
  browser = await launch({
    browser: 'firefox',
    executablePath: firefoxPath(),
    extraPrefsFirefox,
    // Mesa's software driver would spend far longer optimising each shader than drawing these small pictures with it.
    env: { ...process.env, MOZ_CRASHREPORTER_DISABLE: '1', GALLIVM_PERF: 'nopt' },
  });
  [server, page] = await Promise.all([serve(), browser.newPage()]);
  page.on('pageerror', (error) => problems.push(`${error}`));
  page.on('console', (message) => ['error', 'warn'].includes(message.type()) && problems.push(message.text()));
  await page.setViewport(viewport);
  await page.goto(server.url);
  await page.waitForFunction(() => window.alhazen || !document.querySelector('#fault').hidden, { timeout: 120_000 });
  const fault = await page.$eval('#fault-message', ({ textContent }) => textContent);
  if (fault) throw new Error(`Firefox has no GPU. Without one it needs a software Vulkan driver. ${fault}`);
});
afterEach(async () => expect([...problems.splice(0), ...(await takeAlerts(page))]).toEqual([]));
afterAll(async () => {
  await browser?.close();
  server?.child.kill();
});

test.each(['bisector', 'paper'])('the reference picture has its glints, by the %s form', (solver) =>
  expectReferenceGlints(page, solver),
);

test.each(['direct', 'reflected'])('the reference picture has its %s light', (layer) =>
  expectReferenceFloor(page, layer, 'bisector'),
);

test.each([...PRESETS])('the preset %s draws', async (name, { scene }) => {
  const { radiance } = await capture(page, scene, { width: 32, height: 18, samples: 2 });
  expect([name, radiance.every(Number.isFinite), radiance.some((value) => value > 0.01)]).toEqual([name, true, true]);
});

test('a drag does not wait for the poll, and the glint follows it', async () => {
  const scene = oneBall({ lights: [pointLight([-1.6, 0.3, 2], 0.3)], display: { glare: 0 } });
  const lens = pinhole(scene.camera, viewport);
  await load(page, scene);
  await finished(page);
  await page.evaluate(() => {
    const [{ getCurrentTexture }, { onSubmittedWorkDone }] = [GPUCanvasContext.prototype, GPUQueue.prototype];
    // Pictures that were submitted with no report from the GPU between them.
    window.runs = [0];
    GPUCanvasContext.prototype.getCurrentTexture = function () {
      window.runs[window.runs.length - 1]++;
      return getCurrentTexture.call(this);
    };
    GPUQueue.prototype.onSubmittedWorkDone = function () {
      return onSubmittedWorkDone.call(this).then(() => void window.runs.push(0));
    };
  });
  await page.mouse.move(...lens.project(scene.lights[0].position).map(Math.round));
  await page.mouse.down();
  for (let step = 1; step <= 60; step++) await page.mouse.move(150 + 3 * step, 150 - step);
  await page.mouse.up();
  expect(Math.max(...(await page.evaluate(() => window.runs)))).toBeGreaterThan(1);

  const [{ position }] = (await sceneOf(page)).lights;
  expectNear(lens.project(position), [330, 90], 1);
  await finished(page);
  await page.addStyleTag({ content: 'body > :not(#stage), #stage > :not(canvas) { display: none !important }' });
  const { normal } = withReference({ source: position, observer: scene.camera.position, ...scene.spheres[0] });
  expectGlintAt(imageFrom(await page.screenshot()), lens.project(addScaled([0, 0, 0], normal, 1)));
});
