import { expect, test } from 'vitest';
import { elevation } from '../../src/optics/terrain.ts';
import { addScaled, distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { flyTo } from '../../src/scene/navigation.ts';
import { planetAxes } from '../../src/scene/planet.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { withReference } from '../support/bisection.js';
import { expectNear, expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { complexFresnel } from '../support/physics.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { hitDistance, irradianceBySpread, mirrored } from '../support/rays.js';

const session = useBrowser(FOR_CAPTURES);
const { haze, ...airless } = PRESETS.get('titan').scene;
const [planet] = airless.spheres;
const [sun] = airless.lights;
const SUN = scale(sun.direction, 1e16);
const specularFor = (observer, source = SUN) =>
  addScaled(planet.center, withReference({ source, observer, ...planet }).normal, planet.radius);

test('the glint is within 0.1 px of f64 from 10 m to 200,000 km, with the Sun high or low', async () => {
  const random = seeded(41);
  // As high as a large window, but narrow, to be quick.
  const size = { width: 32, height: 1440 };
  for (let step = 0; step <= 24; step++) {
    const altitude = 0.01 * 2e7 ** (step / 24);
    const sunHeight = [24, 3, 70][step % 3] * (Math.PI / 180);
    const direction = [0.3 * Math.cos(sunHeight), Math.sin(sunHeight), -Math.sqrt(0.91) * Math.cos(sunHeight)];
    const scene = structuredClone({ ...airless, lights: [{ ...sun, direction }] });
    scene.camera.position = scale(mirrored(scale(direction, -1), [0, 1, 0]), 100);
    flyTo(scene, planet, 0, altitude);
    expectWithin(distance(scene.camera.position, planet.center) - planet.radius, altitude, 1e-6);
    const offset = 0.002 * scene.camera.fovY * distance(scene.camera.position, scene.camera.target);
    scene.camera.target = addScaled(scene.camera.target, [0, random.between(-1, 1), 0], offset);
    const { glints } = await capture(session.page, scene, { ...size, layer: 'glints', samples: 1 });
    const expected = pinhole(scene.camera, size).project(specularFor(scene.camera.position, scale(direction, 1e16)));
    expectNear(glints[0].pixel, expected, 0.1, `at ${altitude} km:`);
  }
});

test("the glint has methane's reflectance, and appears on liquid only", async () => {
  const random = seeded(42);
  const seen = new Set();
  for (let trial = 0; trial < 20; trial++) {
    const normal = random.tilted(sun.direction, random.between(0.2, 1.3));
    const height = elevation(planetAxes(planet.material).map((axis) => dot(axis, normal)));
    const target = addScaled(planet.center, normal, planet.radius);
    const position = addScaled(target, mirrored(scale(sun.direction, -1), normal), 5000);
    const { glints } = await capture(
      session.page,
      { ...airless, camera: { position, target, fovY: 30 } },
      { width: 32, height: 32, samples: 1 },
    );
    expect(glints).toHaveLength(height < 0 ? 1 : 0);
    seen.add(height < 0);
    if (height >= 0) continue;
    const spread =
      1e22 * irradianceBySpread(position, normalize(subtract(target, position)), [planet], scale(sun.direction, 1e11));
    expectWithin(
      glints[0].irradiance[0],
      sun.intensity * spread * complexFresnel(dot(normal, sun.direction), 1.29, 0),
      0.01,
    );
  }
  expect(seen.size).toBe(2);
});

test.each([0.01, 1, 300, 200_000])('the horizon is whole and in its place from %d km', async (altitude) => {
  const size = { width: 64, height: 200 };
  const up = normalize([0.3, 1, 0.2]);
  const position = addScaled(planet.center, up, planet.radius + altitude);
  const dip = Math.acos(planet.radius / (planet.radius + altitude));
  const target = addScaled(addScaled(position, normalize([1, -0.3, 0]), Math.cos(dip)), up, -Math.sin(dip));
  const scene = {
    ...airless,
    camera: { position, target, fovY: 0.5 },
    sky: { zenith: [1, 1, 1], horizon: [1, 1, 1] },
    spheres: [{ ...planet, material: { type: 'matte', albedo: [0, 0, 0] } }],
  };
  const { at } = await capture(session.page, scene, { ...size, samples: 1 });
  const lens = pinhole(scene.camera, size);
  const isGround = (x, y) => hitDistance(position, lens.ray(x + 0.5, y + 0.5), planet) < Infinity;
  let ground = 0;
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      if (isGround(x, y - 0.1) === isGround(x, y + 0.1)) expect(at(x, y)[0] === 0).toBe(isGround(x, y));
      ground += isGround(x, y);
    }
  }
  expectWithin(ground, (size.width * size.height) / 2, 0.1);
});

test('the Cassini view has its glint at 141.2°W, 79.25°N, and an orange limb', async () => {
  const { scene } = PRESETS.get('cassini');
  const size = { width: 100, height: 100 };
  expectWithin(distance(scene.camera.position, planet.center), 211_868.6, 1e-9);
  const { glints, at } = await capture(session.page, scene, { ...size, samples: 3 });
  const lens = pinhole(scene.camera, size);
  expectNear(glints[0].pixel, lens.project(specularFor(scene.camera.position)), 0.02);
  const [x, y] = lens.project(addScaled(planet.center, normalize([0, 1, -0.445]), planet.radius + 0.3 * haze.height));
  const [red, green, blue] = at(Math.floor(x) + 5, Math.floor(y));
  expect(red).toBeGreaterThan(1.3 * green);
  expect(green).toBeGreaterThan(2 * blue);

  await session.page.keyboard.press('i');
  const reading = async (name) =>
    Number.parseFloat(await session.page.locator(`dt:text-is("${name}") + dd`).textContent());
  expectNear(
    [await reading('Longitude'), await reading('Latitude'), await reading('Incidence')],
    [141.2, 79.25, 65.77],
    0.1,
  );
});
