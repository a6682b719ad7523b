// Users' images in the page: opening, refusing, undoing, storing, saving and linking.

import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { angleBetween, degrees } from '../../src/optics/vector.ts';
import { load, nextAlert, ready, sceneOf, setControl, takeAlerts, useBrowser } from '../support/page.js';
import { clearSky, hdrFile, panorama, towards, withDisc } from '../support/panoramas.js';

const session = useBrowser();
const SUN = towards(40, 30);
const SUNNY = hdrFile(panorama(256, withDisc(clearSky, SUN, 4, [4, 3, 2]), 3));
const OVERCAST = hdrFile(panorama(64, clearSky));
const BARE = {
  version: 1,
  camera: { position: [0, 1, 5], target: [0, 1, 0], fovY: 40 },
  lights: [],
  spheres: [],
};

async function opened(options) {
  const page = await session.open({ fragment: '#preset=default', ...options });
  await load(page, BARE);
  return page;
}

const drop = (page, name, bytes) =>
  page.evaluate(
    async ([fileName, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], fileName));
      dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }));
    },
    [name, Buffer.from(bytes).toString('base64')],
  );

async function dropped(page, name, bytes) {
  await drop(page, name, bytes);
  await page.getByText(`Opened ${name}.`).waitFor();
  return sceneOf(page);
}

async function saved(page) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: 'Save scene', includeHidden: true }).dispatchEvent('click'),
  ]);
  return readFileSync(await download.path());
}

test('a dropped image is one step, with progress; its sun turns with it, and gives way to the next image’s', async () => {
  const page = await opened({ viewport: { width: 800, height: 500 } });
  await page.evaluate(() => {
    const note = () => (window.sawProgress ||= document.querySelector('#notices progress')?.value > 0);
    new MutationObserver(note).observe(document.querySelector('#notices'), { subtree: true, attributes: true });
  });
  const scene = await dropped(page, 'noon.hdr', SUNNY);
  expect(await page.evaluate(() => [window.sawProgress, document.querySelector('#notices progress')])).toEqual([
    true,
    null,
  ]);
  expect(scene.lights).toHaveLength(1);
  expect(degrees(angleBetween(scene.lights[0].direction, SUN))).toBeLessThan(0.2);
  await page.keyboard.press('Control+z');
  expect(await sceneOf(page)).toEqual(BARE);
  await page.keyboard.press('Control+y');
  expect(await sceneOf(page)).toEqual(scene);

  await page.getByRole('button', { name: 'Environment' }).click();
  await setControl(page, 'Rotation, °', 90);
  expect(degrees(angleBetween((await sceneOf(page)).lights[0].direction, towards(-50, 30)))).toBeLessThan(0.2);
  await page.getByLabel('Image', { exact: true }).selectOption('city');
  expect((await sceneOf(page)).lights).toEqual([]);
  await page.getByLabel('Image', { exact: true }).selectOption('your own');
  await expect.poll(async () => (await sceneOf(page)).lights).toHaveLength(1);
  expect((await dropped(page, 'grey.hdr', OVERCAST)).lights).toEqual([]);
});

test('JPEG, PNG and OpenEXR open by their content, whatever their name', async () => {
  const page = await opened();
  const photo = (height) => sharp({ create: { width: 600, height, channels: 3, background: '#48c' } });
  const files = {
    'a.jpg': await photo(300).jpeg({ progressive: true }).toBuffer(),
    'b.hdr': await photo(300).png().toBuffer(),
    c: readFileSync('test/fixtures/images/half-dwab.exr'),
  };
  const ids = new Set();
  for (const [name, bytes] of Object.entries(files)) ids.add((await dropped(page, name, bytes)).environment.image);
  expect(ids.size).toBe(3);
  await page.getByText('It is 64×40, not 2:1, so it is stretched.').waitFor();
});

test('a bad file gets its cause, and the scene stays', async () => {
  const page = await opened();
  const scene = await dropped(page, 'noon.hdr', SUNNY);
  for (const [name, bytes, message] of [
    ['cut.hdr', SUNNY.subarray(0, 9000), /^cut.hdr did not open. It is cut off, after 9,000 bytes/],
    ['<b>.exr', Buffer.from('Not found'), /^<b>.exr did not open. It is not a Radiance/],
    ['huge.hdr', Buffer.from('#?RADIANCE\n\n-Y 8192 +X 16384\n'), /16384×8192, which is larger than the limit/],
  ]) {
    await drop(page, name, bytes);
    expect(await nextAlert(page)).toMatch(message);
  }
  await expect(page.evaluate(() => window.alhazen.loadEnvironment(new Blob([])))).rejects.toThrow(/It is empty/);
  await expect(page.evaluate(() => window.alhazen.loadEnvironment('sunset'))).rejects.toThrow(/must be a Blob/);
  expect(await sceneOf(page)).toEqual(scene);
});

test('the image outlives a reload, and a saved file carries it to another browser', async () => {
  const page = await opened();
  const scene = await dropped(page, 'noon.hdr', SUNNY);
  await page.reload();
  await ready(page);
  expect(await sceneOf(page)).toEqual(scene);
  const file = await saved(page);
  expect(Buffer.from(JSON.parse(file).environment.data, 'base64url').equals(SUNNY)).toBe(true);

  const other = await opened();
  expect(await dropped(other, 'scene.json', file)).toEqual(scene);
  await load(other, BARE);
  await load(other, JSON.parse(file));
  expect(await sceneOf(other)).toEqual(scene);
  expect((await saved(other)).equals(file)).toBe(true);
  expect([...(await takeAlerts(page)), ...(await takeAlerts(other))]).toEqual([]);
});

test('where the browser stores nothing, the page says so, and a saved file still carries the image', async () => {
  const refuse = () => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Denied', 'SecurityError');
    };
  };
  const page = await opened({ before: (tab) => tab.addInitScript(refuse) });
  await dropped(page, 'noon.hdr', SUNNY);
  expect(await nextAlert(page)).toMatch(/did not store the image/);
  expect(Buffer.from(JSON.parse(await saved(page)).environment.data, 'base64url').equals(SUNNY)).toBe(true);
});

test('a link says that it cannot carry the image, and opens with its sun under a fitted sky', async () => {
  const page = await opened({ permissions: ['clipboard-read', 'clipboard-write'] });
  const scene = await dropped(page, 'noon.hdr', SUNNY);
  await page.locator('#copy-link').dispatchEvent('click');
  expect(await nextAlert(page)).toMatch(/^The link is copied. A link cannot carry your image/);
  expect(new URL(page.url()).hash).toBe('');
  const other = await session.open({ url: await page.evaluate(() => navigator.clipboard.readText()) });
  const linked = await sceneOf(other);
  expect(linked.environment).toBeUndefined();
  expect(linked.lights).toEqual([{ ...scene.lights[0], fromImage: undefined }]);
  expect(linked.sky.zenith[2]).toBeCloseTo(0.9, 1);
  expect(await takeAlerts(other)).toEqual([]);
});
