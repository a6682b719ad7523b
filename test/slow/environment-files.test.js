// Users' images in the page: opening, refusing, undoing, storing, saving and linking.

import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { angleBetween, degrees } from '../../src/optics/vector.ts';
import { expectEachNear, expectWithin } from '../support/expect.js';
import {
  BARE,
  BARE_LINK,
  COARSE_CANVAS,
  capture,
  load,
  nextAlert,
  ready,
  sceneOf,
  setControl,
  takeAlerts,
  useBrowser,
} from '../support/page.js';
import { clearSky, gainMapXmp, hdrFile, panorama, towards, ultraHdrFile, withDisc } from '../support/panoramas.js';

const session = useBrowser();
const SUN = towards(40, 30);
const SUNNY = hdrFile(panorama(256, withDisc(clearSky, SUN, 4, [4, 3, 2]), 3));
const OVERCAST = hdrFile(panorama(64, clearSky));
const reported = (name) => readFileSync(`test/fixtures/images/reported/${name}`);

const opened = (options) => session.open({ fragment: BARE_LINK, ...COARSE_CANVAS, ...options });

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

/** The radiance that the page shows in each direction. */
async function seen(page, directions) {
  const scene = await sceneOf(page);
  const values = [];
  for (const target of directions) {
    const view = { ...scene, camera: { position: [0, 0, 0], target, fovY: 2 } };
    values.push(...(await capture(page, view, { width: 4, height: 4, samples: 1 })).at(2, 2));
  }
  return values;
}

test('the gain of an Ultra HDR JPEG in Display P3 is applied in that space', async () => {
  const page = await opened();
  const flat = (background) => sharp({ create: { width: 64, height: 32, channels: 3, background } });
  const picture = await flat('#c08040').withIccProfile('p3').jpeg({ quality: 100 }).toBuffer();
  const map = await flat('#ff0000').jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toBuffer();
  const values = 'GainMapMax="1" OffsetSDR="0" OffsetHDR="0" HDRCapacityMax="1"';
  await dropped(page, 'p3.jpg', ultraHdrFile(picture, map, gainMapXmp(values.replace(/\w+=/g, 'hdrgm:$&'))));
  // P3's red is doubled. These are that red's share of an sRGB colour, and its primary in sRGB, from CSS Color 4.
  const linear = [0.5271, 0.2159, 0.0513];
  const red = 0.8225 * linear[0] + 0.1775 * linear[1];
  const expected = [1.2249, -0.0421, -0.0196].map((part, channel) => linear[channel] + red * part);
  expectEachNear(await seen(page, [towards(0, 0)]), expected, 0.008);
});

test('an Ultra HDR JPEG has its gain', async () => {
  const page = await opened();
  await dropped(page, 'white.jpg', reported('gainmap-8x.jpg'));
  expectWithin(await seen(page, [towards(0, 0)]), [8, 8, 8], 0.005);

  // The map has a quarter of the picture's width, and its left half is the darker.
  const picture = () => sharp({ create: { width: 512, height: 256, channels: 3, background: '#bcbcbc' } });
  const levels = Buffer.from(Array.from({ length: 128 * 64 }, (_, k) => (k % 128 < 64 ? 64 : 255)));
  const map = await sharp(levels, { raw: { width: 128, height: 64, channels: 1 } })
    .jpeg({ quality: 100 })
    .toBuffer();
  const values = 'GainMapMin="-1" GainMapMax="4" Gamma="2" OffsetSDR="0.1" OffsetHDR="0.05" HDRCapacityMax="4"';
  const metadata = gainMapXmp(values.replace(/\w+=/g, 'hdrgm:$&'));
  // Level 0xbc of sRGB is 0.5029.
  const [left, right] = [64, 255].map((level) => Array(3).fill(0.6029 * 2 ** (5 * Math.sqrt(level / 255) - 1) - 0.05));
  const sides = [towards(-90, 0), towards(90, 0)];
  const file = ultraHdrFile(await picture().jpeg().toBuffer(), map, metadata);
  await dropped(page, 'xmp.jpg', file);
  expectWithin(await seen(page, sides), [...left, ...right], 0.005);

  const turned = await picture().withMetadata({ orientation: 3 }).jpeg().toBuffer();
  await dropped(page, 'turned.jpg', ultraHdrFile(turned, map, metadata));
  expectWithin(await seen(page, sides), [...right, ...left], 0.005);

  // As libultrahdr writes it, with ISO 21496-1's metadata alone, and as it reads that back.
  const iso = await sharp(file).withGainMap().jpeg({ quality: 100 }).toBuffer();
  expect(iso.includes('hdrgm')).toBe(false);
  const floats = new Float32Array(
    new Uint8Array(await sharp(iso).withGainMap().raw({ depth: 'float' }).toBuffer()).buffer,
  );
  const expected = [128, 384].flatMap((x) => [...floats.subarray(3 * (128 * 512 + x), 3 * (128 * 512 + x + 1))]);
  expect(expected[3]).toBeGreaterThan(4);
  await dropped(page, 'iso.jpg', iso);
  expectWithin(await seen(page, sides), expected, 0.01);
  expect(await takeAlerts(page)).toEqual([]);
});

