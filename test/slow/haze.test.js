// Haze against a converged integral in f64, with paths by bisection and flux from the spread of rays.

import { expect, test } from 'vitest';
import { addScaled, distance, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { PRESETS } from '../../src/scene/presets.ts';
import { withReference } from '../support/bisection.js';
import { expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { hazeDensity } from '../support/physics.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { firstBody, irradianceBySpread, mirrored, normalOn } from '../support/rays.js';
import { ball, MIRROR, pointLight } from '../support/scenes.js';

const session = useBrowser(FOR_CAPTURES);
const SIZE = { width: 60, height: 40 };

/** The midpoint rule. */
function integral(range, steps, integrand) {
  let sum = 0;
  for (let step = 0.5; step < steps; step++) sum += integrand((range * step) / steps);
  return (sum * range) / steps;
}

/** The red that haze scatters along a camera ray and its reflection. Nothing matters beyond `extent`. */
function scattered(scene, sight, extent) {
  const { haze, spheres, lights } = scene;
  const ground = spheres[haze.sphere];
  const layer = {
    center: ground?.center ?? [0, 0, 0],
    radius: ground?.radius ?? 0,
    axes: ground ? [1, 1, 1] : [0, 1, 0],
    top: haze.height,
  };
  const extinction = (point) => haze.extinction[0] * hazeDensity(layer, point);
  const through = (from, direction, range) =>
    Math.exp(-integral(Math.min(range, extent), 120, (t) => extinction(addScaled(from, direction, t))));
  const leg = (from, to, leaving) => {
    const direction = normalize(subtract(to, from));
    return firstBody(scene, from, direction, leaving).range > distance(from, to)
      ? through(from, direction, distance(from, to))
      : 0;
  };
  const g = haze.anisotropy;
  const phase = (ray, to, from) =>
    (1 - g * g) / (4 * Math.PI * (1 + g * g - 2 * g * dot(ray, normalize(subtract(to, from)))) ** 1.5);

  const gathered = (light, point, ray, layerName) => {
    const far = 1e5 * extent;
    const source = light.position ?? scale(normalize(light.direction), far);
    const intensity = (to) => {
      if (light.type !== 'spot') return light.intensity * (light.position ? 1 : far * far);
      const [outer, inner] = [1, 1 - light.softness].map((share) => Math.cos((share * light.angle * Math.PI) / 180));
      const cosine = dot(normalize(subtract(to, source)), normalize(subtract(light.target, source)));
      const edge = Math.min(Math.max((cosine - outer) / (inner - outer), 0), 1);
      return light.intensity * edge * edge * (3 - 2 * edge);
    };
    if (layerName === 'direct') {
      const sent = intensity(point);
      return sent && (sent * leg(point, source) * phase(ray, source, point)) / distance(point, source) ** 2;
    }
    const { normal } = withReference({ source, observer: point, ...spheres[0] });
    if (!normal) return 0;
    const specular = addScaled(spheres[0].center, normal, spheres[0].radius);
    const toMirror = normalize(subtract(specular, point));
    if (dot(toMirror, normal) > -1e-3) return 0;
    const arriving = intensity(specular) * irradianceBySpread(point, toMirror, [spheres[0]], source);
    return arriving * leg(specular, source, 0) * leg(specular, point, 0) * phase(ray, specular, point);
  };

  return (layerName) => {
    let [origin, ray, carried, total, hit] = [scene.camera.position, sight, 1, 0, {}];
    do {
      hit = firstBody(scene, origin, ray, hit.index);
      const range = Math.min(hit.range, extent);
      total +=
        carried *
        integral(range, 900, (t) => {
          const point = addScaled(origin, ray, t);
          const arriving =
            extinction(point) && lights.reduce((sum, light) => sum + gathered(light, point, ray, layerName), 0);
          return arriving && arriving * haze.albedo[0] * extinction(point) * through(origin, ray, t);
        });
      carried *= through(origin, ray, range);
      origin = addScaled(origin, ray, range);
      if (hit.body) ray = mirrored(ray, normalOn(hit.body, origin));
    } while (hit.index === 0);
    return total;
  };
}

const room = (light) => ({
  version: 1,
  camera: { position: [0, 2, 6], target: [0, 1.2, 0], fovY: 0.01 },
  floor: { height: 0, albedo: [0, 0, 0] },
  haze: { extinction: [0.12, 0.1, 0.1], albedo: [0.9, 0.9, 0.9], anisotropy: 0.4, height: 5 },
  lights: [light],
  spheres: [ball([0, 1.2, 0], 1)],
});
const titan = PRESETS.get('titan').scene;
const mirrorTitan = {
  ...titan,
  camera: { ...titan.camera, fovY: 0.01 },
  lights: [{ type: 'distant', direction: titan.lights[0].direction, color: [1, 1, 1], intensity: 5 }],
  spheres: [{ ...titan.spheres[0], material: MIRROR }],
};
const spot = { ...pointLight([-3, 3, 1], 200), type: 'spot', target: [-0.3, 1.2, 0.3], angle: 12, softness: 0.5 };

test.each([
  [
    'a point light',
    room(pointLight([-2.5, 2.5, 1], 30)),
    40,
    [
      [-2, 1.8, 0],
      [-1.2, 0.3, 0],
      [0.3, 1.6, 0],
      [1.5, 3, 0],
    ],
  ],
  [
    'a spotlight',
    room(spot),
    40,
    [
      [-2, 2.2, 0.7],
      [-1.3, 1.6, 0.3],
      [-0.7, 1.5, 0.6],
    ],
  ],
  [
    'the Sun on a planet',
    mirrorTitan,
    9000,
    [
      [0, 0, 0],
      [0, 0, 900],
      [0, 0, -1000],
      [1500, -600, 0],
    ],
  ],
])('haze lit by %s is within 3%, straight and by way of the mirror', async (_, base, extent, targets) => {
  for (const target of targets) {
    // So narrow a view that the pixel is one ray.
    const scene = { ...base, camera: { ...base.camera, target } };
    const expected = scattered(scene, pinhole(scene.camera, SIZE).ray(30, 20), extent);
    for (const layer of ['direct', 'reflected']) {
      const { radiance } = await capture(session.page, scene, { width: 2, height: 2, layer });
      expect(expected(layer)).toBeGreaterThan(0);
      expectWithin(
        [0, 3, 6, 9].map((k) => radiance[k]),
        Array(4).fill(expected(layer)),
        0.03,
        `${layer} towards ${target}:`,
      );
    }
  }
});

test('a spotlight with a size lights the haze beside the beam of its centre', async () => {
  const lamp = { ...spot, radius: 0.4, angle: 4 };
  const base = room(lamp);
  const scene = { ...base, camera: { ...base.camera, target: [-2.3, 2.15, 0.82] } };
  const straight = (lights) =>
    scattered({ ...scene, lights }, pinhole(scene.camera, SIZE).ray(30, 20), 12)('direct') / lights.length;
  // The lamp is a ball of even radiance: an even disc, and along each chord the cosine of an even angle.
  const random = seeded(67);
  const points = Array.from({ length: 1500 }, (_, n) => {
    const [area, turn] = [(n + 0.5) / 1500, n * Math.PI * (3 - Math.sqrt(5))];
    const depth = Math.sqrt(1 - area) * Math.cos(Math.PI * random.unit());
    const offset = [depth, Math.sqrt(area) * Math.cos(turn), Math.sqrt(area) * Math.sin(turn)];
    return { ...lamp, position: addScaled(lamp.position, offset, 0.4), target: addScaled(lamp.target, offset, 0.4) };
  });
  expect(straight([lamp])).toBe(0);
  // Few points of the lamp light this ray, so the mean of 64 pixels would still have 4% of noise.
  const { radiance } = await capture(session.page, scene, { width: 48, height: 32, layer: 'direct', samples: 260 });
  const reds = radiance.filter((_, index) => index % 3 === 0);
  expectWithin(reds.reduce((sum, red) => sum + red) / reds.length, straight(points), 0.03);
});

test('haze dims a glint along both its legs', async () => {
  const scene = room(pointLight([-2.5, 2.5, 1], 30));
  scene.camera.fovY = 40;
  const { haze, ...clear } = scene;
  const [hazy, plain] = [
    await capture(session.page, scene, { ...SIZE, samples: 1 }),
    await capture(session.page, clear, { ...SIZE, samples: 1 }),
  ];
  const ends = [scene.lights[0].position, scene.camera.position];
  const specular = addScaled(
    [0, 1.2, 0],
    withReference({ source: ends[0], observer: ends[1], ...scene.spheres[0] }).normal,
    1,
  );
  const layer = { center: [0, 0, 0], radius: 0, axes: [0, 1, 0], top: haze.height };
  const column = (end) =>
    integral(distance(end, specular), 500, (t) =>
      hazeDensity(layer, addScaled(specular, normalize(subtract(end, specular)), t)),
    );
  expectWithin(
    hazy.glints[0].irradiance[0] / plain.glints[0].irradiance[0],
    Math.exp(-0.12 * (column(ends[0]) + column(ends[1]))),
    1e-4,
  );
});
