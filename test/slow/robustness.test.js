import { expect, test } from 'vitest';
import { scale } from '../../src/optics/vector.ts';
import { sphereField } from '../../src/scene/presets/spheres.ts';
import { DEFAULT_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { expectWithin } from '../support/expect.js';
import { capture, finished, load, useBrowser } from '../support/page.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';
import { spyOnGpu } from '../support/spy.js';
import { total } from '../support/statistics.js';

const session = useBrowser({ viewport: { width: 96, height: 64 }, before: (page) => page.addInitScript(spyOnGpu) });
const TINY = { width: 33, height: 21, samples: 2 };
const counts = () => session.page.evaluate(() => ({ ...window.gpu.counts, live: window.gpu.live.size }));

test('the picture does not depend on the scale', async () => {
  const pictureAt = async (unit) => {
    const lights = [pointLight(scale([-2, 3, 2], unit), 10 * unit * unit)];
    const camera = { position: scale([0, 3, 6], unit), target: [0, 0, 0], fovY: 40 };
    const scene = {
      version: 1,
      camera,
      floor: { height: 0, albedo: [1, 1, 1] },
      lights,
      spheres: [ball([0, unit, 0], unit)],
    };
    return [...(await capture(session.page, scene, TINY)).radiance];
  };
  const expected = await pictureAt(1);
  for (const unit of [1e-3, 1e6]) expectWithin(await pictureAt(unit), expected, 2e-3);
});

test('a camera in a sphere, or under the floor, still sees the rest', async () => {
  const seen = async (scene) =>
    (await capture(session.page, scene, { ...TINY, layer: 'glints' })).glints.map(({ spheres }) => spheres);
  const base = oneBall();
  expect(await seen({ ...base, spheres: [ball(base.camera.position, 0.5), ...base.spheres] })).toEqual([[1]]);
  expect(
    await seen({ ...base, camera: { ...base.camera, position: [0, -2, 6] }, floor: { height: -1, albedo: [1, 1, 1] } }),
  ).toEqual([[0]]);
});

/** Edits in quick succession are a drag. The first drag of a kind of scene compiles two passes of its own. */
const dragCamera = (scene) =>
  session.page.evaluate(
    (start) =>
      Promise.all(
        [5, 4, 3, 2, 1].map((by) =>
          window.alhazen.load({ ...start, camera: { ...start.camera, fovY: start.camera.fovY + by } }),
        ),
      ),
    scene,
  );

test('after the first drag, an edit compiles no shader and makes no texture, and an idle page submits nothing', async () => {
  const scenes = ['ring', 'default'].map((name) => PRESETS.get(name).scene);
  for (const scene of scenes) {
    await load(session.page, scene);
    await dragCamera(scene);
    await finished(session.page);
  }
  const before = await counts();
  for (const scene of scenes) await load(session.page, { ...scene, lights: scene.lights.slice(0, 1) });
  for (const layer of ['direct', 'all']) await load(session.page, { ...DEFAULT_SCENE, display: { layer } });
  await finished(session.page);
  const after = await counts();
  // Each picture reads its queues' headers back through a buffer of its own, which `live` shows to be gone.
  expect(after).toEqual({ ...before, submit: after.submit, createBuffer: after.createBuffer, destroy: after.destroy });
  expect(after.submit).toBeGreaterThan(before.submit);
  await session.page.mouse.move(40, 30);
  await session.page.waitForTimeout(700);
  expect(await counts()).toEqual(after);
});

test('GPU resources do not pile up over 500 edits and resizes, and stay under 128 bytes a pixel at 1080p', async () => {
  // A new film, without the photon map of an earlier scene.
  await session.page.evaluate(async (scene) => {
    document.querySelector('canvas').style.cssText = 'width: 19px';
    await window.alhazen.load(scene);
  }, oneBall());
  const { live } = await counts();
  // Read in the same task as the last picture, since the resize that follows replaces the film.
  const sizes = await session.page.evaluate(async (scene) => {
    const canvas = document.querySelector('canvas');
    for (let edit = 1; edit <= 500; edit++) {
      if (edit % 4 === 0)
        canvas.style.cssText = edit < 500 ? `width: ${20 + (edit % 61)}px` : 'width: 1920px; height: 1080px';
      scene.spheres[0].radius = 1 + edit / 1000;
      await window.alhazen.load(scene);
    }
    canvas.style.cssText = '';
    return [...window.gpu.live.values()];
  }, oneBall());
  expect(sizes).toHaveLength(live);
  // The browser keeps up to three canvas textures of its own.
  expect(total(sizes) / (1920 * 1080) + 12).toSatisfy((perPixel) => perPixel > 16 && perPixel < 128);
});

test('256 spheres and 16 lights render without losing the device', async () => {
  const field = sphereField(256);
  const lights = Array.from({ length: 16 }, (_, k) => pointLight([k - 8, 3, 4 * Math.sin(k)]));
  const { radiance, glints } = await capture(
    session.page,
    { ...field, lights, spheres: field.spheres.toReversed() },
    { width: 32, height: 18, samples: 1 },
  );
  expect(radiance.every(Number.isFinite)).toBe(true);
  expect(glints.some(({ light, spheres }) => light === 15 && spheres.length === 2 && spheres.includes(255))).toBe(true);
  expect((await counts()).requestDevice).toBe(1);
});

test("the benchmark's result is copied as text, with the adapter's name", async () => {
  const { page } = session;
  await page.context().grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.getByRole('button', { name: 'Benchmark…', includeHidden: true }).dispatchEvent('click');
  await page.getByText('… against Newton').first().waitFor();
  await page.locator('#benchmark-copy:enabled').dispatchEvent('click');
  await page.getByText('Copied').waitFor();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  const [, adapter] = /Measuring on (.*?)\. This/.exec(await page.locator('#benchmark-status').textContent());
  await page.keyboard.press('Escape');
  expect(text.split('\n')[0]).toBe(`Adapter: ${adapter}`);
  expect(text).toMatch(/\| [\d.]+ fps at \d+% of the width \|/);
  expect(text).toMatch(/\| … against Newton \| [\d.]+× \|/);
});
