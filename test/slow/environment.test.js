// Pictures under an image, against the formula that the image was made from.

import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { addScaled, angleBetween, degrees, dot, normalize, scale } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import {
  capture,
  finished,
  imageFrom,
  load,
  nextAlert,
  ready,
  sceneOf,
  screenshot,
  useBrowser,
} from '../support/page.js';
import { clearSky, exrFile, hdrFile, panorama, towards, withDisc } from '../support/panoramas.js';
import { pinhole } from '../support/pinhole.js';

const session = useBrowser({ viewport: { width: 48, height: 32 } });
const UP = [0, 1, 0];
const EMPTY = { version: 1, camera: { position: [0, 0, 5], target: [0, 0, 0], fovY: 40 }, lights: [], spheres: [] };
const FLOOR = {
  ...EMPTY,
  camera: { position: [0, 4, 1], target: [0, 0, 0], fovY: 20 },
  floor: { height: 0, albedo: [0.5, 0.5, 0.5] },
};
const ball = (material) => ({ ...EMPTY, spheres: [{ center: [0, 0, 0], radius: 1, material }] });
const smooth = ([x, y, z]) => [1 + 0.8 * x, 1 + 0.8 * y, 1 + 0.8 * z];
/** The direction in the image that shows in a direction of the scene, once the image is turned by 90°. */
const unturned = ([x, y, z]) => [-z, y, x];

const loadEnvironment = (page, bytes) =>
  page.evaluate(
    async (base64) => window.alhazen.loadEnvironment(await (await fetch(`data:;base64,${base64}`)).blob()),
    Buffer.from(bytes).toString('base64'),
  );

/** The scene as the page has it once the image is opened, with these settings of the image. */
async function under(bytes, scene, settings) {
  await load(session.page, scene);
  await loadEnvironment(session.page, bytes);
  const opened = await sceneOf(session.page);
  return { ...opened, environment: { ...opened.environment, ...settings } };
}

const channelMeans = ({ radiance }) =>
  [0, 1, 2].map(
    (channel) => radiance.reduce((sum, value, k) => sum + (k % 3 === channel) * value, 0) / (radiance.length / 3),
  );

/** Where the ray through a pixel's centre meets the unit ball, if that is well within its outline. */
function hitsOnBall(size) {
  const camera = pinhole(EMPTY.camera, size);
  return Array.from({ length: size.width * size.height }, (_, k) => [
    k % size.width,
    Math.floor(k / size.width),
  ]).flatMap(([x, y]) => {
    const ray = camera.ray(x + 0.5, y + 0.5);
    const along = -dot(EMPTY.camera.position, ray);
    const inside = 1 - (25 - along * along);
    return inside > 0.3
      ? [{ x, y, ray, normal: addScaled(EMPTY.camera.position, ray, along - Math.sqrt(inside)) }]
      : [];
  });
}

describe('a matte floor has the file’s own irradiance, within 2%', () => {
  const sun = towards(-70, 28);
  // The sun's texels are far beyond the range of f16.
  const image = panorama(1024, withDisc(clearSky, sun, 0.53, [12, 9, 6]), 3);
  const expected = scale(image.irradiance(UP), 0.5 / Math.PI);
  const size = { width: 16, height: 12 };

  test.each([
    ['.hdr', hdrFile],
    ['.exr', exrFile],
  ])('from an %s, whose sun is a light within 0.2° of its place', async (_, write) => {
    expect(image.texels.flat().some(([red]) => red > 65_504)).toBe(true);
    const scene = await under(write(image), FLOOR);
    expect(scene.lights).toHaveLength(1);
    expect(degrees(angleBetween(scene.lights[0].direction, sun))).toBeLessThan(0.2);
    expectWithin(channelMeans(await capture(session.page, scene, size)), expected, 0.02);

    const skyAlone = scale(panorama(256, clearSky).irradiance(UP), 0.5 / Math.PI);
    expectWithin(channelMeans(await capture(session.page, { ...scene, lights: [] }, size)), skyAlone, 0.02);
  });

  test('with bounces, and turned and brightened', async () => {
    const scene = await under(exrFile(image), FLOOR, { rotation: 90, intensity: 3 });
    for (const bounces of [0, 1]) {
      const picture = await capture(session.page, { ...scene, display: { bounces } }, size);
      expectWithin(channelMeans(picture), scale(expected, 3), 0.02);
    }
    expect(degrees(angleBetween(unturned((await sceneOf(session.page)).lights[0].direction), sun))).toBeLessThan(0.2);
  });
});

