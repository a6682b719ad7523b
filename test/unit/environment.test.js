import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { builtInFile } from '../../src/environment/built-in.ts';
import { prepare } from '../../src/environment/prepare.ts';
import { angleBetween, degrees, dot, scale } from '../../src/optics/vector.ts';
import { readSceneFile, writeSceneFile } from '../../src/scene/attachment.ts';
import { BUILT_IN_IMAGES } from '../../src/scene/built-in-images.ts';
import { turnLights } from '../../src/scene/edits.ts';
import { builtIn, removeEnvironment, withoutImage } from '../../src/scene/environment.ts';
import { SceneStore } from '../../src/scene/store.ts';
import { validateScene } from '../../src/scene/validate.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { clearSky, exrFile, panorama, towards, withDisc } from '../support/panoramas.js';

const UP = [0, 1, 0];
const prepared = (image) => prepare(new Blob([exrFile(image)]), () => undefined);

/** A texel of rgb9e5ufloat, as WebGPU's specification reads it. */
const texelOf = ({ width, texels }, x, y, unit) => {
  const bits = texels[y * width + x];
  return [0, 9, 18].map((shift) => ((bits >>> shift) & 511) * 2 ** ((bits >>> 27) - 24) * unit);
};

describe('a sun', () => {
  test.each([
    ['of the real size', 1024, 40, 35, 0.53],
    ['that is wide', 512, -100, 20, 5],
    ['across the seam', 512, 180, 50, 3],
    ['overhead', 512, 10, 89.5, 4],
    ['near the horizon', 1024, 75, 3, 2],
  ])('%s is found, and the image keeps the rest of the light', async (_, width, azimuth, elevation, diameter) => {
    const axis = towards(azimuth, elevation);
    const image = panorama(width, withDisc(clearSky, axis, diameter, [6, 4.5, 3]), 3);
    const { sun, irradiance, levels, unit } = await prepared(image);
    expect(degrees(angleBetween(sun.direction, axis))).toBeLessThan(0.05);
    expectWithin(sun.angularDiameter, diameter, 0.05);
    expectNear(sun.color, [1, 0.75, 0.5], 0.01);
    const onFloor = texelOf(irradiance[0], 0, 0, unit).map(
      (value, channel) => Math.PI * value + sun.color[channel] * sun.intensity * sun.direction[1],
    );
    expectWithin(onFloor, image.irradiance(UP), 0.005);
    const [x, y] = [(azimuth + 180) / 360, (90 - elevation) / 360].map((share) => Math.floor(share * width) % width);
    expectWithin(texelOf(levels[0], x, y, unit), clearSky(axis), 0.05);
  });

  test.each([-41, -3])('is not made %i° below the horizon, and its light stays in the image', async (elevation) => {
    const axis = towards(0, elevation);
    const image = panorama(512, withDisc(clearSky, axis, 3, [6, 4.5, 3]), 2);
    const { sun, levels, unit } = await prepared(image);
    expect(sun).toBeUndefined();
    const flux = scale(texelOf(levels.at(-1), 0, 0, unit), 4 * Math.PI);
    expectWithin(
      flux,
      image.integral(() => 1),
      0.005,
    );
  });

  test.each([
    ['sun-float.exr', 31.2],
    ['sun-half-inf.exr', 21.0],
  ])('in %s gives a floor, with the sky, %f', async (name, expected) => {
    const file = new Blob([readFileSync(`test/fixtures/images/reported/${name}`)]);
    const { sun, irradiance, unit } = await prepare(file, () => undefined);
    expectWithin(Math.PI * texelOf(irradiance[0], 0, 0, unit)[1] + sun.intensity * sun.direction[1], expected, 0.003);
  });

  test('with a halo keeps its direction and about its size', async () => {
    const axis = towards(20, 30);
    const halo = (direction) =>
      clearSky(direction).map((value) => value + 40 / (1 + degrees(angleBetween(direction, axis)) ** 2));
    const { sun } = await prepared(panorama(1024, withDisc(halo, axis, 1.5, [5, 5, 5]), 2));
    expect(degrees(angleBetween(sun.direction, axis))).toBeLessThan(0.05);
    expectWithin(sun.angularDiameter, 1.5, 0.05);
  });

  test.each([
    ['an overcast sky', ([, y]) => Array(3).fill(y > 0 ? (1 + 2 * y) / 3 : 0.1)],
    ['a bright cloud', withDisc(clearSky, towards(0, 40), 30, [5, 5, 5])],
    ['a strip light', (direction) => (Math.abs(direction[1] - 0.5) < 0.01 ? [200, 200, 200] : clearSky(direction))],
    ['a star', withDisc(clearSky, towards(0, 40), 1, [0.005, 0.005, 0.005])],
    ['black', () => [0, 0, 0]],
  ])('is not found in %s', async (_, radiance) => {
    const { sun, sky, unit, distribution } = await prepared(panorama(512, radiance));
    expect(sun).toBeUndefined();
    expect(
      [unit, ...sky.zenith, ...sky.horizon, ...sky.glow.color, ...distribution.shares, ...distribution.table].every(
        Number.isFinite,
      ),
    ).toBe(true);
  });
});