test('mixed channel types open, an overflowed sun has a notice, and the picker takes any file', async () => {
  const page = await opened();
  expect(await page.locator('#image-file').getAttribute('accept')).toBeNull();
  await dropped(page, 'depth.exr', reported('piz-half-with-float-z.exr'));
  expectWithin(await seen(page, [towards(0, 0)]), [0.8, 0.4, 0.2], 0.005);
  expect((await dropped(page, 'sun.exr', reported('sun-half-inf.exr'))).lights).toHaveLength(1);
  expect(await nextAlert(page)).toMatch(/overflowed to infinity in 4 pixels/);
  // The notice is about that image, and goes with it.
  await dropped(page, 'again.exr', reported('sun-half-inf.exr'));
  await dropped(page, 'grey.hdr', OVERCAST);
  expect(await takeAlerts(page)).toEqual([]);
});

test('a decoder that hangs, crashes or runs out of memory is reported, and the next file opens', async () => {
  const page = await opened();
  const scene = await dropped(page, 'noon.hdr', SUNNY);
  const allocate = 'self.Float32Array = new Proxy(Float32Array, { construct: () => new ArrayBuffer(2 ** 52) })';
  for (const [fault, message] of [
    ['for (;;);', /made no progress for 20 seconds, and was stopped/],
    ['postMessage({ progress: { done: 0 } }); throw new Error("A crash")', /The decoder crashed/],
    [allocate, /too little memory/],
  ]) {
    // The real worker, with the fault ahead of its own handler.
    const withFault = async (route) => {
      const script = await (await route.fetch()).text();
      await route.fulfill({
        contentType: 'text/javascript',
        body: `addEventListener('message', () => { ${fault} });${script}`,
      });
    };
    await page.route(/assets\/worker-/, withFault, { times: 1 });
    await drop(page, 'grey.hdr', OVERCAST);
    expect(await nextAlert(page)).toMatch(message);
    expect(await sceneOf(page)).toEqual(scene);
    expect(await page.locator('#notices progress').count()).toBe(0);
    await expect.poll(() => page.workers(), { timeout: 10_000 }).toEqual([]);
  }
  expect((await dropped(page, 'grey.hdr', OVERCAST)).lights).toEqual([]);
});

test('a saved or stored scene whose image is refused opens under its sky, and keeps the file', async () => {
  const page = await opened();
  const data = reported('cube-map.exr').toString('base64url');
  const sky = { zenith: [0.25, 0.5, 1], horizon: [0.25, 0.5, 1] };
  const environment = { image: 'ab'.repeat(16), rotation: 30, data };
  const scene = await dropped(page, 'old.json', JSON.stringify({ ...BARE, sky, environment }));
  const message = /^The scene’s image did not open, so its sky is shown instead. It is a cube map/;
  expect(await nextAlert(page)).toMatch(message);
  await page.reload();
  await ready(page);
  expect(await nextAlert(page)).toMatch(message);
  expect(await sceneOf(page)).toEqual(scene);
  expect(JSON.parse(await saved(page)).environment).toMatchObject({ rotation: 30, data });
  expectWithin(await seen(page, [towards(0, 45)]), sky.zenith, 0.005);
});

test('a saved sun below the horizon goes, since its light is in the image', async () => {
  const page = await opened();
  const direction = towards(0, -41);
  const file = hdrFile(panorama(256, withDisc(clearSky, direction, 4, [4, 3, 2]), 3));
  const scene = await dropped(page, 'studio.hdr', file);
  expect(scene.lights).toEqual([]);
  const sun = { type: 'distant', direction, color: [1, 0.75, 0.5], intensity: 4, fromImage: true };
  await load(page, { ...scene, lights: [sun], environment: { ...scene.environment, sunPlacedFor: scene.environment } });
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
  const other = await opened({ url: await page.evaluate(() => navigator.clipboard.readText()) });
  const linked = await sceneOf(other);
  expect(linked.environment).toBeUndefined();
  expect(linked.lights).toEqual([{ ...scene.lights[0], fromImage: undefined }]);
  expect(linked.sky.zenith[2]).toBeCloseTo(0.9, 1);
  expect(await takeAlerts(other)).toEqual([]);
});
