// Light that bounces from a small, bright patch: the canvas must keep all of it, and show no fireflies.

import { expect, test } from 'vitest';
import { addScaled, dot, normalize, radians, subtract } from '../../src/optics/vector.ts';
import narrowSpot from '../fixtures/narrow-spot.json';
import { expectWithin } from '../support/expect.js';
import { capture, finished, load, screenshot, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { hitDistance } from '../support/rays.js';
import { ball } from '../support/scenes.js';
import { mean } from '../support/statistics.js';

const SIZE = { width: 80, height: 50 };
const session = useBrowser({ viewport: SIZE });
const [spot] = narrowSpot.lights;
const [matteBall] = narrowSpot.spheres;
/** The lit side of the ball. */
const PIXELS = Array.from({ length: 15 * 15 }, (_, k) => [33 + (k % 15), 20 + Math.floor(k / 15)]);
const meanOf = ({ at }) => mean(PIXELS.map(([x, y]) => at(x, y)[0]));

/** The ball's radiance if this flux fell on the one point of the floor at the origin. */
function fromPoint(flux, [x, y]) {
  const { position } = narrowSpot.camera;
  const ray = pinhole(narrowSpot.camera, SIZE).ray(x + 0.5, y + 0.5);
  const point = addScaled(position, ray, hitDistance(position, ray, matteBall));
  const [rising, normal] = [normalize(point), normalize(subtract(point, matteBall.center))];
  return (0.8 * 0.8 * flux * rising[1] * Math.max(-dot(rising, normal), 0)) / (Math.PI * Math.hypot(...point)) ** 2;
}

async function canvasOf(scene) {
  await load(session.page, scene);
  await finished(session.page);
  return screenshot(session.page);
}

/** The most that a pixel stands out from the mean of its neighbours, in levels. */
const worstSpeck = ({ at }) =>
  Math.max(
    ...PIXELS.map(
      ([x, y]) => at(x, y)[0] - mean([at(x - 1, y), at(x + 1, y), at(x, y - 1), at(x, y + 1)].map(([red]) => red)),
    ),
  );

const flux = spot.intensity * 2 * Math.PI * (1 - Math.cos(radians(spot.angle)));
// A mirror ball overhead sends a level beam straight down, to the same place.
const overhead = ball([-0.3 * Math.SQRT1_2, 3 + 0.3 * Math.SQRT1_2, 0], 0.3);
const mirrored = {
  ...narrowSpot,
  lights: [{ ...spot, position: [0.05, 3, 0], target: [0, 3, 0] }],
  spheres: [matteBall, overhead],
};

test.each([
  ['a narrow spotlight', narrowSpot],
  ['its reflection in a mirror', mirrored],
])('the pool of %s lights the ball as a point of the same flux would, at each pixel', async (_, scene) => {
  const { at } = await capture(session.page, scene, { ...SIZE, layer: 'indirect' });
  expectWithin(
    PIXELS.map(([x, y]) => at(x, y)[0]),
    PIXELS.map((pixel) => fromPoint(flux, pixel)),
    0.05,
  );
});

test('on the finished canvas, a spotlight of 1° lights the ball as one of 5° with the same flux does', async () => {
  const narrow = await canvasOf(narrowSpot);
  const wide = await canvasOf({ ...narrowSpot, lights: [{ ...spot, angle: 5, intensity: 418.3 }] });
  expect(meanOf(wide)).toBeGreaterThan(140);
  expectWithin(meanOf(narrow), meanOf(wide), 0.05);
  expect(worstSpeck(narrow)).toBeLessThan(4);
});

test('the finished canvas agrees with a capture under a point light near the floor', async () => {
  const lights = [{ type: 'point', position: [0, 0.05, 0], color: [1, 1, 1], intensity: 1.6 }];
  const scene = { ...narrowSpot, lights, display: { bounces: 1, layer: 'indirect' } };
  const { at } = await capture(session.page, scene, { ...SIZE, layer: 'indirect', samples: 1024 });
  const x = meanOf({ at });
  const level = 255 * (1.055 * ((x * (2.51 * x + 0.03)) / (x * (2.43 * x + 0.59) + 0.14)) ** (1 / 2.4) - 0.055);
  const canvas = await canvasOf(scene);
  expect(level).toBeGreaterThan(120);
  expectWithin(meanOf(canvas), level, 0.05);
  expect(worstSpeck(canvas)).toBeLessThan(4);
});