describe('a map', () => {
  // A window far beyond f16's range, in an image whose size is no power of two.
  const image = panorama(300, withDisc(clearSky, towards(-60, 25), 40, [9e4, 6e4, 3e4]), 2);
  const map = prepared(image);

  test('has every mip level, and each conserves flux', async () => {
    const { levels, unit } = await map;
    expect(levels.map(({ width }) => width)).toEqual([300, 150, 75, 37, 18, 9, 4, 2, 1]);
    for (const level of levels) {
      const flux = [0, 0, 0];
      for (let y = 0; y < level.height; y++) {
        const [top, bottom] = [y, y + 1].map((edge) => Math.cos((Math.PI * edge) / level.height));
        for (let x = 0; x < level.width; x++) {
          for (const [channel, value] of texelOf(level, x, y, unit).entries())
            flux[channel] += (value * 2 * Math.PI * (top - bottom)) / level.width;
        }
      }
      expectWithin(
        flux,
        image.integral(() => 1),
        0.005,
      );
    }
  });

  test('gives the irradiance for each normal, with and without the lower half', async () => {
    const even = panorama(128, (direction) => [1 + direction[0], 2 - direction[1], 1 + direction[2] ** 2]);
    const { irradiance, unit } = await prepared(even);
    for (const [x, y] of [
      [0, 0],
      [3, 4],
      [20, 8],
      [31, 11],
      [9, 16],
    ]) {
      const normal = towards((360 * (x + 0.5)) / 32 - 180, 90 - (180 * y) / 16);
      expectWithin(scale(texelOf(irradiance[0], x, y, unit), Math.PI), even.irradiance(normal), 0.01);
      const above = even.integral((direction) => Math.max(dot(direction, normal), 0) * (direction[1] > 0));
      expectNear(scale(texelOf(irradiance[1], x, y, unit), Math.PI), above, 0.03);
    }
  });

  test('draws rays from the bright patch, and none under an even sky', async () => {
    const { width, height, table, shares } = (await map).distribution;
    const bands = height - 2;
    const valueAt = (x, y, channel) => table[4 * (y * width + x) + channel];
    for (const half of [0, 1]) {
      // Every pair of entries is equally likely, and the pdf must be what they make it.
      const counts = Array(width * bands).fill(0);
      for (let i = 0; i < width; i++) {
        const band = valueAt(i, bands + half, 0);
        for (let j = 0; j < width; j++) counts[band * width + valueAt(j, band, 0)]++;
      }
      const pdfs = counts.map((_, cell) => table[4 * cell + 1 + half]);
      expectWithin(
        pdfs,
        counts.map((count) => (count / width ** 2) * (counts.length / (4 * Math.PI))),
        1e-6,
      );
      // The left half of the image, above 30°.
      const inside = counts.filter((_, cell) => cell < counts.length / 4 && cell % width < width / 2);
      const share = image.integral(([x, y]) => x < 0 && y > 0.5)[1] / image.integral(() => 1)[1];
      expectWithin(inside.reduce((sum, count) => sum + count) / width ** 2, share, 0.05);
    }
    expect(Math.min(...shares)).toBeGreaterThan(0.5);
    const even = await prepared(panorama(64, ([, y]) => Array(3).fill(y > 0 ? 1 : 0.1)));
    expect(Math.max(...even.distribution.shares)).toBeLessThan(0.05);
  });

  test('has a sky whose glow is on the image’s bright side', async () => {
    const glow = (direction) => Array(3).fill(0.2 + 3 * Math.max(dot(direction, towards(120, 0)), 0) ** 8);
    const { sky } = await prepared(panorama(128, glow));
    expect(degrees(angleBetween(sky.glow.direction, towards(120, 0)))).toBeLessThan(1);
    expectWithin(sky.horizon, [0.2, 0.2, 0.2], 0.01);
  });
});

