// The light that reaches matte surfaces by way of several bodies, against photons that are followed forwards in f64.

import { expect, test } from 'vitest';
import { addScaled } from '../../src/optics/vector.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import chains from '../fixtures/chains.json';
import rooms from '../fixtures/rooms.json';
import { expectWithin } from '../support/expect.js';
import { surfaceRadiance } from '../support/forward-photons.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { againstRadiance, patchErrors } from '../support/patches.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { ball, glass, MIRROR, pointLight } from '../support/scenes.js';
import { mean, total } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);
const rms = (values) => Math.sqrt(mean(values.map((value) => value * value)));
const reds = ({ radiance }) => [...radiance].filter((_, k) => k % 3 === 0);

test.each([...chains, ...rooms.filter(({ layer }) => layer === 'chained')])(
  'the reference scene "$name" has the chained light that photons find',
  async (reference) => {
    const { scene, width, height } = reference;
    const picture = await capture(session.page, scene, { width, height, layer: 'chained' });
    expect(rms(patchErrors(picture, reference, 'chained', 0.03))).toBeLessThan(0.08);
  },
);

const WALL = { type: 'matte', albedo: [0.7, 0.7, 0.7] };

/** The scene with its lamp and its balls moved at random. */
function moved(scene, seed) {
  const random = seeded(seed);
  const beside = ([x, y, z], reach) => [x + random.between(-reach, reach), y, z + random.between(-reach, reach)];
  const lights = scene.lights.map((light) => ({ ...light, position: beside(light.position, 0.8) }));
  return { ...scene, lights, spheres: scene.spheres.map((it) => ({ ...it, center: beside(it.center, 0.1) })) };
}

const ROOM = {
  version: 1,
  camera: { position: [0.5, 2.4, 6], target: [0, 1.2, 0], fovY: 42 },
  lights: [pointLight([-2.2, 2.6, 0.6], 40)],
  spheres: [ball([-0.7, 1.2, 0], 0.6, glass(1.3)), ball([0.9, 0.6, -0.6], 0.6)],
  plates: [
    { center: [0, 0, 0], axis: [0, 1, 0], width: 7, height: 6, material: WALL },
    { center: [0, 2, -2], axis: [0, 0, -1], width: 7, height: 4, material: WALL },
    { center: [2.6, 1.3, 0], axis: [-1, 0.1, 0.2], width: 2, height: 2.4, material: MIRROR },
  ],
};
const CUP = {
  version: 1,
  camera: { position: [-1.5, 6, 3], target: [0.4, 0.5, 0], fovY: 36 },
  lights: [pointLight([-4, 4, 0.3], 60)],
  spheres: [ball([-1.7, 2.2, 0.1], 0.5, glass(1.15)), ball([-0.6, 1.3, 0], 0.5, glass(1.2))],
  rings: [{ base: [0, 0.1, 0], axis: [0, 1, 0], radius: 2, height: 1, material: WALL }],
  bowls: [{ center: [0, 5, 0], axis: [0, 1, 0], radius: 5.4, angle: 40, material: WALL }],
};

test.each([
  // Few of the beads' photons meet two of them, so that reference needs as many for each ball as the others do.
  ...chains.map(({ name, scene }) => [`"${name}", moved`, moved(scene, 1), 0.08, 7e5]),
  ['a room with a flat mirror', ROOM, 0.12, 2e5],
  ['the inside of a matte ring and bowl', CUP, 0.12, 1e5],
])('%s has the chained light that photons find', async (_, scene, tolerance, photons) => {
  const size = { width: 320, height: 200 };
  const expected = surfaceRadiance(scene, size, { photons, fewest: 2, events: 8 });
  const found = againstRadiance(await capture(session.page, scene, { ...size, layer: 'chained' }), expected, size);
  expect(found.rms).toBeLessThan(tolerance);
  expectWithin(found.sum, 1, 0.03);
});

test('more samples bring the chained light closer to the truth', async () => {
  const [reference] = chains;
  const errorAt = async (samples) => {
    const { scene, width, height } = reference;
    const picture = await capture(session.page, scene, { width, height, layer: 'chained', samples });
    return rms(patchErrors(picture, reference, 'chained', 0.05));
  };
  const errors = [await errorAt(3), await errorAt(17), await errorAt(68)];
  expect([errors[1] < 0.8 * errors[0], errors[2] < 0.8 * errors[1]]).toEqual([true, true]);
});

const SIZE = { width: 120, height: 96 };
const BLOCK = 12;

/** The sum of each block's pixels that `expected` has a value for. */
function blockSums(values, expected) {
  const sums = new Array((SIZE.width * SIZE.height) / BLOCK ** 2).fill(0);
  for (const [k, value] of values.entries()) {
    const [column, row] = [k % SIZE.width, k / SIZE.width].map((place) => Math.floor(place / BLOCK));
    if (!Number.isNaN(expected[k])) sums[row * (SIZE.width / BLOCK) + column] += value;
  }
  return sums;
}

const fromAbove = (rest) => ({
  version: 1,
  camera: { position: [0.6, 14, 0.5], target: [0.6, 0, 0], fovY: 22 },
  floor: { height: 0, albedo: [0.8, 0.8, 0.8] },
  spheres: [
    ball([-0.9, 0.7, 0], 0.7, glass(1.35)),
    ball([0.55, 0.4, 0.1], 0.4, glass(1.5, { tint: [0.6, 1, 1] })),
    ball([1.7, 0.5, -0.7], 0.5),
  ],
  ...rest,
});
const BOWL = { center: [1.2, 1.3, 0.6], axis: [-1, 0.1, -0.4], radius: 1.5, angle: 35, material: MIRROR };
const SPOT = pointLight([-5, 2.4, 0], 100, { type: 'spot', target: [0, 0, 0], angle: 24, softness: 0 });
const SUN = { type: 'distant', direction: [-1, 0.4, -0.1], color: [1, 1, 1], intensity: 3 };
const SCENES = {
  'a low Sun, a bowl and a glossy floor': fromAbove({
    lights: [SUN],
    bowls: [BOWL],
    floor: { height: 0, albedo: [0.8, 0.8, 0.8], finish: 'glossy' },
  }),
  'a spotlight, with a bounce': fromAbove({ lights: [SPOT], display: { bounces: 1 } }),
};

