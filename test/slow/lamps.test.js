// Lights with a size, against the integral over the ball in f64.

import { expect, test } from 'vitest';
import { addScaled, cross, dot, normalize, perpendicular, subtract } from '../../src/optics/vector.ts';
import throughFloor from '../fixtures/lamp-through-floor.json';
import widePenumbra from '../fixtures/wide-penumbra.json';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { hitDistance } from '../support/rays.js';

const session = useBrowser(FOR_CAPTURES);
const SIZE = { width: 96, height: 64 };
const GOLDEN = Math.PI * (3 - Math.sqrt(5));

/** The floor's irradiance from an evenly bright ball outside it, with and without a sphere's shadow. */
function fromOutside(point, { position, radius, intensity }, blocker, rays) {
  const offset = subtract(position, point);
  const [axis, cosRim] = [normalize(offset), Math.sqrt(1 - radius ** 2 / dot(offset, offset))];
  const [u, v] = [perpendicular(axis), cross(axis, perpendicular(axis))];
  const toBlocker = blocker ? subtract(blocker.center, point) : [0, -1, 0];
  const cosBlocked = blocker ? Math.sqrt(dot(toBlocker, toBlocker) - blocker.radius ** 2) : Infinity;
  const [bu, bv, ba] = [u, v, axis].map((way) => dot(way, toBlocker));
  let [whole, open] = [0, 0];
  for (let n = 0; n < rays; n++) {
    const z = 1 - ((1 - cosRim) * (n + 0.5)) / rays;
    const [x, y] = [Math.sqrt(1 - z * z) * Math.cos(n * GOLDEN), Math.sqrt(1 - z * z) * Math.sin(n * GOLDEN)];
    const rise = Math.max(x * u[1] + y * v[1] + z * axis[1], 0);
    whole += rise;
    if (x * bu + y * bv + z * ba < cosBlocked) open += rise;
  }
  return [open, whole].map((sum) => (sum * 2 * (1 - cosRim) * intensity) / (rays * radius ** 2));
}

/** From within, the sources' density 1 / (π² a² √(a² − ρ²)) is summed along each ray. Their 1 / r² cancels. */
function fromWithin(point, { position, radius, intensity }) {
  const [RAYS, STEPS] = [600, 100];
  const offset = subtract(point, position);
  let sum = 0;
  for (let n = 0; n < RAYS; n++) {
    const rise = (n + 0.5) / RAYS;
    const way = [
      Math.sqrt(1 - rise * rise) * Math.cos(n * GOLDEN),
      rise,
      Math.sqrt(1 - rise * rise) * Math.sin(n * GOLDEN),
    ];
    const [along, room] = [dot(offset, way), radius ** 2 - dot(offset, offset)];
    const exit = Math.sqrt(along * along + room) - along;
    for (let step = 0.5; step < STEPS; step++) {
      // Steps that are short at both ends, where the density is steep.
      const angle = (Math.PI * step) / STEPS;
      const t = (exit * (1 - Math.cos(angle))) / 2;
      sum += (rise * exit * Math.sin(angle) * Math.PI) / (2 * STEPS * Math.sqrt(room - t * (2 * along + t)));
    }
  }
  return (sum * 2 * Math.PI * intensity) / (RAYS * Math.PI ** 2 * radius ** 2);
}

/** For each pixel that sees only floor, its error as a share of the unshadowed light. */
async function errorsOf(scene, across, irradianceAt) {
  const lens = pinhole(scene.camera, SIZE);
  const eye = scene.camera.position;
  const within = Array.from({ length: across }, (_, n) => (n + 0.5) / across);
  const expected = [];
  for (let y = 0; y < SIZE.height; y++) {
    for (let x = 0; x < SIZE.width; x++) {
      const corners = [0, 0.5, 1].flatMap((dx) => [0, 0.5, 1].map((dy) => lens.ray(x + dx, y + dy)));
      if (
        corners.some(
          (ray) =>
            ray[1] > -0.05 ||
            scene.spheres.some((body) => hitDistance(eye, ray, { ...body, radius: 1.1 * body.radius }) < Infinity),
        )
      )
        continue;
      const values = within.flatMap((dx) =>
        within.map((dy) => lens.ray(x + dx, y + dy)).map((ray) => irradianceAt(addScaled(eye, ray, -eye[1] / ray[1]))),
      );
      const [lit, unshadowed] = [0, 1].map(
        (k) => (0.8 / Math.PI) * values.reduce((sum, value) => sum + value[k] / across ** 2, 0),
      );
      expected.push({ x, y, lit, unshadowed });
    }
  }
  expect(expected.length).toBeGreaterThan(5000);
  return async (samples) => {
    const { at } = await capture(session.page, scene, { ...SIZE, layer: 'direct', samples });
    return Math.max(...expected.map(({ x, y, lit, unshadowed }) => Math.abs(at(x, y)[0] - lit) / unshadowed));
  };
}

test('a lamp that cuts the floor lights every pixel of it as the ball does', async () => {
  const [lamp] = throughFloor.lights;
  const STEP = 0.004;
  const byDistance = Array.from({ length: 7500 }, (_, n) => {
    const point = [n * STEP, 0, 0];
    return Math.hypot(point[0], lamp.position[1]) < lamp.radius
      ? fromWithin(point, lamp)
      : fromOutside(point, lamp, undefined, 1000)[0];
  });
  const worstAt = await errorsOf(throughFloor, 8, ([x, , z]) => {
    const place = Math.hypot(x, z) / STEP;
    return Array(2).fill(
      byDistance[Math.floor(place)] * (1 - (place % 1)) + byDistance[Math.floor(place) + 1] * (place % 1),
    );
  });
  const [finished, converged] = [await worstAt(undefined), await worstAt(256)];
  expect(converged).toBeLessThan(0.02);
  expect(finished).toBeLessThan(0.04);
});

test('a wide penumbra is that of the ball at every pixel', async () => {
  const worstAt = await errorsOf(widePenumbra, 2, (point) =>
    fromOutside(point, widePenumbra.lights[0], widePenumbra.spheres[0], 1000),
  );
  const [finished, converged] = [await worstAt(undefined), await worstAt(256)];
  expect(converged).toBeLessThan(0.02);
  expect(finished).toBeLessThan(0.04);
});