test.each(Object.keys(BUILT_IN_IMAGES))('the listed sun and sky of %s are those of its image', async (name) => {
  const { sun, sky } = await prepare(await builtInFile(name), () => undefined);
  const rounded = JSON.stringify({ sun, sky }, (_, value) =>
    typeof value === 'number' ? +value.toPrecision(3) : value,
  );
  expect(BUILT_IN_IMAGES[name]).toEqual(JSON.parse(rounded));
});

const LAMP = { type: 'point', position: [0, 3, 0], color: [1, 1, 1], intensity: 5 };
const BARE = { version: 1, camera: { position: [0, 1, 5], target: [0, 0, 0], fovY: 40 }, lights: [LAMP], spheres: [] };

describe('a scene’s sun', () => {
  const { sun } = BUILT_IN_IMAGES.sky;
  const storeUnder = (image) => new SceneStore(validateScene({ ...BARE, environment: { image } }));

  test('comes with a built-in image, once, and is replaced by the next image’s', () => {
    const store = storeUnder('sky');
    expect(store.scene.lights).toEqual([LAMP, { type: 'distant', ...sun, fromImage: true }]);
    expect(JSON.stringify(validateScene(store.scene))).toBe(JSON.stringify(store.scene));
    store.edit((draft) => Object.assign(draft.environment, { image: 'sunset' }));
    expect(store.scene.lights).toEqual([LAMP, { type: 'distant', ...BUILT_IN_IMAGES.sunset.sun, fromImage: true }]);
    store.edit((draft) => Object.assign(draft.environment, { image: 'city' }));
    expect(store.scene).toEqual({ ...BARE, environment: { image: 'city' } });
    store.undo();
    store.edit(removeEnvironment);
    expect(store.scene).toEqual(BARE);
  });

  test('turns and dims with the image, by any route', () => {
    const whole = (min, max) => fc.integer({ min, max });
    const route = fc.array(fc.record({ rotation: whole(-360, 360), intensity: whole(0, 3) }), { maxLength: 6 });
    const property = fc.property(route, (steps) => {
      const store = storeUnder('sky');
      for (const step of [...steps, { rotation: 90, intensity: 2 }])
        store.edit((draft) => Object.assign(draft.environment, step));
      // A quarter turn about +y takes +z to +x.
      const [x, y, z] = sun.direction;
      expectNear(store.scene.lights[1].direction, [z, y, -x], 1e-12);
      expectWithin(store.scene.lights[1].intensity, 2 * sun.intensity, 1e-12);
    });
    fc.assert(property, { seed: 21 });
  });

  test('keeps its place in the image when the lights are animated', () => {
    const store = storeUnder('sky');
    store.edit((draft) => turnLights(draft, 1));
    expect([store.scene.lights[1].direction, store.scene.environment.rotation]).toEqual([sun.direction, undefined]);
    store.edit((draft) => draft.lights.shift());
    store.edit((draft) => turnLights(draft, 2.5 * Math.PI));
    expect(store.scene.environment.rotation).toBe(90);
    expectNear(store.scene.lights[0].direction, [sun.direction[2], sun.direction[1], -sun.direction[0]], 1e-12);
  });

  test('stays removed', () => {
    const store = storeUnder('sky');
    store.edit((draft) => draft.lights.pop());
    store.edit((draft) => Object.assign(draft.environment, { rotation: 30 }));
    expect(store.scene.lights).toEqual([LAMP]);
  });

  test('is an ordinary light in a link, under the fitted sky', () => {
    const scene = validateScene({ ...BARE, ...builtIn('sky', 2, 180) });
    const linked = validateScene(withoutImage({ ...scene, sky: undefined }, BUILT_IN_IMAGES.sky));
    expect(linked.environment).toBeUndefined();
    expect(linked.lights[1]).toEqual({ ...scene.lights[1], fromImage: undefined });
    expectWithin(linked.sky.zenith, scale(BUILT_IN_IMAGES.sky.sky.zenith, 2), 0.01);
    expectNear(linked.sky.glow.direction, scale(BUILT_IN_IMAGES.sky.sky.glow.direction, -1), 1e-12);
  });

  test.each([
    [{ environment: { image: 'sunet' } }, /^environment.image must be one of "sunset", .* but is "sunet"/],
    [{ environment: { image: 'constructor' } }, /^environment.image must be one of/],
    [{ environment: { image: 'sky', intensity: -1 } }, /^environment.intensity must be from 0/],
    [{ environment: { image: 'sky' }, lights: Array(32).fill(LAMP) }, /sun needs a light.*all 32/],
  ])('bad input is named: %#', (change, message) =>
    expect(() => validateScene({ ...BARE, ...change })).toThrow(message),
  );
});

