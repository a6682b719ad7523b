// Embeds, PNGs and clips.

import { expect, test } from 'vitest';
import { fragmentToScene, sceneToFragment } from '../../src/scene/link.ts';
import { BARE_LINK, imageFrom, load, ready, sceneOf, useBrowser } from '../support/page.js';
import { oneBall } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser({
  fragment: BARE_LINK,
  viewport: { width: 800, height: 600 },
  deviceScaleFactor: 0.1,
  permissions: ['clipboard-read', 'clipboard-write'],
});
const SCENE = oneBall({
  sky: { zenith: [0.1, 0.2, 0.5], horizon: [0.6, 0.4, 0.3] },
  spheres: [{ center: [1.2, 0, 0], radius: 0.8, material: { type: 'matte', albedo: [0.9, 0.7, 0.5] } }],
});
const SIZE = { width: 96, height: 64 };

const press = (page, name) =>
  page.getByRole('button', { name, exact: true, includeHidden: true }).dispatchEvent('click');

test('an embed scrolls its host until it is clicked, keeps nothing, and draws only in sight', async () => {
  await load(session.page, SCENE);
  await press(session.page, 'Copy embed');
  await session.page.getByText('The HTML of an iframe is copied.').waitFor();
  const frameHtml = await session.page.evaluate(() => navigator.clipboard.readText());
  const page = await session.open({
    url: `${session.url}host`,
    wait: false,
    viewport: { width: 700, height: 400 },
    deviceScaleFactor: 0.1,
    before: async (host) => {
      await host.route('**/host', (route) =>
        route.fulfill({
          contentType: 'text/html',
          body: `<link rel=icon href=data:,>${frameHtml}<div style="height: 3000px"></div>`,
        }),
      );
      await host.addInitScript(() => {
        const { submit } = GPUQueue.prototype;
        window.submits = 0;
        GPUQueue.prototype.submit = function counted(buffers) {
          window.submits++;
          submit.call(this, buffers);
        };
        if (window === top) localStorage.setItem('alhazen.scene', 'the visitor’s own');
      });
    },
  });
  const frame = await (await page.locator('iframe').elementHandle()).contentFrame();
  await ready(frame);
  expect(await sceneOf(frame)).toEqual(SCENE);
  expect(await frame.locator('a, footer, #panel').locator('visible=true').allTextContents()).toEqual([
    'Open in Alhazen',
  ]);

  const scrolled = () => page.evaluate(() => scrollY);
  await page.mouse.move(60, 250);
  await page.mouse.wheel(0, 50);
  await expect.poll(scrolled).toBe(50);
  expect(await sceneOf(frame)).toEqual(SCENE);
  await page.mouse.click(60, 250);
  await page.mouse.wheel(0, 100);
  await expect.poll(async () => (await sceneOf(frame)).camera).not.toEqual(SCENE.camera);
  expect(await scrolled()).toBe(50);
  const linked = async () => fragmentToScene(new URL(await frame.locator('#full-page').getAttribute('href')).hash, 1);
  await expect.poll(linked, { timeout: 30_000 }).toEqual(await sceneOf(frame));

  await frame.evaluate(() => window.alhazen.finished());
  await page.evaluate(() => scrollTo(0, 2000));
  await page.waitForTimeout(500);
  const submits = () => frame.evaluate(() => window.submits);
  const before = await submits();
  await frame.evaluate((scene) => void window.alhazen.load(scene), SCENE);
  await page.waitForTimeout(1000);
  expect(await submits()).toBe(before);
  await page.evaluate(() => scrollTo(0, 0));
  await expect.poll(submits, { timeout: 30_000 }).toBeGreaterThan(before);
  expect(await page.evaluate(() => [{ ...localStorage }, { ...sessionStorage }])).toEqual([
    { 'alhazen.scene': 'the visitor’s own' },
    {},
  ]);
});

