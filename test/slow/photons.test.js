// Reflected light against a forward photon tracer, which shares no code with the solver.

import { expect, test } from 'vitest';
import { addScaled, cross, dot, normalize, perpendicular, scale, subtract } from '../../src/optics/vector.ts';
import { sphereField } from '../../src/scene/presets/spheres.ts';
import { withReference } from '../support/bisection.js';
import { expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { complexFresnel } from '../support/physics.js';
import { pinhole } from '../support/pinhole.js';
import { firstBody, irradianceBySpread, mirrored, normalOn } from '../support/rays.js';
import { ball, MIRROR } from '../support/scenes.js';

const session = useBrowser(FOR_CAPTURES);

test('a spotlight on copper and glass lights the floor as photons do', async () => {
  const size = { width: 192, height: 128 };
  const BLOCK = 16;
  const light = {
    type: 'spot',
    position: [-1, 2, 5],
    target: [0, 0.6, 0.3],
    angle: 14,
    softness: 0.6,
    color: [1, 1, 1],
    intensity: 100,
  };
  const scene = {
    version: 1,
    camera: { position: [0, 7, 2.6], target: [0, 0, 2.5], fovY: 24 },
    floor: { height: 0, albedo: [0.8, 0.8, 0.8] },
    lights: [light],
    spheres: [
      ball([0.2, 1, -0.3], 1, { type: 'metal', metal: 'copper' }),
      ball([-0.9, 0.4, 0.6], 0.4, { type: 'glossy', albedo: [0, 0, 0], ior: 2.4 }),
      ball([0.8, 0.2, 1.6], 0.2, { type: 'matte', albedo: [0, 0, 0] }),
    ],
  };
  // In the green channel.
  const indices = [
    [0.68, 2.62],
    [2.4, 0],
  ];
  const lens = pinhole(scene.camera, size);
  const axis = normalize(subtract(light.target, light.position));
  const [cosOuter, cosInner] = [14, 14 * 0.4].map((angle) => Math.cos((angle * Math.PI) / 180));
  const [u, v] = [perpendicular(axis), cross(axis, perpendicular(axis))];

  // Each photon adds to the camera's irradiance from the block of pixels that sees where it lands.
  const PHOTONS = 3_000_000;
  const blocks = new Map();
  for (let n = 0; n < PHOTONS; n++) {
    const cosine = cosOuter + ((1 - cosOuter) * (n + 0.5)) / PHOTONS;
    const [sine, turn] = [Math.sqrt(1 - cosine * cosine), n * Math.PI * (3 - Math.sqrt(5))];
    const direction = addScaled(addScaled(scale(axis, cosine), u, sine * Math.cos(turn)), v, sine * Math.sin(turn));
    const mirror = firstBody(scene, light.position, direction);
    if (!indices[mirror.index]) continue;
    const point = addScaled(light.position, direction, mirror.range);
    const normal = normalOn(mirror.body, point);
    const onward = mirrored(direction, normal);
    const landing = firstBody(scene, point, onward, mirror.index);
    if (landing.index !== -1) continue;
    const spot = addScaled(point, onward, landing.range);
    const toCamera = subtract(scene.camera.position, spot);
    if (firstBody(scene, spot, normalize(toCamera), -1).body) continue;
    const edge = Math.min((cosine - cosOuter) / (cosInner - cosOuter), 1);
    const flux = (100 * edge * edge * (3 - 2 * edge) * 2 * Math.PI * (1 - cosOuter)) / PHOTONS;
    const sent = flux * complexFresnel(dot(onward, normal), ...indices[mirror.index]) * (0.8 / Math.PI);
    const key = `${lens.project(spot).map((coordinate) => Math.floor(coordinate / BLOCK))}`;
    blocks.set(key, (blocks.get(key) ?? 0) + (sent * normalize(toCamera)[1]) / dot(toCamera, toCamera));
  }

  const { at } = await capture(session.page, scene, { ...size, layer: 'reflected' });
  const brightest = Math.max(...blocks.values());
  let compared = 0;
  for (let row = 0; row < size.height / BLOCK; row++) {
    for (let column = 0; column < size.width / BLOCK; column++) {
      const pixels = Array.from({ length: BLOCK * BLOCK }, (_, k) => [
        column * BLOCK + (k % BLOCK),
        row * BLOCK + Math.floor(k / BLOCK),
      ]);
      const seesMirror = pixels.some(
        ([x, y]) => indices[firstBody(scene, scene.camera.position, lens.ray(x + 0.5, y + 0.5)).index],
      );
      const expected = blocks.get(`${[column, row]}`) ?? 0;
      if (seesMirror || expected < 0.01 * brightest) continue;
      expectWithin(
        pixels.reduce((sum, pixel) => sum + at(...pixel)[1] * lens.solidAngle(...pixel), 0),
        expected,
        0.02,
        `block ${[column, row]}:`,
      );
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(60);
});

test('among many spheres, culling drops nothing: each pixel has the light of every open path, seen straight or in a mirror', async () => {
  const size = { width: 48, height: 32 };
  const field = sphereField(40);
  const sun = { type: 'distant', direction: [1, 0.5, 0.3], color: [1, 1, 1], intensity: 2 };
  const scene = {
    version: 1,
    camera: field.camera,
    floor: { height: 0, albedo: [1, 1, 1] },
    lights: [field.lights[0], sun],
    spheres: field.spheres.map(({ center: [x, y, z], radius }, k) => ball([x, y + (k % 3) * 0.3, z], radius, MIRROR)),
  };
  const sources = [
    [field.lights[0].position, field.lights[0].intensity],
    [scale(normalize(sun.direction), 1e7), 2e14],
  ];
  const isOpen = (from, to, leaving) =>
    firstBody({ spheres: scene.spheres }, from, normalize(subtract(to, from)), leaving).range ** 2 >
    dot(subtract(to, from), subtract(to, from));
  const lens = pinhole(scene.camera, size);
  const direct = await capture(session.page, scene, { ...size, layer: 'direct', samples: 1 });
  const reflected = await capture(session.page, scene, { ...size, layer: 'reflected', samples: 1 });

  const wrong = [];
  for (let y = 0; y < size.height; y++) {
    for (let x = 0; x < size.width; x++) {
      let [point, sight, hit] = [scene.camera.position, lens.ray(x + 0.5, y + 0.5), {}];
      for (let bounces = 0; bounces < 2 && hit.index !== -1 && hit.range !== Infinity; bounces++) {
        hit = firstBody(scene, point, sight, hit.index);
        point = addScaled(point, sight, hit.range);
        if (hit.body) sight = mirrored(sight, normalOn(hit.body, point));
      }
      if (hit.index !== -1) continue;
      const expected = [0, 0];
      for (const [source, intensity] of sources) {
        const toSource = subtract(source, point);
        if (isOpen(point, source))
          expected[0] += (intensity * normalize(toSource)[1]) / dot(toSource, toSource) / Math.PI;
        scene.spheres.forEach((sphere, index) => {
          const { normal } = withReference({ source, observer: point, ...sphere });
          const specular = normal && addScaled(sphere.center, normal, sphere.radius);
          if (!specular || !isOpen(specular, source, index) || !isOpen(specular, point, index)) return;
          const toMirror = normalize(subtract(specular, point));
          // Closer to grazing than this, neighbouring rays miss the sphere, and the light is nil anyway.
          if (dot(toMirror, normal) > -1e-4) return;
          expected[1] +=
            (intensity * irradianceBySpread(point, toMirror, [sphere], source, 1e-11) * toMirror[1]) / Math.PI;
        });
      }
      const actual = [direct.at(x, y)[0], reflected.at(x, y)[0]];
      wrong.push(actual.some((value, k) => Math.abs(value - expected[k]) > 2e-3 * expected[k] + 1e-7));
    }
  }
  expect(wrong.length).toBeGreaterThan(1000);
  // f32 may put a pixel on the other side of one of its hundreds of shadow edges.
  expect(wrong.filter(Boolean).length).toBeLessThanOrEqual(2);
});
