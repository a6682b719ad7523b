// The light through glass balls, against photons that are followed forwards.

import { describe, expect, test } from 'vitest';
import { addScaled, degrees, distance, dot, normalize, radians, scale, subtract } from '../../src/optics/vector.ts';
import references from '../fixtures/glass.json';
import invisible from '../fixtures/ior-1-ring.json';
import { expectWithin } from '../support/expect.js';
import { beamRay, shootThrough } from '../support/glass.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { patchErrors } from '../support/patches.js';
import { pinhole } from '../support/pinhole.js';
import { seeded } from '../support/random.js';
import { ball, glass, pointLight } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);
const WHITE = { type: 'matte', albedo: [1, 1, 1] };
const FLOOR = { height: 0, albedo: [1, 1, 1] };
const channelMeans = ({ radiance }) => [0, 1, 2].map((channel) => mean(radiance.filter((_, k) => k % 3 === channel)));
const sun = (direction, rest) => ({ type: 'distant', direction, color: [1, 1, 1], intensity: Math.PI, ...rest });

describe.each(references)('the reference scene "$name"', (reference) => {
  test.each([
    ['refracted', 17],
    ['reflected', 9],
  ])('has the %s light that photons find, at %d samples', async (layer, samples) => {
    const { scene, width, height } = reference;
    const picture = await capture(session.page, scene, { width, height, layer, samples });
    const errors = patchErrors(picture, reference, layer);
    expect(Math.sqrt(mean(errors.map((error) => error * error)))).toBeLessThan(0.03);
  });
});

test('dispersion keeps the floor’s refracted light, in each channel', async () => {
  const { scene } = references.find(({ name }) => name === 'focus');
  const options = { width: 160, height: 100, layer: 'refracted', samples: 33 };
  const plain = await capture(session.page, scene, options);
  const spheres = scene.spheres.map((sphere) => ({ ...sphere, material: { ...sphere.material, abbe: 25 } }));
  const dispersed = await capture(session.page, { ...scene, spheres }, options);
  expect(dispersed.radiance).not.toEqual(plain.radiance);
  expectWithin(channelMeans(dispersed), channelMeans(plain), 0.03);
});

test.each([
  ['clear', {}],
  ['dispersive', { abbe: 20 }],
])('%s glass, mirrors and white matte vanish under an even sky', async (_, dispersion) => {
  const scene = {
    version: 1,
    camera: { position: [0, 3, 6], target: [0, 0.7, 0], fovY: 30 },
    floor: FLOOR,
    sky: { zenith: [1, 1, 1], horizon: [1, 1, 1] },
    lights: [],
    spheres: [
      ball([0, 1, 0], 1, glass(1.5, dispersion)),
      ball([0.9, 0.5, 1.5], 0.5, glass(2.4, dispersion)),
      ball([1.6, 0.7, -1], 0.7),
      ball([-1.7, 1, 0.5], 0.6, WHITE),
    ],
    display: { bounces: 32 },
  };
  const { radiance } = await capture(session.page, scene, { width: 30, height: 20, samples: 256 });
  const pixels = Array.from({ length: 30 * 20 }, (_, k) => mean(radiance.subarray(3 * k, 3 * k + 3)));
  expectWithin(pixels, Array(pixels.length).fill(1), 0.01);
  expectWithin(channelMeans({ radiance }), [1, 1, 1], 0.01);
});

