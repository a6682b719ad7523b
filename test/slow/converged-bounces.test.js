// Bounced light, with enough samples for it to converge.

import { expect, test } from 'vitest';
import { addScaled } from '../../src/optics/vector.ts';
import { expectWithin } from '../support/expect.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { patchErrors, referenceNamed } from '../support/patches.js';
import { ball, MIRROR, pointLight } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);
const WHITE = { type: 'matte', albedo: [1, 1, 1] };

test('the reference scene has the indirect light that photons find', async () => {
  const reference = referenceNamed('bounce');
  const { scene, width, height } = reference;
  const picture = await capture(session.page, scene, { width, height, layer: 'indirect', samples: 64 });
  const rms = Math.sqrt(mean(patchErrors(picture, reference, 'indirect').map((error) => error * error)));
  expect(rms).toBeLessThan(0.03);
});

test.each([
  ['clear air', {}],
  ['white haze', { haze: { extinction: [0.02, 0.1, 0.2], albedo: [1, 1, 1], anisotropy: 0.5, height: 3 } }],
])('white bodies and perfect mirrors vanish under an even sky, in %s', async (_, air) => {
  // The white ball hangs: where it touched the floor, over 1% of paths would need more than the 32 bounces.
  const scene = {
    version: 1,
    camera: { position: [0, 4, 6], target: [0, 0.5, 0], fovY: 40 },
    floor: { height: 0, albedo: [1, 1, 1] },
    sky: { zenith: [1, 1, 1], horizon: [1, 1, 1] },
    lights: [],
    spheres: [
      ball([-1.6, 1, 0], 0.8, WHITE),
      ball([0, 0.7, -1], 0.7),
      ball([1.6, 0.5, 1], 0.5, { ...WHITE, type: 'glossy', ior: 2 }),
    ],
    rings: [{ base: [0, 0, 1.2], axis: [0, 1, 0], radius: 0.7, height: 0.4, material: MIRROR }],
    bowls: [{ center: [2, 1.5, -1], axis: [-1, 1, 1], radius: 1, angle: 60, material: WHITE }],
    display: { bounces: 32 },
    ...air,
  };
  const { radiance } = await capture(session.page, scene, { width: 36, height: 24, samples: 256 });
  // In coloured haze a path keeps the sum of its channels, but not each.
  const pixels = Array.from({ length: 36 * 24 }, (_, k) => mean(radiance.subarray(3 * k, 3 * k + 3)));
  expectWithin(pixels, Array(pixels.length).fill(1), 0.01);
  expectWithin(
    [0, 1, 2].map((channel) => mean(radiance.filter((_, k) => k % 3 === channel))),
    [1, 1, 1],
    0.01,
  );
});

/** Chandrasekhar's H, by iterating its integral equation. */
function hFunction(albedo) {
  const cosines = Array.from({ length: 400 }, (_, n) => (n + 0.5) / 400);
  const from = (values) => (mu) =>
    1 / (1 - ((albedo * mu) / 2) * mean(cosines.map((other, n) => values[n] / (mu + other))));
  let values = cosines.map(() => 1);
  for (let round = 0; round < 40; round++) values = cosines.map(from(values));
  return from(values);
}

test.each([
  [1, 0.5],
  [0.5, 1],
  [0.3, 0.7],
])("thick haze has Chandrasekhar's radiance, seen at a cosine of %d and lit at %d", async (mu, mu0) => {
  const H = hFunction(0.8);
  expectWithin([H(0.5), H(1)], [1.4133, 1.5982], 1e-4);
  const scene = {
    version: 1,
    camera: { position: [3 * Math.sqrt(1 - mu * mu), 1 + 3 * mu, 0], target: [0, 1, 0], fovY: 0.1 },
    floor: { height: 0, albedo: [0, 0, 0] },
    haze: { extinction: [60, 40, 30], albedo: [0.8, 0.8, 0.8], anisotropy: 0, height: 1 },
    lights: [{ type: 'distant', direction: [0, mu0, Math.sqrt(1 - mu0 * mu0)], color: [1, 1, 1], intensity: 1 }],
    spheres: [],
    display: { bounces: 32 },
  };
  const { radiance } = await capture(session.page, scene, { width: 8, height: 8, samples: 256 });
  const expected = (0.8 * mu0 * H(mu) * H(mu0)) / (4 * Math.PI * (mu + mu0));
  const channels = [0, 1, 2].map((channel) => mean(radiance.filter((_, k) => k % 3 === channel)));
  expectWithin(channels, Array(3).fill(expected), 0.02);
});

test.each([
  [
    'a ring and spheres',
    { rings: [{ base: [1, 0, 0], axis: [0, 1, 0], radius: 1, height: 0.8, material: MIRROR }] },
    1,
    [1, 0.8, 0],
    16,
  ],
  [
    'more pairs than are weighed',
    { bowls: [{ center: [1, 1.5, 0], axis: [-1, -0.3, 0], radius: 1.5, angle: 40, material: MIRROR }] },
    9,
    [2.4, 1.9, 0],
    10,
  ],
])(
  'a probe finds the light that the camera finds on the floor, by way of %s',
  async (_, shells, count, target, angle) => {
    // A tiny white ball shows the floor's radiance under it, weighted by the cosine. So does a wide view from there.
    const lights = Array.from({ length: count }, (__, k) => ({
      ...pointLight([-3, 1.5 + 0.1 * k, (k - count / 2) / 2], 30),
      type: 'spot',
      target,
      angle,
      softness: 0.3,
    }));
    const world = {
      version: 1,
      floor: { height: 0, albedo: [0.8, 0.8, 0.8] },
      lights,
      spheres: [ball([0, 0.3, 1], 0.3), ball([-0.5, 0.5, -0.6], 0.3)],
      ...shells,
    };
    const probe = [0.4, 1.6, 0.2];
    const view = { width: 128, height: 128 };
    const down = { ...world, camera: { position: probe, target: probe.with(1, 0), fovY: 140 } };
    const focal = 64 / Math.tan((70 * Math.PI) / 180);
    let [direct, reflected] = [0, 0];
    const layers = [
      await capture(session.page, down, { ...view, layer: 'direct', samples: 33 }),
      await capture(session.page, down, { ...view, layer: 'reflected', samples: 33 }),
      await capture(session.page, down, { ...view, layer: 'chained', samples: 17 }),
    ];
    for (let y = 0; y < 128; y++) {
      for (let x = 0; x < 128; x++) {
        const weight = (focal / (focal ** 2 + (x - 63.5) ** 2 + (y - 63.5) ** 2)) ** 2 / Math.PI;
        [direct, reflected] = [
          direct + weight * layers[0].at(x, y)[0],
          reflected + weight * (layers[1].at(x, y)[0] + layers[2].at(x, y)[0]),
        ];
      }
    }
    expect(reflected).toBeGreaterThan(0.3 * direct);
    const probed = {
      ...world,
      camera: { position: addScaled(probe, [0, -1, 0], 0.02), target: probe, fovY: 0.1 },
      spheres: [...world.spheres, ball(addScaled(probe, [0, 1, 0], 0.002), 0.002, WHITE)],
      display: { bounces: 1 },
    };
    const { radiance } = await capture(session.page, probed, {
      width: 32,
      height: 32,
      layer: 'indirect',
      samples: 256,
    });
    expectWithin(mean(radiance), direct + reflected, 0.02);
  },
);
