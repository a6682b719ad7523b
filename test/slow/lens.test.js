// Bokeh and depth of field, against light that is followed into the lens and against integrals over it.

import { expect, test } from 'vitest';
import { distance, dot, normalize, subtract } from '../../src/optics/vector.ts';
import references from '../fixtures/bokeh.json';
import { expectNear, expectWithin } from '../support/expect.js';
import { meet } from '../support/forward-photons.js';
import { glintRadiance, isInAperture, thinLens } from '../support/lens.js';
import {
  BARE_LINK,
  capture,
  drag,
  FOR_CAPTURES,
  finished,
  load,
  sceneOf,
  screenshot,
  setControl,
  useBrowser,
} from '../support/page.js';
import { patchOf } from '../support/patches.js';
import { pinhole } from '../support/pinhole.js';
import { mirrored } from '../support/rays.js';
import { ball, glass, MIRROR, oneBall, pointLight } from '../support/scenes.js';
import { mean, total } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);
const SIZE = { width: 320, height: 200 };
const REACH = 4;
const CORNERS = Array.from({ length: 79 * 49 }, (_, n) => [REACH * (1 + (n % 79)), REACH * (1 + Math.floor(n / 79))]);
const BLACK = { type: 'matte', albedo: [0, 0, 0] };

async function expectBokeh(scene, expectedAt) {
  const picture = await capture(session.page, scene, { ...SIZE, layer: 'glints', samples: 1 });
  const [found, expected] = [CORNERS.map((at) => patchOf(picture, at, REACH)[1]), CORNERS.map(expectedAt)];
  expect(total(found.map((value, k) => Math.abs(value - expected[k]))) / total(expected)).toBeLessThan(0.1);
  expectWithin(total(found), total(expected), 0.03);
}

test.each(references)('in one sample, the bokeh "$name" is the reference’s', ({ scene, patches }) =>
  expectBokeh(scene, ([x, y]) => patches.find(({ at }) => at[0] === x && at[1] === y)?.green ?? 0),
);

const lensed = (lens, rest) => ({
  version: 1,
  camera: { position: [0, 1.5, 7], target: [0, 1, 0], fovY: 30, aperture: 0.6, ...lens },
  lights: [pointLight([-4, 4, 3], 100)],
  spheres: [],
  ...rest,
});
const BEHIND = [pointLight([2.5, 2.5, -6], 100)];

test.each(
  Object.entries({
    'through a glass ball': lensed({ focus: 3.5 }, { lights: BEHIND, spheres: [ball([0, 1, 0], 1, glass(1.5))] }),
    'through water, with five blades': lensed(
      { focus: 30, blades: 5 },
      { lights: BEHIND, spheres: [ball([0, 1, 1], 1, glass(1.33))] },
    ),
    'of three blades, in two balls': lensed(
      { focus: 3.5, blades: 3 },
      { spheres: [ball([-1, 1, 0], 0.9), ball([1, 1, 0], 0.9)] },
    ),
    'on a ring': lensed(
      { focus: 4 },
      {
        lights: [pointLight([-4, 1, 3], 100)],
        rings: [{ base: [0, 0, 0], axis: [0, 1, 0], radius: 1, height: 2, material: MIRROR }],
      },
    ),
    'that the edge of a plate cuts': lensed(
      { focus: 3 },
      {
        lights: [pointLight([0, 1, 6], 1)],
        plates: [{ center: [1.03, 1, 0], axis: [0, 0, 1], width: 2, height: 2, material: MIRROR }],
      },
    ),
  }),
)('in one sample, the bokeh %s is what light brings to the lens', (_, scene) => {
  const expected = glintRadiance(scene, SIZE);
  return expectBokeh(scene, (at) => patchOf(expected, at, REACH)[1]);
});

test.each([undefined, 3])('a glint keeps its flux and its place through the focus, with blades: %s', async (blades) => {
  const size = { width: 120, height: 90 };
  const fluxOf = async (lens) => {
    const scene = lensed(lens, { spheres: [ball([0, 1, 0], 1)] });
    return pinhole(scene.camera, size).flux(
      await capture(session.page, scene, { ...size, layer: 'glints', samples: 1 }),
    );
  };
  const sharp = await fluxOf({ aperture: 0 });
  for (let focus = 4; focus < 14; focus *= 1.06) {
    const { total: flux, centroid } = await fluxOf({ focus, blades });
    expectWithin(flux, sharp.total, 0.03, `at ${focus}`);
    expectNear(centroid, sharp.centroid, 0.1);
  }
});

test('a lamp’s image keeps its flux at any size and defocus', async () => {
  const size = { width: 90, height: 60 };
  const fluxOf = async (radius, lens) => {
    const scene = lensed(
      { fovY: 16, ...lens },
      { lights: [pointLight([-3, 2, 4], 100, { radius })], spheres: [ball([0, 1, 0], 1)] },
    );
    return pinhole(scene.camera, size).flux(await capture(session.page, scene, { ...size, layer: 'glints' })).total;
  };
  for (const radius of [0.2, 1.2]) {
    const sharp = await fluxOf(radius, { aperture: 0 });
    for (const focus of [3.5, 5, 6.5])
      expectWithin(await fluxOf(radius, { focus }), sharp, 0.05, `${radius} at ${focus}`);
  }
});