describe('the image is seen', () => {
  const file = exrFile(panorama(256, smooth));
  const size = { width: 64, height: 64, samples: 1 };

  test('behind the scene and in a mirror, turned', async () => {
    const scene = await under(file, ball({ type: 'mirror', reflectance: [1, 1, 1] }), { rotation: 90 });
    const { at } = await capture(session.page, scene, size);
    const camera = pinhole(EMPTY.camera, size);
    for (const [x, y] of [
      [0, 0],
      [63, 5],
      [3, 60],
    ])
      expectWithin(at(x, y), smooth(unturned(camera.ray(x + 0.5, y + 0.5))), 0.01);
    const hits = hitsOnBall(size);
    expect(hits.length).toBeGreaterThan(500);
    for (const { x, y, ray, normal } of hits)
      expectWithin(at(x, y), smooth(unturned(addScaled(ray, normal, -2 * dot(ray, normal)))), 0.05);
  });

  test('through glass', async () => {
    const scene = await under(file, ball({ type: 'glass', ior: 1.5 }));
    const { at } = await capture(session.page, scene, { ...size, width: 65, height: 65 });
    // As through a plate: (1 − R) / (1 + R) goes through, with R = 0.04.
    expectWithin(at(32, 32), addScaled(scale(smooth([0, 0, -1]), 12 / 13), smooth([0, 0, 1]), 1 / 13), 0.02);
  });

  test('without aliasing in a small mirror, and sharply behind it', async () => {
    const image = panorama(512, () => [0, 0, 0]);
    image.texels = image.texels.map((row, y) => row.map((_, x) => Array(3).fill(((x >> 1) + (y >> 1)) % 2 ? 2 : 0)));
    const scene = await under(exrFile(image), ball({ type: 'mirror', reflectance: [1, 1, 1] }));
    const small = { width: 24, height: 24, samples: 1 };
    const { at } = await capture(session.page, scene, small);
    const reflected = hitsOnBall(small).map(({ x, y }) => at(x, y)[0]);
    expect(reflected.length).toBeGreaterThan(50);
    expectWithin(
      reflected,
      reflected.map(() => 1),
      0.05,
    );
    const { radiance } = await capture(session.page, { ...scene, spheres: [] }, { ...size, width: 128, height: 128 });
    expect(Math.max(...radiance) - Math.min(...radiance)).toBeGreaterThan(0.8);
  });

  test('with no texels when magnified, across the seam too', async () => {
    const image = panorama(64, () => [1, 1, 1]);
    for (const row of image.texels) row[0] = [2, 2, 2];
    const camera = { position: [0, 0, 0], target: [0, 0, 1], fovY: 1 };
    const scene = await under(exrFile(image), { ...EMPTY, camera });
    const { at } = await capture(session.page, scene, { width: 128, height: 4, samples: 1 });
    const row = Array.from({ length: 128 }, (_, x) => at(x, 2)[0]);
    const slopes = row.slice(2).map((value, x) => value - row[x]);
    const kinks = slopes.slice(2).map((slope, x) => Math.abs(slope - slopes[x]));
    expect(Math.max(...row)).toBeGreaterThan(1.6);
    // At the peak of a bilinear texel, the slope would change by twice its greatest size.
    expect(Math.max(...kinks)).toBeLessThan(0.5 * Math.max(...slopes));
  });

  test('from an 8-bit file, as linear light, with its top row up', async () => {
    const halves = Buffer.concat([
      Buffer.alloc(3 * 640 * 160, Buffer.of(255, 188, 64)),
      Buffer.alloc(3 * 640 * 160, 128),
    ]);
    const photo = () => sharp(halves, { raw: { width: 640, height: 320, channels: 3 } });
    for (const encoder of [photo().png(), photo().jpeg({ quality: 98 })]) {
      const camera = { ...EMPTY.camera, fovY: 150 };
      const { at } = await capture(session.page, await under(await encoder.toBuffer(), { ...EMPTY, camera }), size);
      expectNear(at(32, 2), [1, 0.503, 0.051], 0.015);
      expectNear(at(32, 63), [0.216, 0.216, 0.216], 0.005);
    }
  });
});