test('?inspect opens the inspector on its body, or says that there is none', async () => {
  const scene = { ...SCENE, spheres: [...SCENE.spheres, ...oneBall().spheres] };
  const opened = async (query) =>
    session.open({
      fragment: query + (await sceneToFragment(scene, 1)),
      viewport: { width: 480, height: 270 },
      deviceScaleFactor: 0.1,
    });
  await (await opened('?embed&inspect=spheres[1]')).getByRole('heading', { name: /sphere 2/ }).waitFor();
  await (await opened('?inspect=rings[0]')).getByText('the scene has no such body').waitFor();
});

const png = async (page) =>
  imageFrom(
    await page.evaluate(
      async (size) => [...new Uint8Array(await (await window.alhazen.exportPng(size)).arrayBuffer())],
      SIZE,
    ),
  ).data;

const QUARTER_TURNS = [
  ([x, y, z]) => [x, y, z],
  ([x, y, z]) => [z, y, -x],
  ([x, y, z]) => [-x, y, -z],
  ([x, y, z]) => [-z, y, x],
];

test.each([
  ['orbit', (turned) => ({ ...SCENE, camera: { ...SCENE.camera, position: turned(SCENE.camera.position) } })],
  [
    'lights',
    (turned) => ({ ...SCENE, lights: SCENE.lights.map((light) => ({ ...light, position: turned(light.position) })) }),
  ],
])(
  'the frames of a clip of the %s, as the browser’s player decodes them, are the PNGs of one whole turn',
  async (motion, sceneAt) => {
    const { page } = session;
    await load(page, SCENE);
    const { duration, frames } = await page.evaluate(
      async (options) => {
        const video = Object.assign(document.createElement('video'), { muted: true });
        const next = (type) => new Promise((resolve) => video.addEventListener(type, resolve, { once: true }));
        video.src = URL.createObjectURL(await window.alhazen.exportClip(options));
        await next('loadeddata');
        const context = new OffscreenCanvas(video.videoWidth, video.videoHeight).getContext('2d', {
          willReadFrequently: true,
        });
        const decoded = [];
        for (let frame = 0; frame < 4; frame++) {
          video.currentTime = (frame + 0.5) / options.fps;
          await next('seeked');
          context.drawImage(video, 0, 0);
          decoded.push([...context.getImageData(0, 0, options.width, options.height).data]);
        }
        return { duration: video.duration, frames: decoded };
      },
      { ...SIZE, seconds: 1, fps: 4, motion },
    );
    expect([duration, await sceneOf(page)]).toEqual([1, SCENE]);
    for (const [index, turned] of QUARTER_TURNS.entries()) {
      await load(page, sceneAt(turned));
      const expected = await png(page);
      const errors = frames.map((frame) => Math.sqrt(mean(frame.map((level, k) => (level - expected[k]) ** 2))));
      expect(errors.indexOf(Math.min(...errors))).toBe(index);
      expect(errors[index]).toBeLessThan(4);
    }
  },
);

test('the dialog names a typed size, cancels a clip, and says if the browser cannot encode', async () => {
  const { page } = session;
  await load(page, SCENE);
  await press(page, 'Export clip…');
  for (const [name, value] of Object.entries(SIZE)) await page.locator(`#export-${name}`).fill(`${value}`);
  expect(await page.locator('#export-size').inputValue()).toBe('custom');
  await page.locator('#export-seconds').fill('600');
  await page.locator('#export-start').click();
  await page.getByText(/Tracing, \d+%, about .* left/).waitFor();
  await page.locator('#export-cancel').click();
  await load(page, oneBall());

  const clip = (on, options) =>
    on.evaluate((all) => window.alhazen.exportClip(all), { ...SIZE, seconds: 1, fps: 4, motion: 'orbit', ...options });
  await expect(clip(page, { fps: 0 })).rejects.toThrow('fps must be');
  await expect(clip(page, { motion: 'spin' })).rejects.toThrow('motion must be');
  const without = await session.open({
    fragment: BARE_LINK,
    before: (it) => it.addInitScript(() => delete window.VideoEncoder),
  });
  await expect(clip(without)).rejects.toThrow('This browser cannot encode');
});
