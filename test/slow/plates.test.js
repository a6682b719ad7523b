// Plates, against the method of images and Lambert's law.

import { expect, test } from 'vitest';
import { add, addScaled, distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { meet, surfaceRadiance } from '../support/forward-photons.js';
import {
  BARE_LINK,
  capture,
  drag,
  FOR_CAPTURES,
  load,
  sceneOf,
  setControl,
  unfolded,
  useBrowser,
} from '../support/page.js';
import { againstRadiance } from '../support/patches.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { MIRROR, oneBall, pointLight } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);
const SIZE = { width: 96, height: 72 };
const matte = (albedo) => ({ type: 'matte', albedo: [albedo, albedo, albedo] });

test('a mirror plate has a glint just where the line to the light’s image meets it, at any scale', async () => {
  const random = seeded(36);
  const counts = [0, 0];
  for (let trial = 0; trial < 40; trial++) {
    const unit = random.logarithmic(1e-3, 1e5);
    const near = (place, reach) => scale(addScaled(place, random.direction(), reach), unit);
    const axis = scale(add([0, 0, 1], scale(random.direction(), 0.25)), random.pick([1, -1]));
    const plate = { center: near([0, 0, 0], 0.3), axis, width: 2.4 * unit, height: 1.2 * unit, material: MIRROR };
    const light = pointLight(near([0, 0, random.pick([3, 3, 3, -3])], 0.7), unit * unit);
    const camera = { position: near([0, 0, 6], 0.5), target: [0, 0, 0], fovY: 40 };
    const scene = { version: 1, camera, lights: [light], spheres: [], plates: [plate] };
    const height = dot(subtract(light.position, plate.center), normalize(axis));
    const image = addScaled(light.position, normalize(axis), -2 * height);
    const isSeen =
      meet(scene, camera.position, normalize(subtract(image, camera.position))).range <
      distance(image, camera.position);

    const { glints } = await capture(session.page, scene, { ...SIZE, layer: 'glints', samples: 1 });
    expect(glints.map(({ mirrors }) => mirrors)).toEqual(isSeen ? [['plates[0]']] : []);
    counts[Number(isSeen)]++;
    if (!isSeen) continue;
    expectNear(glints[0].pixel, pinhole(camera, SIZE).project(image), 0.01);
    expectWithin(glints[0].irradiance[0], (unit / distance(image, camera.position)) ** 2, 1e-3);
  }
  expect(Math.min(...counts)).toBeGreaterThan(8);
});

test('the light that a plate throws on a floor and a wall is what photons find', async () => {
  const scene = {
    version: 1,
    camera: { position: [0, 6, 6], target: [0, 0.5, 0], fovY: 40 },
    floor: { height: 0, albedo: [0.8, 0.8, 0.8] },
    lights: [pointLight([0.5, 2.5, 1], 30)],
    spheres: [],
    plates: [
      { center: [-2.5, 1.5, 0], axis: [1, -0.2, -0.3], width: 2, height: 2.5, material: MIRROR },
      { center: [0, 2, -2.5], axis: [0, 0, -1], width: 9, height: 4, material: matte(0.6) },
    ],
  };
  const size = { width: 200, height: 150 };
  const picture = await capture(session.page, scene, { ...size, layer: 'reflected' });
  const { rms, sum } = againstRadiance(picture, surfaceRadiance(scene, size, { photons: 1e6 }), size);
  expect(rms).toBeLessThan(0.02);
  expectWithin(sum, 1, 0.01);
});

test('a plate that lies on the floor, under a light that lies on another, is lit without a speck', async () => {
  const flat = (y, albedo) => ({
    center: [0.3, y, 0.1],
    axis: [0, 1, 0],
    width: 9,
    height: 9,
    material: matte(albedo),
  });
  const scene = {
    version: 1,
    camera: { position: [0.2, 2.1, 0.7], target: [0, 0.37, 0], fovY: 50 },
    floor: { height: 0.37, albedo: [0.1, 0.1, 0.1] },
    lights: [pointLight([0.4, 3.3, -0.2], 5)],
    spheres: [],
    plates: [flat(0.37, 0.9), flat(0.37, 0.9), flat(3.3, 0.5)],
  };
  const { radiance } = await capture(session.page, scene, { ...SIZE, layer: 'direct', samples: 1 });
  const lens = pinhole(scene.camera, SIZE);
  const expected = [...radiance].map((_, k) => {
    const ray = lens.ray((Math.floor(k / 3) % SIZE.width) + 0.5, Math.floor(k / 3 / SIZE.width) + 0.5);
    const point = addScaled(scene.camera.position, ray, (0.37 - 2.1) / ray[1]);
    return (0.9 * 5 * (3.3 - 0.37)) / (Math.PI * distance(point, scene.lights[0].position) ** 3);
  });
  expectWithin([...radiance], expected, 1e-3);
});

test('without bounces, a plate hides about as much of the sky as its form factor', async () => {
  const scene = {
    version: 1,
    camera: { position: [0, 0.5, 0.01], target: [0, 0, 0], fovY: 1 },
    floor: { height: 0, albedo: [1, 1, 1] },
    sky: { zenith: [1, 1, 1], horizon: [1, 1, 1] },
    lights: [],
    spheres: [],
  };
  const lightUnder = async (plates) =>
    mean([...(await capture(session.page, { ...scene, plates }, { width: 2, height: 2, samples: 1 })).radiance]);
  const roof = (axis) => [{ center: [0, 1, 0], axis, width: 2, height: 2, material: matte(0) }];
  // From under the middle of a square that is twice as wide as it is high.
  const hidden = ((2 * Math.SQRT2) / Math.PI) * Math.atan(Math.SQRT1_2);
  for (const up of [1, -1])
    expectWithin((await lightUnder(roof([0, up, 0]))) / (await lightUnder([])), 1 - hidden, 0.01);
});

test('a plate is added, sized by its handle and the panel, inspected, and undone', async () => {
  const page = await session.open({
    fragment: BARE_LINK,
    viewport: { width: 1100, height: 700 },
    deviceScaleFactor: 0.2,
  });
  const before = oneBall({ spheres: [], floor: { height: -1, albedo: [1, 1, 1] }, lights: [pointLight([-1, 0, 3])] });
  await load(page, before);
  await (await unfolded(page.getByRole('button', { name: 'Add plate', includeHidden: true }))).click();
  const plateOf = async () => (await sceneOf(page)).plates[0];
  const added = await plateOf();
  expect(added.center[1] - added.height / 2).toBeCloseTo(-1, 6);

  const { x, y, width, height } = await page.getByRole('button', { name: 'Width of plate 1' }).boundingBox();
  await drag(page, [x + width / 2, y + height / 2], [x + width / 2 + 60, y + height / 2]);
  expect((await plateOf()).width).toBeGreaterThan(1.3 * added.width);
  await setControl(page, 'Height', 3);
  expect(await plateOf()).toMatchObject({
    height: 3,
    center: [added.center[0], expect.closeTo(0.5, 6), added.center[2]],
  });

  await page.getByRole('button', { name: 'Inspect' }).click();
  const [[lightX, lightY, lightZ], [, eyeY, eyeZ]] = [before.lights[0].position, before.camera.position];
  const incidence = Math.atan(Math.hypot(lightX, lightY - eyeY) / (lightZ + eyeZ - 2 * added.center[2]));
  expect(await page.locator('#paths td').allTextContents()).toEqual([
    '1',
    `${((180 * incidence) / Math.PI).toFixed(2)}°`,
    '1',
    'yes',
  ]);
  for (let step = 0; step < 3; step++) await page.getByRole('button', { name: 'Undo' }).click();
  expect(await sceneOf(page)).toEqual(before);
});
