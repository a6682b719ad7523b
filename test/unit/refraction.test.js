import { describe, expect, test } from 'vitest';
import { allRefractions } from '../../src/library/index.ts';
import { glassConcentration } from '../../src/optics/refracted-caustic.ts';
import { glassPaths, glassPlane, glassTransmittance } from '../../src/optics/refraction.ts';
import { colorMatching, wavelengthsAt } from '../../src/optics/spectrum.ts';
import { degrees, distance, length, normalize, radians, subtract } from '../../src/optics/vector.ts';
import reference from '../fixtures/refractions.json';
import { expectNear, expectWithin } from '../support/expect.js';
import { beamRay, glassCases, indexAt, scannedCount, throughBall, UNIT_BALL } from '../support/glass.js';

const SUN = { direction: [-1, 0, 0] };
const solve = ({ source, observer, sphere, ...options }) => allRefractions(source, observer, sphere, options);
const towards = (end, point) => normalize(end.direction ?? subtract(end, point));

/** Where a property that holds at `low` stops holding. */
function boundary(low, high, holds) {
  for (let step = 0; step < 50; step++)
    [low, high] = holds((low + high) / 2) ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return low;
}

test('every path of the reference is found, and no other', () => {
  expect(reference.flatMap(({ paths }) => paths).length).toBeGreaterThan(150);
  for (const item of reference) {
    const found = solve(item);
    expect(found).toHaveLength(item.paths.length);
    for (const { points, pathLength, transmittance, divergence } of item.paths) {
      const limit = 1e-9 * item.sphere.radius;
      const match = found.find((other) => points.every((point, n) => distance(point, other.points[n]) <= limit));
      expect(match?.points).toHaveLength(points.length);
      expectWithin([match.transmittance, match.divergence], [transmittance, divergence], 1e-3);
      if (pathLength) expectWithin(match.pathLength, pathLength, 1e-9);
    }
  }
});

test('the paths are as many as a scan of forward rays finds', () => {
  const cases = glassCases(400, 1, { nearest: 0.1 }).filter(({ source }) => !source.direction);
  const counts = cases.map((item) => solve(item).length);
  expect(counts).toEqual(cases.map((item) => scannedCount(item)));
  expect(new Set(counts).size).toBeGreaterThanOrEqual(4);
});

test('each path obeys Snell’s law, the shortest is first, and the ends may be swapped', () => {
  let paths = 0;
  for (const item of glassCases(4000, 2, { nearest: 1e-4, indices: [1.001, 4] })) {
    const found = solve(item);
    const back = solve({ ...item, source: item.observer, observer: item.source });
    expect(back).toHaveLength(found.length);
    found.forEach(({ points, incidence, pathLength, transmittance, divergence }, index) => {
      const arriving = towards(item.source, points[0]).map((value) => -value);
      const ray = throughBall(points[0], arriving, UNIT_BALL, item.ior, item.reflections + 1);
      expectNear(ray.points.at(-1), points.at(-1), 1e-8);
      expectNear(ray.direction, towards(item.observer, points.at(-1)), 1e-8);
      expect(distance(arriving, points[0])).toBeCloseTo(2 * Math.cos(incidence / 2), 8);
      expectWithin(transmittance, ray.share, 1e-5);
      expect(pathLength).toBeGreaterThanOrEqual(found[index - 1]?.pathLength ?? 0);
      expectNear(back[index].points[0], points.at(-1), 1e-9);
      expectWithin(back[index].divergence, divergence, 1e-7);
      paths++;
    });
  }
  expect(paths).toBeGreaterThan(3000);
});

test.each([1.1, 1.3334, 1.5168, 1.9])('at index %f the paraxial focus is nR / (2(n − 1)) from the centre', (ior) => {
  const sphere = { center: [0, 0, 0], radius: 3 };
  const central = (x) => allRefractions(SUN, [x, 0, 0], sphere, { ior }).find(({ incidence }) => incidence < 1e-9);
  const focus = boundary(3, 60, (x) => central(x * 1.000001).divergence > central(x).divergence);
  expectWithin(focus, (ior * 3) / (2 * (ior - 1)), 1e-5);
});

