// Glitter against Cox and Munk's equation in f64, and against the exact glint that it tends to.

import { expect, test } from 'vitest';
import { add, addScaled, distance, dot, normalize, radians, scale, subtract } from '../../src/optics/vector.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { complexFresnel, coxMunk } from '../support/physics.js';
import { pinhole } from '../support/pinhole.js';
import { hitDistance, irradianceBySpread } from '../support/rays.js';
import { pointLight } from '../support/scenes.js';

const session = useBrowser(FOR_CAPTURES);
const SIZE = { width: 96, height: 96 };
const SUN = { type: 'distant', direction: normalize([0.02, 0.35, -1]), color: [1, 1, 1], intensity: 2 };

const sea = (waves, light = SUN, fovY = 40) => ({
  version: 1,
  camera: { position: [0, 2, 0], target: [0, 0, -5.7], fovY },
  floor: { height: 0, albedo: [0, 0, 0], finish: 'glossy', waves },
  lights: [light],
  spheres: [],
});

/** The red irradiance at the camera from the whole picture. */
function fluxOf({ at }, camera, size = SIZE) {
  const focal = size.height / 2 / Math.tan(radians(camera.fovY) / 2);
  let flux = 0;
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++)
      flux += (at(x, y)[0] * focal) / Math.hypot(focal, x + 0.5 - size.width / 2, y + 0.5 - size.height / 2) ** 3;
  }
  return flux;
}

const glintsOf = (scene, samples = 1) => capture(session.page, scene, { ...SIZE, layer: 'glints', samples });

test.each([
  ['the Sun', 6, SUN],
  ['the Sun', 25, SUN],
  ['a point light', 12, pointLight([0.5, 3, -12], 40)],
])("each pixel of the glitter of %s on slopes of %d° is the equation's", async (_, slope, light) => {
  const scene = sea({ slope }, light);
  const { at } = await glintsOf(scene);
  const lens = pinhole(scene.camera, SIZE);
  const pixels = Array.from({ length: 96 * 96 }, (__, k) => {
    const ray = lens.ray((k % 96) + 0.5, Math.floor(k / 96) + 0.5);
    const point = addScaled(scene.camera.position, ray, -2 / ray[1]);
    const toLight = light.direction ?? normalize(subtract(light.position, point));
    const irradiance = light.intensity / (light.position ? distance(light.position, point) ** 2 : 1);
    const expected = ray[1] < 0 ? irradiance * coxMunk([0, 1, 0], scale(ray, -1), toLight, slope, 1.5) : 0;
    return [at(k % 96, Math.floor(k / 96))[0], expected];
  });
  const brightest = Math.max(...pixels.map(([, expected]) => expected));
  const lit = pixels.filter(([, expected]) => expected > 1e-4 * brightest);
  expect(lit.length).toBeGreaterThan(1500);
  expectWithin(
    lit.map(([found]) => found),
    lit.map(([, expected]) => expected),
    0.02,
  );
});

test.each([
  ['a point', {}, 1],
  ['the Sun', { angularDiameter: 0.5 }, 17],
  ['a wide disc', { angularDiameter: 5 }, 65],
])('from slopes of 0.01° to 1°, the glitter of %s has the flux of its exact glint', async (_, size, samples) => {
  const exact = SUN.intensity * complexFresnel(SUN.direction[1], 1.5, 0);
  for (const slope of [0, 0.01, 0.05, 0.15, 0.3, 0.45, 0.6, 1]) {
    const scene = sea({ slope }, { ...SUN, ...size });
    expectWithin(fluxOf(await glintsOf(scene, samples), scene.camera), exact, 0.03, `at ${slope}°:`);
  }
});

test('a glitter path that is thinner than a pixel keeps its flux as it crosses one', async () => {
  // So low a Sun makes a path a tenth of a pixel wide, and several pixels long.
  const towards = (elevation, azimuth) => normalize([Math.tan(radians(azimuth)), Math.tan(radians(elevation)), 1]);
  let exact = 0;
  for (let elevation = 0.05; elevation < 10; elevation += 0.1) {
    for (let azimuth = -0.395; azimuth < 0.4; azimuth += 0.01) {
      const radiance = coxMunk(
        [0, 1, 0],
        towards(elevation, azimuth),
        normalize([0, Math.tan(radians(3)), -1]),
        0.8,
        1.5,
      );
      exact += SUN.intensity * radiance * radians(0.1) * radians(0.01);
    }
  }
  for (let step = 0; step < 5; step++) {
    const direction = [0.0015 * step, Math.tan(radians(3)), -1];
    const scene = sea({ slope: 0.8 }, { ...SUN, direction });
    scene.camera.target = [0, 1.8, -5];
    expectWithin(fluxOf(await glintsOf(scene), scene.camera), exact, 0.03);
  }
});