test.each([
  ['seen directly', [], [ball([0.4, 1, 2], 0.5, BLACK)]],
  [
    'seen in a mirror',
    [{ center: [0, 1, 0], axis: [0.3, 0, 1], width: 9, height: 9, material: MIRROR }],
    [ball([3.4, 0.7, 5], 1, BLACK)],
  ],
])('a defocused edge, %s, is the integral over the lens', async (_, plates, spheres) => {
  const size = { width: 64, height: 40 };
  // The sky is even above the horizon, and the camera looks up at it.
  const lifted = ({ center: [x, y, z], ...rest }) => ({ center: [x, y + 0.5 * (7 - z) + (z > 4 ? 5 : 0), z], ...rest });
  const camera = { position: [0, 1.5, 7], target: [0, 4.5, 0], fovY: 20, aperture: 1, focus: 7, blades: 6 };
  const sky = { zenith: [1, 1, 1], horizon: [1, 1, 1] };
  const scene = { version: 1, camera, sky, lights: [], spheres: spheres.map(lifted), plates: plates.map(lifted) };
  const lens = thinLens(camera, size);
  const points = Array.from({ length: 1600 }, (_, n) =>
    [n % 40, Math.floor(n / 40)].map((k) => (k + 0.5) / 20 - 1),
  ).filter((point) => isInAperture(point, 6));
  const seesSky = ([origin, direction]) => {
    const { body, point, normal } = meet(scene, origin, direction, NaN);
    return !body || (body.width !== undefined && seesSky([point, mirrored(direction, normal)]));
  };
  const { at } = await capture(session.page, scene, size);
  const pairs = Array.from({ length: (size.width * size.height) / 2 }, (_, n) => {
    const [x, y] = [(2 * n) % size.width, Math.floor((2 * n) / size.width)];
    return [
      at(x, y)[0],
      mean(
        points.map((point, k) => Number(seesSky(lens.rayFrom(point, x + ((0.618 * k) % 1), y + ((0.755 * k) % 1))))),
      ),
    ];
  });
  const onEdge = pairs.filter(([, expected]) => expected > 0.02 && expected < 0.98);
  expect(onEdge.length).toBeGreaterThan(100);
  expect(Math.sqrt(mean(onEdge.map(([found, expected]) => (found - expected) ** 2)))).toBeLessThan(0.03);
});

test('an aperture of 0 is a pinhole, and a capture with a lens is repeatable and lists a pinhole’s glints', async () => {
  const scene = oneBall({ spheres: [ball([0, 0, 0], 1), ball([1.9, 0, 1], 0.6, glass(1.5))] });
  const shoot = (lens) =>
    capture(session.page, { ...scene, camera: { ...scene.camera, ...lens } }, { width: 48, height: 32, samples: 3 });
  const [plain, shut] = [await shoot({}), await shoot({ aperture: 0, focus: 2, blades: 5 })];
  const [open, again] = [await shoot({ aperture: 1, focus: 3 }), await shoot({ aperture: 1, focus: 3 })];
  expect([shut.radiance, again.radiance]).toEqual([plain.radiance, open.radiance]);
  const listOf = ({ glints }) => glints.map(({ mirrors, chords }) => `${mirrors} ${chords}`).sort();
  expect(listOf(open)).toEqual(listOf(plain));
});

test('a bright glint is round on a small canvas', async () => {
  const size = { width: 41, height: 41 };
  const page = await session.open({ fragment: BARE_LINK, viewport: size });
  await load(page, oneBall({ spheres: [], lights: [pointLight([0, 0, 0], 1e6)], display: { glare: 0 } }));
  await finished(page);
  const { at } = await screenshot(page);
  expect([at(20, 20)[0] > 250, at(21, 20)[0] > 150, at(21, 21)[0] < 0.6 * at(21, 20)[0]]).toEqual([true, true, true]);
});

test('a double click, a double tap and F focus on a body, which stays in focus as the camera moves', async () => {
  const viewport = { width: 900, height: 600 };
  const page = await session.open({ fragment: BARE_LINK, viewport, deviceScaleFactor: 0.1, hasTouch: true });
  const scene = oneBall({ spheres: [ball([-1, 0, 2], 0.5), ball([0.5, -0.5, -3], 0.8)] });
  await load(page, scene);
  const expectFocusOn = async ({ center, radius }) => {
    const { position, target, focus, subject, aperture } = (await sceneOf(page)).camera;
    expectWithin(distance(subject, center), radius, 1e-6);
    expectWithin(focus, dot(subtract(subject, position), normalize(subtract(target, position))), 1e-9);
    expect(aperture).toBeGreaterThan(0);
  };
  const [near, far] = scene.spheres.map(({ center }) => pinhole(scene.camera, viewport).project(center));
  await page.mouse.dblclick(near[0] - 25, near[1]);
  await expectFocusOn(scene.spheres[0]);
  // Both taps go in one call, since a busy machine could otherwise part them.
  await Promise.all([0, 1].map(() => page.touchscreen.tap(far[0], far[1] + 30)));
  await expectFocusOn(scene.spheres[1]);
  await page.mouse.click(near[0] - 25, near[1]);
  await page.keyboard.press('f');
  await drag(page, [450, 470], [520, 450]);
  await page.mouse.wheel(0, 200);
  expect((await sceneOf(page)).camera.position).not.toEqual(scene.camera.position);
  await expectFocusOn(scene.spheres[0]);

  await setControl(page, 'Focus', 9);
  expect((await sceneOf(page)).camera).toSatisfy(({ focus, subject }) => focus === 9 && !subject);
  await page.getByRole('button', { name: 'Undo' }).click();
  await expectFocusOn(scene.spheres[0]);
});

test.each([{ aperture: -1 }, { focus: 0 }, { blades: 2 }])('a camera with %j is refused by name', async (lens) => {
  const scene = oneBall();
  await expect(load(session.page, { ...scene, camera: { ...scene.camera, ...lens } })).rejects.toThrow(
    `camera.${Object.keys(lens)} must be from`,
  );
});