test('water’s bows are at 42.02° and 51.00°, with red outside the first and inside the second', () => {
  const count = (angle, ior, reflections) => {
    const observer = { direction: [-Math.cos(angle), Math.sin(angle), 0] };
    return allRefractions(SUN, observer, UNIT_BALL, { ior, reflections }).length;
  };
  const first = (ior) => degrees(boundary(radians(30), radians(60), (angle) => count(angle, ior, 1) > 0));
  const second = (ior) => degrees(boundary(radians(30), radians(60), (angle) => count(angle, ior, 2) === 0));
  expect(Math.abs(first(1.3334) - 42.02)).toBeLessThan(0.01);
  expect(Math.abs(second(1.3334) - 51.0)).toBeLessThan(0.01);
  const [red, , blue] = wavelengthsAt(0.5).map((wavelength) => indexAt(1.3334, 55.8, wavelength));
  expect(first(red) - first(blue)).toBeGreaterThan(0.8);
  expect(second(blue) - second(red)).toBeGreaterThan(1.5);
});

describe('hard places', () => {
  test('on the axis the central ray is listed once, with its neighbours’ light, and a ring as two paths', () => {
    for (const [x, count] of [
      [1.001, 1],
      [1.2, 3],
      [4, 1],
    ]) {
      const ior = x < 1.1 ? 1.1 : 1.5;
      const [on, beside] = [0, 1e-5].map((y) => allRefractions(SUN, [x, y, 0], UNIT_BALL, { ior }));
      expect(on).toHaveLength(beside.length);
      if (x > 1.1) expect(on).toHaveLength(count);
      const central = (paths) => paths.filter(({ incidence }) => incidence < 1e-3).map(({ divergence }) => divergence);
      expect(central(on)).toHaveLength(1);
      expectWithin(central(on), central(beside), 1e-6);
    }
  });

  test('a ball of index 1 changes nothing', () => {
    const [path, ...others] = allRefractions([-3, 0.6, 0], [2, 0.6, 0], UNIT_BALL, { ior: 1 });
    expect(others).toEqual([]);
    expectNear(path.points[0], [-0.8, 0.6, 0], 1e-12);
    expectWithin([path.pathLength, path.transmittance, path.divergence], [5, 1, 1], 1e-9);
  });

  test('an end on the surface is where the path crosses it', () => {
    const { points } = beamRay(0.5, 1.5, 1);
    const path = allRefractions(SUN, points[1], UNIT_BALL, { ior: 1.5 }).find(({ incidence }) => incidence < 0.6);
    expectNear(path.points[0], points[0], 1e-9);
    expectNear(path.points[1], points[1], 1e-9);
  });

  test('no number is NaN, and every point is on the ball', () => {
    const ends = [
      [1, 0, 0],
      [-1, 0, 0],
      [0, 1, 0],
      [2, 0, 0],
      [-1.5, 0, 0],
      [1e150, 1, 0],
      SUN,
      { direction: [1, 0, 0] },
    ];
    const paths = ends.flatMap((source) =>
      ends.flatMap((observer) =>
        [1, 1 + 1e-12, 1.5, 2, 1e9].flatMap((ior) =>
          [0, 1, 2].flatMap((reflections) => solve({ source, observer, sphere: UNIT_BALL, ior, reflections })),
        ),
      ),
    );
    expect(paths.length).toBeGreaterThan(500);
    for (const { points, ...numbers } of paths) {
      expect(Object.values(numbers).every((value) => value >= 0)).toBe(true);
      for (const point of points) expect(length(point)).toBeCloseTo(1, 9);
    }
  });
});