test.each(Object.entries(SCENES))('with %s, the layers hold each path once', async (_, scene) => {
  const bounces = scene.display?.bounces ?? 0;
  const expected = surfaceRadiance(scene, SIZE, {
    target: { center: [0.5, 0, 0], radius: 3.2 },
    photons: 300_000,
    bounces,
  });
  const sums = {};
  for (const layer of ['reflected', 'refracted', 'chained', 'indirect', 'direct', 'glints', 'all'])
    sums[layer] = blockSums(reds(await capture(session.page, scene, { ...SIZE, layer, samples: 33 })), expected);
  const wanted = blockSums(expected, expected);
  const { reflected, refracted, chained, indirect, direct, glints, all } = sums;
  const found = wanted.map((_, k) => reflected[k] + refracted[k] + chained[k] + indirect[k]);

  expect(total(chained) / total(wanted)).toBeGreaterThan(0.1);
  expectWithin(total(found), total(wanted), 0.03);
  expect(rms(wanted.map((value, k) => (found[k] - value) / (value + mean(wanted) / 10)))).toBeLessThan(0.08);
  expectWithin(total(all) - total(direct) - total(glints), total(found), 0.005);
});

test('a lamp, dispersion and haze change the chained light as they should, and a capture is repeatable', async () => {
  const scene = fromAbove({ lights: [pointLight([-5, 2.4, 0], 100)] });
  const sumOf = async (changes) =>
    total(reds(await capture(session.page, { ...scene, ...changes }, { width: 60, height: 48, layer: 'chained' })));
  const plain = await sumOf({});
  expectWithin(await sumOf({ lights: [{ ...scene.lights[0], radius: 0.05 }] }), plain, 0.03);
  const spheres = scene.spheres.map((sphere) =>
    sphere.material.ior ? { ...sphere, material: { ...sphere.material, abbe: 60 } } : sphere,
  );
  expectWithin(await sumOf({ spheres }), plain, 0.05);
  // The haze is of even density this low down. The light goes 6 to 9 to the floor, about 2 of it in glass, and 14 on.
  const haze = { extinction: [0.02, 0.02, 0.02], albedo: [0, 0, 0], anisotropy: 0, height: 1000 };
  expect(-Math.log((await sumOf({ haze })) / plain) / 0.02).toSatisfy((length) => length > 18 && length < 21);
  expect(await sumOf({})).toBe(plain);
});

test('a mirror shows the chained light as bright as the floor does', async () => {
  const mirror = ball([1.5, 6, -2], 1.5);
  const lit = fromAbove({ lights: [SPOT] });
  const scene = { ...lit, spheres: [...lit.spheres, mirror] };
  const beams = surfaceRadiance(lit, SIZE, { photons: 1e5, fewest: 2 }).map((value) => value || 0);
  const brightest = beams.indexOf(Math.max(...beams));
  const ray = pinhole(lit.camera, SIZE).ray((brightest % SIZE.width) + 0.5, Math.floor(brightest / SIZE.width) + 0.5);
  const spot = addScaled(lit.camera.position, ray, -lit.camera.position[1] / ray[1]);
  const radianceOf = async (position, target) => {
    const camera = { position, target, fovY: 0.01 };
    return (await capture(session.page, { ...scene, camera }, { width: 1, height: 1, layer: 'chained' })).at(0, 0)[0];
  };
  // A camera on the line from the mirror's centre to the spot sees that spot in the mirror.
  const between = mirror.center.map((value, axis) => (value + spot[axis]) / 2);
  const seen = await radianceOf(between, spot);
  expect(seen).toBeGreaterThan(0.01);
  expectWithin(await radianceOf(between, mirror.center), seen, 0.01);
});

test("the finished picture of a ring's curve is within 5% RMS of each pixel's mean", async () => {
  const size = { width: 320, height: 180 };
  const { lights, camera, rings: metal } = PRESETS.get('ring').scene;
  const rings = [{ ...metal[0], material: { type: 'mirror', reflectance: [0.9, 0.9, 0.9] } }];
  const floor = { height: 0, albedo: [1, 1, 1] };
  const scene = { version: 1, camera, floor, lights: [pointLight(lights[0].position)], spheres: [], rings };
  const [{ base, radius }] = rings;
  const expected = surfaceRadiance(scene, size, {
    target: { center: base, radius: 1.1 * radius },
    photons: 5e6,
    events: 1,
  });
  const found = reds(await capture(session.page, scene, { ...size, layer: 'reflected' }));

  const contrastAt = (k) => {
    const around = [-size.width, 0, size.width].flatMap((row) =>
      [-1, 0, 1].map((column) => expected[k + row + column]),
    );
    return Math.max(...around) / Math.min(...around);
  };
  const pixels = [...expected.keys()];
  const level = rms(pixels.filter((k) => contrastAt(k) < 1.5).map((k) => expected[k]));
  const curve = pixels.filter((k) => contrastAt(k) >= 1.5 && expected[k] > 2 * level);
  expect(curve.length).toBeGreaterThan(50);
  expect(rms(curve.map((k) => found[k] / expected[k] - 1))).toBeLessThan(0.05);
});
