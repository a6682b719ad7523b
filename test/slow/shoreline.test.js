// The adjacency effect: haze carries light from bright land over a dark sea.
// With ALHAZEN_PLOT set, this also redraws docs/images/shoreline.svg.

import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { elevation } from '../../src/optics/terrain.ts';
import { addScaled, normalize, scale } from '../../src/optics/vector.ts';
import { expectWithin } from '../support/expect.js';
import { followPhotons } from '../support/forward-haze.js';
import { capture, FOR_CAPTURES, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { plot } from '../support/plot.js';
import { hitDistance } from '../support/rays.js';

const session = useBrowser(FOR_CAPTURES);
const [BINS, BIN] = [6, 7];
const SIZE = { width: BINS * BIN, height: 18 };
const SHORE = normalize([-0.385, -0.22, 0.896]);

const scene = {
  version: 1,
  camera: { position: scale(SHORE, 21), target: SHORE, fovY: 0.24 },
  haze: { extinction: [75, 75, 75], albedo: [0.97, 0.97, 0.97], anisotropy: 0.6, height: 0.03, sphere: 0 },
  lights: [{ type: 'distant', direction: addScaled(SHORE, [0, 1, 0], 0.6), color: [1, 1, 1], intensity: Math.PI }],
  spheres: [
    {
      center: [0, 0, 0],
      radius: 1,
      material: { type: 'planet', albedo: [0.9, 0.9, 0.9], ior: 1.6, north: [0, 0, 1], meridian: [1, 0, 0] },
    },
  ],
  display: { bounces: 12 },
};

test('radiance across a shoreline is that of forward photons, with bounces and without', async () => {
  const lens = pinhole(scene.camera, SIZE);
  const solidAngle = BIN * SIZE.height * lens.solidAngle(SIZE.width / 2, SIZE.height / 2);
  const photons = { all: Array(BINS).fill(0), once: Array(BINS).fill(0) };
  const isInView = (point, margin = 0) => {
    const [x, y] = lens.project(point);
    const spare = margin / (20 * Math.sqrt(lens.solidAngle(0, 0)));
    return x >= -spare && x < SIZE.width + spare && y >= -spare && y < SIZE.height + spare;
  };
  const tally = (point, irradiance, scatterings) => {
    const bin = Math.floor(lens.project(point)[0] / BIN);
    photons.all[bin] += irradiance / solidAngle;
    if (scatterings === 1) photons.once[bin] += irradiance / solidAngle;
  };
  const profileWith = async (bounces) => {
    const { at } = await capture(session.page, { ...scene, display: { bounces } }, { ...SIZE, samples: 256 });
    const column = (x) =>
      Array.from({ length: SIZE.height }, (_, y) => at(x, y)[0]).reduce((sum, value) => sum + value) / SIZE.height;
    return Array.from({ length: SIZE.width }, (_, x) => column(x));
  };
  const binned = (profile) =>
    photons.all.map((_, bin) => profile.slice(bin * BIN, (bin + 1) * BIN).reduce((sum, value) => sum + value) / BIN);
  const [all, once] = [await profileWith(12), await profileWith(0)];
  followPhotons(scene, { photons: 2_000_000, aim: SHORE, aimRadius: 0.23, isInView, tally });

  const isSea = (x) => {
    const ray = lens.ray(x, SIZE.height / 2);
    return (
      elevation(addScaled(scene.camera.position, ray, hitDistance(scene.camera.position, ray, scene.spheres[0]))) < 0
    );
  };
  expect([isSea(2), isSea(16), isSea(26), isSea(40)]).toEqual([false, false, true, true]);
  expectWithin(binned(all), photons.all, 0.03);
  expectWithin(binned(once), photons.once, 0.03);
  // Most of the light over the sea has been scattered before, so the comparison is one of bounces.
  expect(photons.all.at(-1)).toBeGreaterThan(2 * photons.once.at(-1));

  if (!process.env.ALHAZEN_PLOT) return;
  const curves = [
    { name: 'with 12 bounces', color: '#d9730d', line: all, dots: photons.all },
    { name: 'without', color: '#2f7fd1', line: once, dots: photons.once },
  ];
  writeFileSync('docs/images/shoreline.svg', plot(curves, { left: 'land', right: 'sea', vertical: 'radiance, I/F' }));
});