describe('matte light', () => {
  // Two strip lights, which are no sun, give nearly all of it.
  const strips = (direction) =>
    [towards(50, 40), towards(-40, -20)].some(
      (axis) => Math.abs(direction[1] - axis[1]) < 0.02 && dot(direction, axis) > 0.95,
    )
      ? [150, 100, 50]
      : scale(clearSky(direction), 0.1);
  const image = panorama(256, strips, 2);
  const white = ball({ type: 'matte', albedo: [1, 1, 1] });
  const size = { width: 16, height: 16 };
  const hits = hitsOnBall(size);
  const expected = hits.map(({ normal }) => image.irradiance(unturned(normal))[0] / Math.PI);
  const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
  const errorOf = ({ at }) => rms(hits.map(({ x, y }, k) => at(x, y)[0] - expected[k])) / rms(expected);

  test('is the image’s irradiance without bounces', async () => {
    const scene = await under(exrFile(image), white, { rotation: 90 });
    expect([scene.lights, hits.length > 30]).toEqual([[], true]);
    expect(errorOf(await capture(session.page, scene, { ...size, samples: 1 }))).toBeLessThan(0.02);
  });

  test('converges to it with bounces, far sooner than by the cosine alone', async () => {
    const scene = { ...(await under(exrFile(image), white, { rotation: 90 })), display: { bounces: 1 } };
    expect(errorOf(await capture(session.page, scene, { ...size, samples: 512 }))).toBeLessThan(0.03);
    // A cosine-weighted ray finds a strip with probability mean / 150, so its variance is about 150 × mean.
    const byCosine = rms(expected.map((mean) => Math.sqrt((150 * mean) / 32))) / rms(expected);
    expect(errorOf(await capture(session.page, scene, { ...size, samples: 32 }))).toBeLessThan(byCosine / 5);
  });

  test('on a floor, with bounces, comes from the upper half alone', async () => {
    const scene = { ...(await under(exrFile(image), FLOOR, { rotation: 200 })), display: { bounces: 1 } };
    expectWithin(
      channelMeans(await capture(session.page, scene, size)),
      scale(image.irradiance(UP), 0.5 / Math.PI),
      0.02,
    );
  });

  test('in thin haze, with bounces, is the image’s mean times the optical depth', async () => {
    const camera = { position: [0, 0, 0], target: normalize([0, 1, 0.01]), fovY: 2 };
    const haze = { extinction: [0.002, 0.002, 0.002], albedo: [1, 1, 1], anisotropy: 0, height: 1 };
    const scene = { ...(await under(exrFile(image), { ...EMPTY, camera, haze })), display: { bounces: 1 } };
    const picture = await capture(session.page, scene, { ...size, layer: 'all', samples: 64 });
    const absorbing = { ...scene, haze: { ...haze, albedo: [0, 0, 0] } };
    const behind = channelMeans(await capture(session.page, absorbing, { ...size, samples: 64 }));
    // The density's integral upwards is 16/35 of the height.
    const scattered = scale(
      image.integral(() => 1),
      (0.002 * 16) / 35 / (4 * Math.PI),
    );
    expectWithin(addScaled(channelMeans(picture), behind, -1), scattered, 0.03);
  });
});