describe('under the Sun overhead', () => {
  /** A unit ball at this height, and a view of the floor round (x, 0), `span` wide, from just above it. */
  const floorView = (material, height, x, span, light = sun([0, 1, 0])) => ({
    version: 1,
    camera: { position: [x, 0.2, 0], target: [x, 0, 0], fovY: 2 * degrees(Math.atan(span / 0.4)) },
    floor: FLOOR,
    lights: [light],
    spheres: [ball([0, height, 0], 1, material)],
  });
  const SIZE = { width: 48, height: 48, layer: 'refracted' };

  /** The mean radiance of the floor within a square, from rings of rays. */
  function forwardMean(ior, height, span) {
    const RINGS = 20_000;
    let flux = 0;
    for (let ring = 0.5; ring < RINGS; ring++) {
      const { points, direction, share } = beamRay(ring / RINGS, ior, 1);
      const aside = Math.abs(points[1][1] + ((height - points[1][0]) * direction[1]) / direction[0]);
      const inside = 1 - (4 / Math.PI) * Math.acos(Math.min(span / 2 / aside, 1));
      flux += (share * Math.max(inside, 0) * 2 * Math.PI * ring) / RINGS ** 2;
    }
    return flux / span ** 2;
  }

  test.each([1.25, 1.4, 1.5, 1.6])(
    'a ball at height %d keeps the flux of its focus, and does not flicker on the screen',
    async (height) => {
      const expected = forwardMean(1.5, height, 0.3);
      expectWithin(
        channelMeans(await capture(session.page, floorView(glass(1.5), height, 0, 0.3), SIZE))[0],
        expected,
        0.02,
      );
      const previews = [];
      for (const shift of [0, 0.25, 0.5]) {
        const scene = floorView(glass(1.5), height, (shift * 0.3) / SIZE.width, 0.3);
        previews.push((await capture(session.page, scene, { ...SIZE, samples: 1 })).radiance);
      }
      expectWithin(previews.map(mean), Array(3).fill(expected), 0.07);
      // The sunlit floor is 1, and white on the screen is about 7. Pixels far beyond that may vary unseen.
      const shown = previews.map((radiance) => mean(radiance.map((value) => Math.min(value, 100))));
      expectWithin(shown, Array(3).fill(shown[0]), 0.02);
    },
  );

  test('on the axis the light grows as if towards the paraxial focus, at 1.5 radii', async () => {
    const inverseRoot = async (height) => {
      const [light] = channelMeans(
        await capture(session.page, floorView(glass(1.5), height, 0, 1e-3), { ...SIZE, width: 4, height: 4 }),
      );
      return light ** -0.5;
    };
    // Beyond the focus a beam's width is in proportion to the distance from it.
    const [near, far] = [await inverseRoot(1.7), await inverseRoot(1.9)];
    expectWithin(1.7 - (0.2 * near) / (far - near), 1.5, 0.001);
  });

  test.each([
    [1.3, 0.16],
    [1.6, 0.16],
    [2.5, 0.8],
  ])('a spotlight’s beam that is narrower than a ball at height %d goes through it', async (height, span) => {
    // It is as bright as the Sun there, and 0.4 radii in radius.
    const spot = { type: 'spot', target: [0, 0, 0], angle: degrees(0.4 / 40), softness: 0 };
    const light = pointLight([0, height + 41, 0], Math.PI * 40 ** 2, spot);
    const [red] = channelMeans(
      await capture(session.page, floorView(glass(1.5), height, 0, span, light), {
        ...SIZE,
        width: 96,
        height: 96,
        samples: 65,
      }),
    );
    expectWithin(red, (0.96 ** 2 * Math.PI * 0.4 ** 2) / span ** 2, 0.03);
  });

  test('a wide sun and a tint change the caustic’s flux only by the tint', async () => {
    const wide = floorView(glass(1.5, { tint: [1, 0.5, 0] }), 1.5, 0, 1, sun([0, 1, 0], { angularDiameter: 5 }));
    const [red, green, blue] = channelMeans(await capture(session.page, wide, { ...SIZE, samples: 520 }));
    expectWithin(red, forwardMean(1.5, 1.5, 1), 0.02);
    // Chords are from 0.745 to 1 diameter long.
    expect(green / red).toBeGreaterThan(0.5);
    expect(green / red).toBeLessThan(0.5 ** 0.745);
    expect(blue).toBeLessThan(1e-9);
  });
});

