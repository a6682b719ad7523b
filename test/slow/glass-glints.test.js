// The images of a light that is seen through a glass ball.

import { describe, expect, test } from 'vitest';
import { addScaled, distance, dot, scale, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { shootThrough } from '../support/glass.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { ball, glass, oneBall, pointLight } from '../support/scenes.js';
import { total } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);

describe('a light behind the ball', () => {
  const SIZE = { width: 96, height: 96, layer: 'glints' };
  const backlit = (material, radius = 0) =>
    oneBall({
      camera: { position: [0, 0, 6], target: [0, 0, 0], fovY: 20 },
      lights: [pointLight([2, 0, -5], 10, { radius })],
      spheres: [ball([0, 0, 0], 1, material)],
    });
  const camera = pinhole(backlit().camera, SIZE);

  test('with dispersion is listed once, and drawn with all its flux, in colours that lie apart', async () => {
    const plain = await capture(session.page, backlit(glass(1.5)), SIZE);
    const dispersed = await capture(session.page, backlit(glass(1.5, { abbe: 10 })), SIZE);
    expect(plain.glints.map(({ chords }) => chords)).toContain(1);
    expect(dispersed.glints).toEqual(plain.glints);
    const listed = total(plain.glints.map(({ irradiance }) => irradiance[0]));
    expectWithin(camera.flux(plain).total, listed, 0.01);
    const [red, blue] = [0, 2].map((channel) => camera.flux({ at: (x, y) => [dispersed.at(x, y)[channel]] }));
    expectWithin(red.total, listed, 0.05);
    // Blue is bent more, so its image is nearer the centre, which is at x = 48.
    expect(Math.abs(red.centroid[0] - 48) - Math.abs(blue.centroid[0] - 48)).toBeGreaterThan(1);
  });

  test.each([0.05, 0.2, 0.5])('of radius %d has a point’s flux, whether rays or glints draw it', async (radius) => {
    const point = camera.flux(await capture(session.page, backlit(glass(1.5)), SIZE));
    const lamp = camera.flux(await capture(session.page, backlit(glass(1.5), radius), SIZE));
    expectWithin(lamp.total, point.total, 0.03);
  });
});

test("a point light's glint through flint is a whole spectrum, and not three dots", async () => {
  const scene = oneBall({
    camera: { position: [0, 0, 6], target: [0.8, 0, 0], fovY: 0.3 },
    lights: [pointLight([-5, 0, -6], 30)],
    spheres: [ball([0, 0, 0], 1, { type: 'glass', ior: 1.78, abbe: 10 })],
  });
  const size = { width: 256, height: 16, layer: 'glints' };
  const litColumns = async (samples) => {
    const { at } = await capture(session.page, scene, { ...size, samples });
    return Array.from({ length: size.width }, (_, x) => at(x, 8)).filter((color) => Math.max(...color) > 0).length;
  };
  const [first, finished] = [await litColumns(1), await litColumns(17)];
  // Each wavelength's splat is three pixels wide.
  expect(first).toSatisfy((columns) => columns > 3 && columns <= 9);
  expect(finished).toBeGreaterThan(2 * first);
});

test('a mirror floor shows the glints in a glass ball, before the ball and after it', async () => {
  const size = { width: 200, height: 200, layer: 'glints' };
  const [eye, lamp] = [
    [0, 1.5, 9],
    [-2, 1.5, -9],
  ];
  const sphere = ball([0, 2.2, 0], 1, glass(1.5));
  const camera = { position: eye, target: [0, 0, 0], fovY: 45 };
  const floor = { height: 0, albedo: [0.8, 0.8, 0.8], finish: 'mirror' };
  const { glints } = await capture(
    session.page,
    oneBall({ camera, floor, lights: [pointLight(lamp)], spheres: [sphere] }),
    size,
  );
  const imageOf = ([x, y, z], isMirrored) => [x, isMirrored ? -y : y, z];

  for (const [before, after] of [
    [true, false],
    [false, true],
    [true, true],
  ]) {
    // Photons from the light or its image, as they pass through a small disc at the camera or its image.
    const [receiver, radius] = [imageOf(eye, after), 0.5];
    let [flux, exit] = [0, [0, 0, 0]];
    shootThrough(imageOf(lamp, before), sphere, 300_000, (origin, direction, share, _, chords) => {
      const along = dot(subtract(receiver, origin), direction);
      if (chords > 1 || along < 0 || distance(addScaled(origin, direction, along), receiver) > radius) return;
      [flux, exit] = [flux + share, addScaled(exit, origin, share)];
    });
    const mirrors = [before && 'floor', 'spheres[0]', after && 'floor'].filter(Boolean);
    const found = glints.filter((glint) => `${glint.mirrors}` === `${mirrors}` && glint.chords === 1);
    expect(found, `${mirrors}`).toHaveLength(1);
    expectWithin(
      found[0].irradiance[0],
      (10 * 0.8 ** (before + after) * flux) / (Math.PI * radius ** 2),
      0.02,
      `${mirrors}`,
    );
    expectNear(found[0].pixel, pinhole(camera, size).project(imageOf(scale(exit, 1 / flux), after)), 0.1, `${mirrors}`);
  }
});
