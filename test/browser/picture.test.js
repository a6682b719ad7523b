// Glints and surfaces, through window.alhazen.

import { describe, expect, test } from 'vitest';
import { add, addScaled, distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import reference from '../fixtures/picture.json';
import { expectNear, expectWithin } from '../support/expect.js';
import { firstGlint } from '../support/first-glint.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { complexFresnel } from '../support/physics.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { firstBody, follow, hitDistance, irradianceBySpread } from '../support/rays.js';
import { expectReferenceFloor, expectReferenceGlints, nameOf } from '../support/reference-picture.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';

const session = useBrowser(FOR_CAPTURES);
const SIZE = { width: reference.width, height: reference.height };

describe('the reference picture', () => {
  test.each(['bisector', 'paper'])(
    'has every glint of one or two reflections, and no other, by the %s form',
    (solver) => expectReferenceGlints(session.page, solver),
  );

  test.each([
    ['direct', 'bisector'],
    ['reflected', 'bisector'],
    ['reflected', 'paper'],
  ])('has the %s light on the floor, by the %s form', (layer, solver) =>
    expectReferenceFloor(session.page, layer, solver),
  );

  test('is the sum of its layers', async () => {
    const layers = [];
    for (const layer of ['all', 'direct', 'reflected', 'chained', 'glints']) {
      layers.push((await capture(session.page, reference.scene, { ...SIZE, layer, samples: 1 })).radiance);
    }
    const [all, ...parts] = layers;
    expect(all.some((value) => value > 1)).toBe(true);
    expect(
      all.filter(
        (value, k) => !(Math.abs(parts.reduce((sum, part) => sum + part[k], 0) - value) <= 1e-3 * value + 1e-9),
      ),
    ).toHaveLength(0);
  });
});

describe('one glint', () => {
  test.each([
    [96, 64],
    [301, 203],
  ])('keeps its energy and its centroid as it slides across a pixel, at %d×%d', async (width, height) => {
    for (let step = 0; step < 6; step++) {
      const slide = (0.87 * step) / height;
      // Well off the axis, where a pixel's solid angle is a fifth smaller.
      const scene = oneBall({ camera: { position: [0, 1, 6], target: [1.9 + slide, 0.7 * slide, 0], fovY: 40 } });
      const camera = pinhole(scene.camera, { width, height });
      const { total, centroid } = camera.flux(
        await capture(session.page, scene, { width, height, layer: 'glints', samples: 1 }),
      );
      const expected = firstGlint(scene);
      expectWithin(total, expected.irradiance, 0.01);
      expectNear(centroid, camera.project(expected.point), 0.02);
    }
  });

  test('is added whole to others that fall on the same pixels', async () => {
    const scene = oneBall();
    const lights = Array.from({ length: 16 }, (_, k) => ({ ...scene.lights[0], intensity: 10 * (k + 1) }));
    const picture = await capture(session.page, { ...scene, lights }, { ...SIZE, layer: 'glints', samples: 1 });
    expectWithin(pinhole(scene.camera, SIZE).flux(picture).total, 136 * firstGlint(scene).irradiance, 1e-3);
  });

  test("has the material's Fresnel reflectance, and none if matte", async () => {
    const { irradiance, cosine } = firstGlint(oneBall());
    const glintsIn = async (material) =>
      (await capture(session.page, oneBall({ spheres: [ball([0, 0, 0], 1, material)] }), { ...SIZE, samples: 1 }))
        .glints;
    const gold = [
      [0.18, 3.42],
      [0.42, 2.35],
      [1.37, 1.77],
    ].map((index) => irradiance * complexFresnel(cosine, ...index));
    expectWithin((await glintsIn({ type: 'metal', metal: 'gold' }))[0].irradiance, gold, 1e-3);
    const glossy = await glintsIn({ type: 'glossy', albedo: [1, 0, 0], ior: 1.5 });
    expectWithin(glossy[0].irradiance[2], irradiance * complexFresnel(cosine, 1.5, 0), 1e-3);
    expect(await glintsIn({ type: 'matte', albedo: [1, 1, 1] })).toEqual([]);
  });

  test('of a distant light is the limit of a far one', async () => {
    const direction = normalize([-1, 2, 1]);
    const scene = oneBall({ lights: [{ type: 'distant', direction, color: [1, 1, 1], intensity: 3 }] });
    const expected = firstGlint(scene, scale(direction, 1e7));
    const [glint] = (await capture(session.page, scene, { ...SIZE, samples: 1 })).glints;
    expectNear(glint.pixel, pinhole(scene.camera, SIZE).project(expected.point), 0.02);
    expectWithin(glint.irradiance[0], expected.irradiance * 1e14, 0.01);
  });

  test('is gone if either leg is blocked, the light is buried, or a spotlight points away', async () => {
    const base = oneBall();
    const { point } = firstGlint(base);
    const blocker = (end) => ({
      spheres: [...base.spheres, ball(scale(add(point, end), 0.5), 0.1, { type: 'matte', albedo: [1, 1, 1] })],
    });
    for (const changes of [
      blocker(base.camera.position),
      blocker(base.lights[0].position),
      { lights: [pointLight([0, 0.5, 0])] },
      { lights: [pointLight([-2, -1.2, 3])], floor: { height: -1, albedo: [1, 1, 1] } },
      { lights: [{ ...base.lights[0], type: 'spot', target: [0, 2, 0], angle: 10, softness: 0 }] },
    ]) {
      const { glints, radiance } = await capture(session.page, oneBall(changes), {
        ...SIZE,
        layer: 'glints',
        samples: 1,
      });
      expect(glints).toEqual([]);
      expect(radiance.every((value) => value === 0)).toBe(true);
    }
  });
});

describe('glints by way of several mirrors', () => {
  const size = { width: 640, height: 400 };
  const scenes = {
    touching: [ball([-1, 1, 0], 1), ball([1, 1, 0], 1), ball([0, 1, -Math.sqrt(3)], 1)],
    overlapping: [ball([-0.7, 0.8, 0], 1), ball([0.7, 1, 0], 0.9), ball([0.2, 0.4, 1], 0.5)],
  };

  test.each(Object.keys(scenes))(
    'among %s spheres on a mirror floor are those that rays take, and no others',
    async (name) => {
      const random = seeded(31);
      const camera = { position: [0.7, 3, 6], target: [0, 0.5, 0], fovY: 45 };
      const world = { spheres: scenes[name], floor: { height: 0, albedo: [0.5, 0.5, 0.5], finish: 'mirror' } };
      const lens = pinhole(camera, size);

      // Shoot rays, and put a light on each one that leaves after two or three reflections.
      const planted = [];
      while (planted.length < 16) {
        const pixel = [random.between(0, size.width), random.between(0, size.height)];
        const ray = follow(world, camera.position, lens.ray(...pixel), 4);
        if (ray.bodies.length === 2 + (planted.length % 2))
          planted.push({ pixel, ray, position: addScaled(ray.origin, ray.direction, 4) });
      }
      const scene = { version: 1, camera, ...world, lights: planted.map(({ position }) => pointLight(position, 1)) };
      const { glints, radiance } = await capture(session.page, scene, { ...size, layer: 'glints', samples: 1 });
      expect(radiance.every(Number.isFinite)).toBe(true);
      expect(planted.some(({ ray }) => ray.bodies.includes(-1))).toBe(true);

      planted.forEach(({ pixel, ray, position }, light) => {
        const glint = glints.find((found) => nameOf(found) === nameOf({ light, spheres: ray.bodies.toReversed() }));
        expectNear(glint.pixel, pixel, 0.02);
        const bodies = ray.bodies.map((index) => world.spheres[index] ?? world.floor);
        const reflectance = 0.5 ** ray.bodies.filter((index) => index < 0).length;
        expectWithin(
          glint.irradiance[0],
          reflectance * irradianceBySpread(camera.position, lens.ray(...pixel), bodies, position),
          0.01,
        );
      });

      // The ray through each glint meets its mirrors, and passes the light as near as 0.02 px allows.
      for (const { light, spheres, pixel } of glints) {
        const missBy = (dx, dy) => {
          const ray = follow(world, camera.position, lens.ray(pixel[0] + dx, pixel[1] + dy), spheres.length);
          const toLight = subtract(planted[light].position, ray.origin);
          return {
            ...ray,
            range: dot(toLight, ray.direction),
            miss: addScaled(toLight, ray.direction, -dot(toLight, ray.direction)),
          };
        };
        const ray = missBy(0, 0);
        expect(ray.bodies.toReversed()).toEqual(spheres);
        expect(firstBody(world, ray.origin, ray.direction, ray.bodies.at(-1)).range).toBeGreaterThan(ray.range);
        expectNear(
          ray.miss,
          [0, 0, 0],
          distance(missBy(0.02, 0).miss, ray.miss) + distance(missBy(0, 0.02).miss, ray.miss),
        );
      }
    },
  );

  test('a mirror floor lights a matte sphere as the image of the light would', async () => {
    const spheres = [ball([0, 1.5, 0], 1, { type: 'matte', albedo: [1, 1, 1] })];
    const camera = { position: [0, 0.6, 5], target: [0, 1.5, 0], fovY: 30 };
    const scene = oneBall({
      camera,
      spheres,
      lights: [pointLight([2, 2, 3])],
      floor: { height: 0, albedo: [0.5, 0.5, 0.5], finish: 'mirror' },
    });
    const { at } = await capture(session.page, scene, { ...SIZE, layer: 'reflected', samples: 1 });
    const sight = pinhole(camera, SIZE).ray(170.5, 140.5);
    const point = addScaled(camera.position, sight, hitDistance(camera.position, sight, spheres[0]));
    const toImage = subtract([2, -2, 3], point);
    const cosine = dot(normalize(toImage), subtract(point, spheres[0].center));
    expectWithin(at(170, 140)[0], (0.5 * 10 * cosine) / dot(toImage, toImage) / Math.PI, 1e-3);
  });
});