describe('a far drop of water', () => {
  // The Sun is on the horizon behind the camera, so the bows cross the floor under the drop's line to the Sun.
  const HEIGHT = 1e4;
  const SIZE = { width: 1, height: 200, layer: 'refracted' };

  /** Each channel's light against the angle from the Sun, over 4° round `middle`. */
  async function profile(material, middle) {
    const x = HEIGHT / Math.tan(radians(middle));
    const scene = {
      version: 1,
      camera: { position: [0.001 * x, HEIGHT, 0], target: [x, 0, 0], fovY: 4 },
      floor: FLOOR,
      lights: [sun([1, 1e-9, 0], { intensity: 1e9 })],
      spheres: [ball([0, HEIGHT, 0], 1, material)],
    };
    const { at } = await capture(session.page, scene, SIZE);
    const camera = pinhole(scene.camera, SIZE);
    return Array.from({ length: SIZE.height }, (_, y) => {
      const ray = camera.ray(0.5, y + 0.5);
      const [range] = addScaled(scene.camera.position, ray, -HEIGHT / ray[1]);
      return { angle: degrees(Math.atan2(HEIGHT, range)), light: at(0, y) };
    });
  }
  const peak = (rows, channel) =>
    rows.reduce((best, row) => (row.light[channel] > best.light[channel] ? row : best)).angle;

  test.each([42.02, 51])('has a bow at %d°', async (angle) => {
    expect(Math.abs(peak(await profile(glass(1.3334), angle), 1) - angle)).toBeLessThan(0.05);
  });

  test('with dispersion has red outside the first bow, and no bands', async () => {
    const rows = await profile(glass(1.3334, { abbe: 55.8 }), 41.5);
    expect(peak(rows, 0)).toBeGreaterThan(peak(rows, 1) + 0.15);
    expect(peak(rows, 1)).toBeGreaterThan(peak(rows, 2) + 0.5);
    // A curve that only rises and then falls changes in all by twice its peak, less its two ends.
    // Red rightly has a second peak, in the violet.
    for (const channel of [1, 2]) {
      const light = rows.map((row) => row.light[channel]);
      const change = light.slice(1).reduce((sum, value, n) => sum + Math.abs(value - light[n]), 0);
      expect(change / (2 * Math.max(...light) - light[0] - light.at(-1))).toBeLessThan(1.15);
    }
  });
});

test('the cone of a burning glass in haze is as bright as photons make it', async () => {
  const [EXTINCTION, SIZE, BLOCK] = [0.02, { width: 48, height: 32 }, 16];
  const scene = {
    version: 1,
    camera: { position: [2.6, 0.2, 8], target: [2.6, 0, 0], fovY: 14 },
    haze: { extinction: Array(3).fill(EXTINCTION), albedo: [1, 1, 1], anisotropy: 0, height: 1e4 },
    lights: [pointLight([-8, 0, 0], 100)],
    spheres: [ball([0, 0, 0], 1, glass(1.4))],
  };
  const camera = pinhole(scene.camera, SIZE);
  const blockOf = (x, y) => Math.floor(x / BLOCK) + 3 * Math.floor(y / BLOCK);
  const [expected, found] = [Array(6).fill(0), Array(6).fill(0)];
  const STEP = 0.02;
  shootThrough(scene.lights[0].position, scene.spheres[0], 4000, (start, direction, flux, before) => {
    for (let t = STEP / 2; t < 12; t += STEP) {
      const point = addScaled(start, direction, t);
      const [[x, y], range] = [camera.project(point), distance(point, scene.camera.position)];
      if (!(x >= 0 && y >= 0 && x < SIZE.width && y < SIZE.height && point[2] < 8)) continue;
      const scattered = (100 * flux * EXTINCTION * STEP) / (4 * Math.PI * range * range);
      expected[blockOf(x, y)] += scattered * Math.exp(-EXTINCTION * (before + t + range));
    }
  });
  const { at } = await capture(session.page, scene, { ...SIZE, layer: 'refracted' });
  for (let y = 0; y < SIZE.height; y++)
    for (let x = 0; x < SIZE.width; x++) found[blockOf(x, y)] += at(x, y)[0] * camera.solidAngle(x, y);
  expectWithin(found, expected, 0.03);
});

test('refracted light bounces off the floor', async () => {
  // The spot's beam ends on the glass, so only refracted light reaches the floor, apart from a faint reflection.
  const [lens, receiver] = [ball([0, 6, 0], 0.5, glass(1.2)), ball([0.5, 1.5, 3], 0.02, WHITE)];
  const normal = normalize([0, -1, -0.6]);
  const point = addScaled(receiver.center, normal, receiver.radius);
  const position = [0, 16, 0];
  const spot = { type: 'spot', target: lens.center, angle: degrees(Math.asin(0.05)), softness: 0 };
  const scene = {
    version: 1,
    camera: { position: addScaled(point, normal, 0.5), target: point, fovY: 0.1 },
    floor: FLOOR,
    lights: [pointLight(position, 1000, spot)],
    spheres: [lens, receiver],
    display: { bounces: 1 },
  };
  let expected = 0;
  shootThrough(position, lens, 20_000, (start, direction, flux) => {
    if (direction[1] >= 0) return;
    const offset = subtract(addScaled(start, direction, -start[1] / direction[1]), point);
    const way = scale(offset, 1 / Math.hypot(...offset));
    expected += (1000 * flux * Math.max(dot(way, normal), 0) * -way[1]) / (Math.PI ** 2 * dot(offset, offset));
  });
  const picture = await capture(session.page, scene, { width: 32, height: 32, layer: 'indirect', samples: 256 });
  expectWithin(channelMeans(picture)[0], expected, 0.04);
});