describe('a saved file', () => {
  const scene = validateScene({ ...BARE, environment: { image: 'ab'.repeat(16), rotation: 10 } });
  const noise = (size) => Buffer.from(Uint8Array.from({ length: size }, (_, k) => Math.imul(k, 0x9e3779b1) >>> 24));
  const saved = async (bytes) => (await writeSceneFile({ scene, image: new Blob([bytes]) })).text();
  const expectCarries = async (content, bytes) => {
    const read = await readSceneFile(new Blob([content]));
    expect(read.scene).toEqual(scene);
    expect(Buffer.from(await read.image.arrayBuffer()).equals(bytes)).toBe(true);
  };

  test.each([1, 2, 3, 7_000_001])('is JSON that carries an image of %i bytes', async (size) => {
    const bytes = noise(size);
    const text = await saved(bytes);
    expect(Buffer.from(JSON.parse(text).environment.data, 'base64url').equals(bytes)).toBe(true);
    await expectCarries(text, bytes);
  });

  test('opens after an editor has saved it in UTF-16, with a mark, or in another order', async () => {
    const bytes = noise(2_000_000);
    const text = await saved(bytes);
    const { environment, ...rest } = JSON.parse(text);
    const reordered = JSON.stringify({
      environment: { data: bytes.toString('base64'), ...scene.environment },
      ...rest,
    });
    for (const content of [Buffer.from(`\uFEFF${text}`, 'utf16le'), `\uFEFF${text}`, reordered])
      await expectCarries(content, bytes);
  });

  test('that is cut off, damaged or too large says so', async () => {
    const text = await saved(noise(5000));
    const refuses = (content, message) => expect(readSceneFile(new Blob([content]))).rejects.toThrow(message);
    await refuses(text.slice(0, 3000), /cut off within its image/);
    await refuses(`${text.slice(0, 3000)}!${text.slice(3001)}`, /environment.data is damaged/);
    await refuses(' '.repeat(2 ** 21) + text, /larger than the limit of 1 MiB/);
    await refuses(JSON.stringify({ ...BARE, data: 'AAAA' }), /^data is not a known field/);
  });
});