describe('an image that comes late', () => {
  const GREEN = { zenith: [0, 1, 0], horizon: [0, 1, 0] };
  const LOOKING_UP = { ...EMPTY, camera: { position: [0, 0, 0], target: [0, 1, 1], fovY: 20 }, sky: GREEN };
  const RED = hdrFile(panorama(16, () => [1, 0, 0]));
  const hueOf = (picture) => {
    const [red, green, blue] = picture.at(8, 8);
    return green > red + 80 ? 'green' : red > green + 80 ? 'red' : blue > red ? 'blue' : `${[red, green, blue]}`;
  };
  const shownHue = async (page) => hueOf(await screenshot(page));
  const openOn = (scene, before) =>
    session.open({
      viewport: { width: 48, height: 32 },
      async before(page) {
        const start = (text) =>
          sessionStorage.getItem('alhazen.scene') ?? sessionStorage.setItem('alhazen.scene', text);
        await page.addInitScript(start, JSON.stringify(scene));
        await before?.(page);
      },
    });

  test('does not hold up the first picture, but `finished`, a capture and a PNG wait for it', async () => {
    const requests = [];
    const page = await openOn({ ...LOOKING_UP, environment: { image: 'venice', intensity: 0.3 } }, (tab) =>
      tab.route(/\.exr/, (route) => requests.push(route)),
    );
    expect(await shownHue(page)).toBe('green');
    const captured = page.evaluate(async () => [...(await window.alhazen.capture({ width: 1, height: 1 })).radiance]);
    const shown = finished(page).then(() => shownHue(page));
    const download = page.waitForEvent('download');
    await page.evaluate(() => {
      for (const id of ['#export-width', '#export-height']) document.querySelector(id).value = 16;
      document.querySelector('#export-form').requestSubmit();
    });
    await page.waitForTimeout(1000);
    expect(requests.map((route) => /(\w+)\.exr/.exec(route.request().url())[1])).toEqual(['venice']);
    await requests[0].continue();
    expect(await shown).toBe('blue');
    const [, green, blue] = await captured;
    expect(blue).toBeGreaterThan(green);
    expect(hueOf(imageFrom(readFileSync(await (await download).path())))).toBe('blue');
  });

  test('that is missing leaves the sky; once dropped it shows, after a reload and a lost device too', async () => {
    const scene = await under(RED, LOOKING_UP);
    const keepDevice = () => {
      const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (options) {
        window.device = await requestDevice.call(this, options);
        return window.device;
      };
    };
    const page = await openOn(scene, (tab) => tab.addInitScript(keepDevice));
    expect(await nextAlert(page)).toMatch(/its sky is shown instead. It is not stored in this browser/);
    await finished(page);
    expect(await shownHue(page)).toBe('green');
    await loadEnvironment(page, RED);
    expect([await sceneOf(page), await shownHue(page)]).toEqual([scene, 'red']);

    await page.reload();
    await ready(page);
    await finished(page);
    expect(await shownHue(page)).toBe('red');
    await page.evaluate(() => window.device.destroy());
    expect(await nextAlert(page)).toMatch(/The GPU was lost/);
    await finished(page);
    expect(await shownHue(page)).toBe('red');
  });

  test('that cannot be fetched gets a message, and leaves the sky', async () => {
    const page = await openOn(LOOKING_UP, (tab) => tab.route(/\.exr/, (route) => route.abort()));
    await load(page, { ...LOOKING_UP, environment: { image: 'city' } });
    expect(await nextAlert(page)).toMatch(/It could not be fetched/);
    expect(await shownHue(page)).toBe('green');
    expect(session.problems.splice(0)).toEqual([expect.stringMatching(/Failed to load resource/)]);
  });
});
