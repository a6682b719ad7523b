import { readFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { beforeEach, expect, test } from 'vitest';
import { PRESETS } from '../../src/scene/presets.ts';
import {
  BARE_LINK,
  COARSE_CANVAS,
  finished,
  load,
  nextAlert,
  ready,
  sceneOf,
  screenshot,
  useBrowser,
} from '../support/page.js';
import { oneBall } from '../support/scenes.js';
import { readText } from '../support/text.js';

const session = useBrowser({
  fragment: BARE_LINK,
  ...COARSE_CANVAS,
  viewport: { width: 400, height: 260 },
  permissions: ['clipboard-read', 'clipboard-write'],
});
const TEXT = readText('test/fixtures/version-1.json');
const LINK = readText('test/fixtures/version-1.link').trim();
const FROZEN = JSON.parse(TEXT);
const PLAIN = oneBall({ sky: { zenith: [0.1, 0.2, 0.5], horizon: [0.6, 0.4, 0.3] } });
let page;

const press = (name) => page.getByRole('button', { name, exact: true, includeHidden: true }).dispatchEvent('click');
const sceneBecomes = (scene) => expect.poll(() => sceneOf(page), { timeout: 30_000 }).toEqual(scene);

async function downloaded(act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return readFileSync(await download.path());
}

const drop = (name, bytes) =>
  page.evaluate(
    ([fileName, data]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(data)], fileName));
      document
        .querySelector('canvas')
        .dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    },
    [name, [...bytes]],
  );

beforeEach(async () => {
  ({ page } = session);
  await load(page, PLAIN);
});

test('a file opens by button and by drop, saves as it was, and can be undone', async () => {
  // A file chooser opens only after real input.
  await page.keyboard.press('x');
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), press('Open scene…')]);
  await chooser.setFiles('test/fixtures/version-1.json');
  await sceneBecomes(FROZEN);
  expect(`${await downloaded(() => press('Save scene'))}`).toBe(TEXT);
  await press('Undo');
  await sceneBecomes(PLAIN);
  await drop('notepad.json', Buffer.from(`\uFEFF${TEXT.replaceAll('\n', '\r\n')}`, 'utf16le'));
  await sceneBecomes(FROZEN);
});

test('a bad file, link or argument gets a message, as text, and the scene stays', async () => {
  await drop('<b>x</b>.json', Buffer.from(TEXT.replace('"fovY"', '"<img src=x>"')));
  expect(await nextAlert(page)).toContain('<b>x</b>.json did not open. camera.<img src=x> is not a known field');
  await page.goto(session.url + LINK.slice(0, 200));
  expect(await nextAlert(page)).toContain('cut off or damaged');
  await expect(load(page, { ...PLAIN, version: 7 })).rejects.toThrow('version 7 is newer');
  await expect(load(page, oneBall({ spheres: [{ center: [0, Number.NaN, 0] }] }))).rejects.toThrow(
    'spheres[0].center[1] must be a number',
  );
  for (const [options, message] of [
    [{ width: 0, height: 9 }, 'width must be'],
    [{ width: 8000, height: 8000 }, 'width × height must be'],
    [{ width: 9, height: 9, layer: 'x' }, 'layer must be'],
  ]) {
    await expect(page.evaluate((value) => window.alhazen.capture(value), options)).rejects.toThrow(message);
  }
  expect(await sceneOf(page)).toEqual(PLAIN);
});

test('scene() is a copy, and load() keeps none of its argument', async () => {
  const radius = await page.evaluate(async (scene) => {
    await window.alhazen.load(scene);
    scene.spheres[0].radius = 5;
    window.alhazen.scene().spheres[0].radius = 6;
    return window.alhazen.scene().spheres[0].radius;
  }, oneBall());
  expect(radius).toBe(1);
});