test('the layers add up to the whole picture, under a narrow spotlight too', async () => {
  const { scene } = references[0];
  const narrow = { ...scene.lights[0], type: 'spot', target: [0, 1.3, 0], angle: 2, softness: 0.5 };
  const layerOf = async (layer, lights = [narrow, scene.lights[1]]) =>
    channelMeans(await capture(session.page, { ...scene, lights }, { width: 48, height: 30, layer, samples: 1 }));
  const parts = [];
  for (const layer of ['direct', 'reflected', 'refracted', 'chained', 'glints']) parts.push(await layerOf(layer));
  expectWithin(
    await layerOf('all'),
    [0, 1, 2].map((channel) => 5 * mean(parts.map((part) => part[channel]))),
    1e-4,
  );
  expect(parts.every(([red]) => red > 0)).toBe(true);
});

test('glass that touches, overlaps, lines up or is sunk in the floor gives finite light, at any scale', async () => {
  const random = seeded(20);
  let lit = 0;
  for (let trial = 0; trial < 60; trial++) {
    const unit = random.pick([1e-5, 1, 1, 1e8]);
    const place = () => [-1, 0, -1].map((low) => unit * (low + Math.floor(3 * random.unit())));
    const material = () =>
      glass(random.pick([1, 1.000001, 1.5, 2, 4]), random.pick([{}, { abbe: 10 }, { tint: [0, 1, 1e-30] }]));
    const scene = {
      version: 1,
      camera: {
        position: scale(
          random.pick([
            [0, 1, 4],
            [0, 4, 0],
            [2, 1, 0],
          ]),
          unit,
        ),
        target: [0, unit, 0],
        fovY: 60,
      },
      floor: FLOOR,
      haze: { extinction: [0, 0.1 / unit, 1 / unit], albedo: [1, 1, 1], anisotropy: 0.5, height: 3 * unit },
      lights: [
        pointLight(place(), random.pick([unit * unit, 1e18])),
        pointLight(place(), unit * unit, { radius: random.pick([0.01, 1]) * unit }),
        sun(
          random.pick([
            [0, 1, 0],
            [0, 0, -1],
          ]),
        ),
      ],
      spheres: [0, 1, 2].map(() => ball(place(), random.pick([0.5, 1]) * unit, material())),
      display: { bounces: 2 },
    };
    const { radiance, glints } = await capture(session.page, scene, { width: 7, height: 7, samples: 2 });
    const numbers = [...radiance, ...glints.flatMap(({ irradiance }) => irradiance)];
    expect(
      numbers.every((value) => value >= 0 && value < Infinity),
      JSON.stringify(scene),
    ).toBe(true);
    lit += Number(glints.some(({ chords }) => chords > 0));
  }
  expect(lit).toBeGreaterThan(15);
});

test('a ball of index 1 is invisible, and one of a slightly higher index tends to that', async () => {
  const options = { width: 160, height: 100, samples: 5 };
  const scene = { ...invisible, sky: { zenith: [0.1, 0.1, 0.1], horizon: [0.1, 0.1, 0.1] } };
  const { radiance: bare } = await capture(session.page, { ...scene, spheres: [] }, options);
  const errorsAt = async (ior) => {
    const spheres = [{ ...scene.spheres[0], material: glass(ior) }];
    const { radiance } = await capture(session.page, { ...scene, spheres }, options);
    return [...radiance].map((value, k) => Math.abs(value / bare[k] - 1));
  };
  expect(Math.max(...(await errorsAt(1)))).toBeLessThan(0.02);
  const means = [];
  for (const ior of [1.01, 1.001, 1.0001]) means.push(mean(await errorsAt(ior)));
  expect(means).toSatisfy(([a, b, c]) => b < a / 3 && c < b / 3);
});