test('waves with a shape make the glitter sparkle, and keep its flux', async () => {
  const pictureOf = (waves, x) => {
    const scene = sea(waves);
    // Far from the origin, where f32 could not place the waves by itself.
    scene.camera = { position: [x, 2, 0], target: [x, 0, -5.7], fovY: 40 };
    return glintsOf(scene);
  };
  const { camera } = sea();
  const smooth = await pictureOf({ slope: 6 }, 0);
  const shaped = [];
  for (let n = 0; n < 8; n++) shaped.push(await pictureOf({ slope: 6, length: 1 }, 1e8 + 3.7 * n));
  const meanFlux = shaped.reduce((sum, picture) => sum + fluxOf(picture, camera), 0) / shaped.length;
  expectWithin(meanFlux, fluxOf(smooth, camera), 0.05);
  const nearRow = ({ at }) =>
    Math.max(...Array.from({ length: 96 * 12 }, (_, k) => at(k % 96, 56 + Math.floor(k / 96))[0]));
  expect(nearRow(shaped[0])).toBeGreaterThan(1.5 * nearRow(smooth));
});

test('a rough mirror under an even sky is as bright as the sky, and glitter is only in the glints layer', async () => {
  const scene = sea({ slope: 20, length: 1 });
  Object.assign(scene.floor, { finish: 'mirror', albedo: [1, 1, 1] });
  const options = { width: 24, height: 24, samples: 9 };
  const sky = { zenith: [1, 1, 1], horizon: [1, 1, 1] };
  const { radiance } = await capture(session.page, { ...scene, sky, lights: [] }, options);
  expectWithin([...radiance], Array(radiance.length).fill(1), 1e-4);
  for (const layer of ['direct', 'reflected'])
    expect(Math.max(...(await capture(session.page, scene, { ...options, layer })).radiance)).toBe(0);
});

test('on Titan, the glitter is the equation’s from 10 m to 200,000 km, and tends to the glint', async () => {
  const { haze, spheres, lights, ...rest } = PRESETS.get('titan').scene;
  const [planet] = spheres;
  const toSun = normalize(lights[0].direction);
  const toEye = [-toSun[0], toSun[1], -toSun[2]];
  const sceneAt = (range, waves, fovY) => ({
    ...rest,
    camera: { position: scale(toEye, range), target: [0, 0, 0], fovY },
    lights: [{ ...lights[0], angularDiameter: 0 }],
    spheres: [{ ...planet, material: { ...planet.material, waves } }],
  });
  for (const range of [0.025, 3, 400, 200_000]) {
    // The view is at most 35 km high, so that no land is in it.
    const fovY = Math.min(20, 2000 / range);
    const scene = sceneAt(range, { slope: 6, length: 1e-6 }, fovY);
    const { at } = await glintsOf(scene);
    for (const [x, y] of [
      [48, 48],
      [54, 44],
      [44, 56],
    ]) {
      const ray = pinhole(scene.camera, SIZE).ray(x + 0.5, y + 0.5);
      const point = addScaled(scene.camera.position, ray, hitDistance(scene.camera.position, ray, planet));
      const expected = coxMunk(normalize(subtract(point, planet.center)), scale(ray, -1), toSun, 6, 1.29);
      expectWithin(at(x, y)[0], lights[0].intensity * expected, 0.02, `from ${range} km:`);
    }
    const far = 1e11;
    const spread = far ** 2 * irradianceBySpread(scene.camera.position, scale(toEye, -1), [planet], scale(toSun, far));
    const exact = lights[0].intensity * spread * complexFresnel(dot(toSun, normalize(add(toSun, toEye))), 1.29, 0);
    for (const slope of [0.01, 0.04]) {
      const calm = sceneAt(range, { slope }, fovY);
      expectWithin(fluxOf(await glintsOf(calm), calm.camera), exact, 0.03, `from ${range} km at ${slope}°:`);
    }
  }
});