test('a copied link opens the scene elsewhere, and a preset has a short one', async () => {
  const copied = async () => {
    await page.evaluate(() => navigator.clipboard.writeText(''));
    await press('Copy link');
    const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
    await expect.poll(clipboard, { timeout: 30_000 }).not.toBe('');
    return clipboard();
  };
  expect(await sceneOf(await session.open({ url: await copied(), ...COARSE_CANVAS }))).toEqual(PLAIN);
  await page.bringToFront();
  await press('Touching');
  expect(await copied()).toBe(`${session.url}#preset=touching`);
  await press('Undo');
  await sceneBecomes(PLAIN);
});

test('a reload keeps the scene, even after edits to a linked one, and opening a link can be undone', async () => {
  await page.goto('about:blank');
  await page.goto(`${session.url}#preset=touching`);
  await ready(page);
  expect(await sceneOf(page)).toEqual(PRESETS.get('touching').scene);
  await press('Undo');
  await sceneBecomes(PLAIN);
  await page.keyboard.press('ArrowLeft');
  const edited = await sceneOf(page);
  await page.reload();
  await ready(page);
  expect(await sceneOf(page)).toEqual(edited);
});

test('storage from version 1 opens, and storage that does not is set aside', async () => {
  const opened = (text) =>
    session.open({
      ...COARSE_CANVAS,
      before: (tab) => tab.addInitScript((value) => localStorage.setItem('alhazen.scene', value), text),
    });
  expect(await sceneOf(await opened(JSON.stringify(PLAIN)))).toEqual(PLAIN);
  const tab = await opened('{"version":9}');
  expect(await nextAlert(tab)).toContain('version 9 is newer');
  expect(await tab.evaluate(() => localStorage.getItem('alhazen.scene.unreadable'))).toBe('{"version":9}');
});

async function startExport(width, height) {
  await press('Export PNG…');
  await page.getByRole('spinbutton', { name: 'Width' }).fill(String(width));
  await page.getByRole('spinbutton', { name: 'Height' }).fill(String(height));
  await page.getByRole('button', { name: 'Export', exact: true }).click();
}

test.each(['rgba8unorm', 'bgra8unorm'])(
  'an exported PNG is the picture on a canvas that prefers %s',
  async (format) => {
    const prefer = (tab) =>
      tab.addInitScript((name) => Object.assign(GPU.prototype, { getPreferredCanvasFormat: () => name }), format);
    page = await session.open({ fragment: BARE_LINK, viewport: { width: 400, height: 260 }, before: prefer });
    await load(page, PLAIN);
    await finished(page);
    expect(
      await page.locator('canvas').evaluate((element) => element.getContext('webgpu').getConfiguration().format),
    ).toBe(format);
    const canvas = await screenshot(page);
    const exported = PNG.sync.read(await downloaded(() => startExport(400, 260)));
    expect([exported.width, exported.height]).toEqual([400, 260]);
    // One of the two is not what this browser really prefers, and it says so.
    session.problems = session.problems.filter((problem) => !problem.includes('different format than is preferred'));
    expect(new Set(exported.data).size).toBeGreaterThan(100);
    expect(exported.data.filter((value, index) => Math.abs(value - canvas.data[index]) > 1)).toHaveLength(0);
  },
);

test('a 4K export shows progress, goes in pieces and can be cancelled', async () => {
  await page.evaluate(() => {
    const { dispatchWorkgroups } = GPUComputePassEncoder.prototype;
    window.pieces = [];
    GPUComputePassEncoder.prototype.dispatchWorkgroups = function (workgroups) {
      window.pieces.push(workgroups);
      dispatchWorkgroups.call(this, workgroups);
    };
  });
  await startExport(3840, 2160);
  await page.locator('#export-status', { hasText: /Tracing, [1-9]/ }).waitFor();
  await page.getByRole('button', { name: 'Cancel' }).click();
  expect(await page.evaluate(() => window.pieces.length)).toBeGreaterThan(1);
  await load(page, oneBall());
  await finished(page);
  await startExport(4096, 4096);
  await page.locator('#export-status', { hasText: 'the limit' }).waitFor();
  await page.keyboard.press('Escape');
});