test.each([
  [{ source: [0.5, 0, 0] }, 'source is inside the sphere'],
  [{ observer: [0, 0, 0] }, 'observer is inside the sphere'],
  [{ observer: [3, Number.NaN, 0] }, 'observer must be finite'],
  [{ sphere: { center: [0, 0, 0], radius: 0 } }, 'sphere.radius must be'],
  [{ ior: 0.9 }, 'options.ior must be at least 1, but is 0.9'],
  [{ ior: undefined }, 'options.ior must be a finite number'],
  [{ ior: '1.5' }, 'options.ior has the string "1.5"'],
  [{ reflections: 3 }, 'options.reflections must be 0, 1 or 2, but is 3'],
  [{ reflections: 0.5 }, 'options.reflections must be 0, 1 or 2'],
])('%j is refused by name', (change, message) => {
  const call = () => solve({ source: [-3, 0, 0], observer: [3, 0, 0], sphere: UNIT_BALL, ior: 1.5, ...change });
  expect(call).toThrow(RangeError);
  expect(call).toThrow(message);
});

describe('the mean over a footprint', () => {
  /** The light that crosses a sphere round the ball, over that which forward rays carry out of it, and its peak. */
  function fluxAt(range, ior, chords, width) {
    let [found, carried, peak] = [0, 0, 0];
    const STEPS = 4000;
    for (let step = 0; step < STEPS; step++) {
      const u = (step + 0.5) / STEPS;
      carried += u * beamRay(u, ior, chords).share;
      const angle = Math.PI * u - 0.5 * Math.sin(2 * Math.PI * u);
      const observer = { direction: [Math.cos(angle), Math.sin(angle), 0], clearance: 1 - 1 / range };
      const plane = glassPlane({ ...SUN, clearance: 1 }, observer, ior);
      const area = range * range * Math.sin(angle) * Math.PI * (1 - Math.cos(2 * Math.PI * u));
      for (const path of glassPaths(plane, chords)) {
        const light = glassConcentration(plane, path, width) * glassTransmittance(plane, path);
        found += light * path.cosines[2] * area;
        peak = Math.max(peak, light);
      }
    }
    return { share: found / carried, peak };
  }

  test.each([
    ['before the focus', 1.2, 1.3334, 1, 0.02],
    ['beyond it', 3, 1.5, 1, 0.001],
    ['in the first bow', 3, 1.3334, 2, 0.01],
    ['in the second', 3, 1.3334, 3, 0.01],
  ])('keeps the flux %s', (_, range, ior, chords, limit) => {
    expectWithin(fluxAt(range, ior, chords, 0.01).share, 1, limit);
  });

  test('nearly keeps it right through the focus, and is no brighter than all the light in a quarter footprint', () => {
    for (let range = 1.3; range < 1.7; range += 0.04) {
      for (const [width, limit] of [
        [0.03, 0.07],
        [0.005, 0.02],
      ]) {
        const { share, peak } = fluxAt(range, 1.5, 1, width);
        expectWithin(share, 1, limit, `at ${range}`);
        expect(peak).toBeLessThan(4 / width ** 2);
      }
    }
  });
});

describe('the spectrum', () => {
  test('the Abbe number is that of the indices at the F, d and C lines, and gives N-BK7’s', () => {
    const [F, d, C] = [486.1, 587.6, 656.3].map((wavelength) => indexAt(1.5168, 64.17, wavelength));
    expectWithin((d - 1) / (F - C), 64.17, 1e-3);
    expectWithin([F, C], [1.52238, 1.51432], 1e-4);
  });

  test.each([
    [450, [0.3362, 0.038, 1.7721]],
    [500, [0.0049, 0.323, 0.272]],
    [550, [0.4334, 0.995, 0.0087]],
    [600, [1.0622, 0.631, 0.0008]],
    [650, [0.2835, 0.107, 0]],
  ])('the curves at %d nm are the CIE’s', (wavelength, tabulated) => {
    expectNear(colorMatching(wavelength), tabulated, 0.02);
  });

  test('each channel’s wavelengths rise through its own part of the spectrum, and red has a lobe in the violet', () => {
    const rows = Array.from({ length: 101 }, (_, step) => wavelengthsAt(step / 100));
    expect(rows.slice(1).every((row, n) => row.every((value, channel) => value > rows[n][channel]))).toBe(true);
    expectNear(rows[50], [607, 542, 452], 6);
    expect(rows[1][0]).toBeLessThan(450);
  });
});
