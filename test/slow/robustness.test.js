import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, addScaled, scale } from '../../src/optics/vector.ts';
import { sphereField } from '../../src/scene/presets/spheres.ts';
import { DEFAULT_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { anyScene } from '../support/arbitrary.js';
import { expectWithin } from '../support/expect.js';
import { capture, finished, load, useBrowser } from '../support/page.js';
import { seeded } from '../support/random.js';
import { ball, MIRROR, oneBall, pointLight } from '../support/scenes.js';
import { spyOnGpu } from '../support/spy.js';

const session = useBrowser({ viewport: { width: 96, height: 64 }, before: (page) => page.addInitScript(spyOnGpu) });
const TINY = { width: 33, height: 21, samples: 2 };
const counts = () => session.page.evaluate(() => ({ ...window.gpu.counts, live: window.gpu.live.size }));

/**
 * Adds what is too small, far or dark to show, so that all scenes need the same few shaders. Each of the hundreds
 * of combinations would otherwise take seconds to compile.
 */
function withEveryFeature(scene) {
  const speck = (x, material) => ball([x, 9e8, 9e8], 1e-6, material);
  const planet = {
    type: 'planet',
    albedo: [1, 1, 1],
    ior: 1.3,
    north: [0, 1, 0],
    meridian: [1, 0, 0],
    waves: { slope: 1 },
  };
  const ring = { base: [2, 9e8, 9e8], axis: [0, 1, 0], radius: 1e-6, height: 1e-6, material: MIRROR };
  return {
    haze: { extinction: [0, 0, 0], albedo: [0, 0, 0], anisotropy: 0, height: 1e-6 },
    ...scene,
    spheres: [...scene.spheres, speck(0, planet), speck(1, { type: 'glass', ior: 1.5 })],
    rings: [...(scene.rings ?? []), ring],
    lights: [...scene.lights, pointLight([3, 9e8, 9e8], 0, { radius: 1e-6 })],
  };
}

async function expectFinite(scene) {
  const { radiance, glints } = await capture(session.page, withEveryFeature(scene), TINY);
  const numbers = [...radiance, ...glints.flatMap(({ pixel, irradiance }) => [...pixel, ...irradiance])];
  expect(
    numbers.filter((value) => !(Number.isFinite(value) && value >= 0)),
    JSON.stringify(scene),
  ).toEqual([]);
}

/** Things on a coarse grid, so that they often touch, coincide or line up exactly. */
function degenerateScene(random, unit) {
  const place = () => [-1, 0, -1].map((low) => unit * (low + Math.floor(3 * random.unit())));
  const color = [1, 0.5, 0];
  const materials = [
    MIRROR,
    { type: 'metal', metal: 'gold' },
    { type: 'glossy', albedo: color, ior: 1 },
    { type: 'matte', albedo: color },
  ];
  const solids = [...materials, { type: 'glass', ior: random.pick([1, 1.5, 2]), abbe: 30 }];
  const spheres = Array.from({ length: 4 }, () => ball(place(), unit * random.pick([0.5, 1, 1]), random.pick(solids)));
  const position = random.pick([place(), scale([0, 6, 0], unit), scale([1, 2, 5], unit)]);
  const target = random.pick([add(position, [0, -unit, 0]), scale([0, 0.5, 0], unit)]);
  const lamp = (at) => pointLight(at, 10 * unit * unit, { radius: random.pick([0, 0, unit]) });
  const axes = [
    [0, 1, 0],
    [1, 0, 0],
    [0, -1, 0],
  ];
  const shell = () => ({ axis: random.pick(axes), radius: unit, material: random.pick(materials) });
  return {
    version: 1,
    camera: { position, target, fovY: random.pick([45, 120]) },
    floor: {
      height: 0,
      albedo: color,
      ...random.pick([
        {},
        { finish: 'glossy' },
        { finish: 'mirror' },
        { finish: 'glossy', waves: { slope: 30, length: unit } },
      ]),
      pattern: { type: 'checker', size: unit, albedo: [1, 1, 1] },
    },
    sky: DEFAULT_SCENE.sky,
    ...(random.unit() < 0.3 && {
      haze: { extinction: scale(color, 1 / unit), albedo: color, anisotropy: 0.9, height: 3 * unit },
    }),
    lights: [
      lamp(position),
      lamp(addScaled(spheres[0].center, [0, 1, 0], spheres[0].radius)),
      {
        ...lamp(place()),
        type: 'spot',
        target: scale([0, 0.5, 0], unit),
        angle: random.pick([0.5, 90]),
        softness: random.pick([0, 1]),
      },
      {
        type: 'distant',
        direction: random.pick(axes),
        color,
        intensity: 1,
      },
    ],
    spheres: [...spheres, spheres[1]],
    ...(random.unit() < 0.6 && {
      rings: [{ base: place(), ...shell(), height: unit }],
      bowls: [{ center: random.pick([place(), position]), ...shell(), angle: random.pick([0.5, 90, 180]) }],
    }),
    display: { solver: random.pick(['bisector', 'bisector', 'paper']), bounces: random.pick([0, 0, 3]) },
  };
}

test('degenerate scenes at scales from 1e-3 to 1e6 give no non-finite pixel', async () => {
  const random = seeded(71);
  for (let trial = 0; trial < 60; trial++) await expectFinite(degenerateScene(random, 10 ** ((trial % 10) - 3)));
});

test('nor do scenes at the limits of every field', () =>
  fc.assert(fc.asyncProperty(anyScene, expectFinite), { seed: 72, numRuns: 120, endOnFailure: true }));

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

test('an edit compiles no shader and makes no texture, and an idle page submits nothing', async () => {
  const scenes = ['ring', 'default'].map((name) => PRESETS.get(name).scene);
  for (const scene of scenes) await load(session.page, scene);
  const before = await counts();
  for (const scene of scenes) await load(session.page, { ...scene, lights: scene.lights.slice(0, 1) });
  for (const layer of ['direct', 'all']) await load(session.page, { ...DEFAULT_SCENE, display: { layer } });
  await finished(session.page);
  const after = await counts();
  expect(after).toEqual({ ...before, submit: after.submit });
  expect(after.submit).toBeGreaterThan(before.submit);
  await session.page.mouse.move(40, 30);
  await session.page.waitForTimeout(700);
  expect(await counts()).toEqual(after);
});

test('GPU resources do not pile up over 500 edits and resizes, and stay under 64 bytes a pixel', async () => {
  const { live } = await counts();
  const bytes = await session.page.evaluate(async (scene) => {
    const canvas = document.querySelector('canvas');
    for (let edit = 1; edit <= 500; edit++) {
      if (edit % 4 === 0)
        canvas.style.cssText = edit < 500 ? `width: ${20 + (edit % 61)}px` : 'width: 360px; height: 640px';
      scene.spheres[0].radius = 1 + edit / 1000;
      await window.alhazen.load(scene);
    }
    canvas.style.cssText = '';
    return [...window.gpu.live.values()].reduce((sum, size) => sum + size);
  }, oneBall());
  expect((await counts()).live).toBe(live);
  // The browser keeps up to three canvas textures of its own.
  expect(bytes / (360 * 640) + 12).toSatisfy((perPixel) => perPixel > 16 && perPixel < 64);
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
  await page.locator('#benchmark-copy:enabled').dispatchEvent('click');
  await page.getByText('Copied').waitFor();
  const text = await page.evaluate(() => navigator.clipboard.readText());
  const [, adapter] = /Measuring on (.*?)\. This/.exec(await page.locator('#benchmark-status').textContent());
  await page.keyboard.press('Escape');
  expect(text.split('\n')[0]).toBe(`Adapter: ${adapter}`);
  expect(text).toMatch(/\| … against Newton \| [\d.]+× \|/);
});
