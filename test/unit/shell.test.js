import { describe, expect, test } from 'vitest';
import { allReflections, allReflectionsOnCylinder, specularPoint } from '../../src/library/index.ts';
import { softenedInverse } from '../../src/optics/caustic.ts';
import { add, addScaled, distance, dot, normalize, reject, scale, subtract } from '../../src/optics/vector.ts';
import reference from '../fixtures/concave.json';
import { expectNear, expectWithin } from '../support/expect.js';
import { seeded } from '../support/random.js';
import { mirrored } from '../support/rays.js';
import { scanCircle, shellCases } from '../support/shell-cases.js';

const UNIT = { center: [0, 0, 0], radius: 1 };
const TUBE = { point: [0, 0, 0], axis: [0, 0, 1], radius: 1 };
const solve = ({ source, observer, sphere, cylinder }) =>
  sphere ? allReflections(source, observer, sphere) : allReflectionsOnCylinder(source, observer, cylinder);
const towards = (end, point) => normalize(end.direction ?? subtract(end, point));

function expectLawful(reflections, source, observer, limit = 1e-9) {
  for (const { point, normal, incidence, divergence } of reflections) {
    expectNear(mirrored(scale(towards(source, point), -1), normal), towards(observer, point), limit);
    expect(dot(towards(source, point), normal)).toBeCloseTo(Math.cos(incidence), 6);
    expect(divergence).toBeGreaterThanOrEqual(0);
  }
}

test('every reflection of the reference is found, and no other', () => {
  for (const item of reference) {
    const found = solve(item);
    expect(found).toHaveLength(item.reflections.length);
    for (const { point, concave, divergence } of item.reflections) {
      const match = found.find(
        (other) => distance(other.point, point) <= 1e-10 * (item.sphere ?? item.cylinder).radius,
      );
      expect(match?.concave).toBe(concave);
      expectWithin(match.divergence, divergence, 1e-3);
    }
  }
});

test('for ends anywhere, the reflections are those of a scan, lawful, shortest first, and the same both ways', () => {
  const counts = new Set();
  for (const item of shellCases(1500, 81)) {
    const { source, observer } = item;
    const found = solve(item);
    counts.add(found.length);
    expect(found).toHaveLength(scanCircle(item).length);
    expectLawful(found, source, observer);
    const far = (end) => (end.direction ? scale(normalize(end.direction), 1e5) : end);
    const lengths = found.map(({ point }) => distance(far(source), point) + distance(point, observer));
    expect(lengths.every((length, k) => k === 0 || length > lengths[k - 1] - 1e-4)).toBe(true);
    const back = solve({ ...item, source: observer, observer: source });
    for (const [k, { point, divergence }] of found.entries()) {
      expectNear(back[k].point, point, 1e-9);
      expectWithin(back[k].divergence, divergence, 1e-6);
    }
  }
  expect([...counts].sort()).toEqual([1, 2, 3, 4]);
});

test("a sphere's convex reflection is that of specularPoint", () => {
  const random = seeded(82);
  let visible = 0;
  for (let trial = 0; trial < 300; trial++) {
    const [source, observer] = [0, 1].map(() => scale(random.direction(), random.logarithmic(1.01, 1e3)));
    const [convex, expected] = [
      allReflections(source, observer, UNIT).find(({ concave }) => !concave),
      specularPoint(source, observer, UNIT),
    ];
    expect(convex === undefined).toBe(expected === null);
    if (convex) expectWithin([convex.divergence, convex.pathLength], [expected.divergence, expected.pathLength], 1e-7);
    visible += Boolean(convex);
  }
  expect(visible).toBeGreaterThan(100);
});

describe('the hard places', () => {
  const pointsOf = (reflections) => reflections.map(({ point }) => point.map((value) => Number(value.toFixed(6)) + 0));

  test('an end at the centre has the two points in line with the other end', () => {
    expect(pointsOf(allReflections([0, 0, 0], [0.5, 0, 0], UNIT))).toEqual([
      [1, 0, 0],
      [-1, 0, 0],
    ]);
    expect(pointsOf(allReflections([0, 3, 0], [0, 0, 0], UNIT))).toEqual([[0, -1, 0]]);
    expect(pointsOf(allReflectionsOnCylinder([0, 0, 0], [0.5, 0, 3], TUBE))).toEqual([
      [1, 0, 2],
      [-1, 0, 1.2],
    ]);
  });

  test('with both at the centre every point reflects, and two opposite ones stand for them', () => {
    const found = allReflections([0, 0, 0], [0, 0, 0], UNIT);
    expectNear(add(found[0].point, found[1].point), [0, 0, 0], 1e-15);
    expect(found.map(({ divergence }) => divergence > 1e20)).toEqual([true, true]);
  });

  test('both at one point have the two points in line with it', () => {
    expect(pointsOf(allReflections([0, 0.3, 0], [0, 0.3, 0], UNIT))).toEqual([
      [0, 1, 0],
      [0, -1, 0],
    ]);
  });

  test('with both on one axis, two opposite points stand for a circle of them', () => {
    const found = allReflections([-0.5, 0, 0], [0.5, 0, 0], UNIT);
    expectLawful(found, [-0.5, 0, 0], [0.5, 0, 0]);
    expect(pointsOf(found).map(([x]) => Math.abs(x))).toEqual([1, 1, 0, 0]);
    expect(found[3].divergence).toBeGreaterThan(1e12);
  });

  test('an end on the shell is not its own reflection', () => {
    const random = seeded(83);
    let count = 0;
    for (let trial = 0; trial < 300; trial++) {
      const [source, observer] = [random.direction(), scale(random.direction(), random.between(0.1, 3))];
      const found = allReflections(source, observer, UNIT);
      expectLawful(found, source, observer, 1e-6);
      expect(found.every(({ point, concave }) => concave && distance(point, source) > 1e-9)).toBe(true);
      count += found.length;
    }
    expect(count).toBeGreaterThan(200);
    // Two ends on it are joined by way of the middle of each arc.
    expect(pointsOf(allReflections([0.6, 0.8, 0], [0.6, -0.8, 0], UNIT))).toEqual([
      [1, 0, 0],
      [-1, 0, 0],
    ]);
  });

  test('on the caustic two reflections merge, and at the cusp three', () => {
    const sun = { direction: [-1, 0, 0] };
    const nephroid = (turn, shift) => [
      (3 * Math.cos(turn) - Math.cos(3 * turn)) / 4 + shift,
      (3 * Math.sin(turn) - Math.sin(3 * turn)) / 4,
      0,
    ];
    for (const turn of [0, 0.4]) {
      const [within, on, without] = [1e-9, 0, -1e-9].map((shift) =>
        allReflectionsOnCylinder(sun, nephroid(turn, shift), TUBE),
      );
      expect([within.length, without.length]).toEqual([3, 1]);
      expect(on.length).toBeGreaterThan(0);
      expectLawful(on, sun, nephroid(turn, 0), 1e-7);
      expect(Math.max(...within.map(({ divergence }) => divergence))).toBeGreaterThan(1e3);
    }
  });

  test("a ray along a cylinder's axis never meets it, and two distant ends have no single point", () => {
    const axis = normalize([1, 2, 3]);
    const cylinder = { ...TUBE, axis };
    const inside = scale(normalize(reject([1, 0, 0], axis)), 0.4);
    expect(allReflectionsOnCylinder({ direction: [1, 2, 3] }, inside, cylinder)).toEqual([]);
    expect(allReflectionsOnCylinder({ direction: [1, 0, 1] }, { direction: [0, 1, -1] }, TUBE)).toEqual([]);
    const [above, below] = [addScaled(inside, axis, 5), addScaled(inside, axis, -5)];
    expect(allReflectionsOnCylinder(above, below, cylinder)).toHaveLength(2);
    expectLawful(allReflectionsOnCylinder(scale(axis, 7), inside, cylinder), scale(axis, 7), inside);
  });

  test('bad arguments are named', () => {
    expect(() => allReflections([0, 0, 0], [0, Number.NaN, 0], UNIT)).toThrow('observer must be finite');
    expect(() => allReflectionsOnCylinder([0, 0, 0], [0, 1, 0], { ...TUBE, axis: [0, 0, 0] })).toThrow(
      'cylinder.axis must not be zero',
    );
  });
});

test.each([0, 0.5, 1])(
  'the softened 1 / |J| keeps the flux across a fold and around a line, with fading %d',
  (fading) => {
    // Across a fold J² is linear in distance, and around a line J is, so both integrals are of 1 / |J| over J².
    const steps = 10_000;
    const sum = Array.from({ length: steps }, (_, n) =>
      softenedInverse(0.1 * Math.sqrt((n + 0.5) / steps), 0.1, fading),
    );
    expectWithin((sum.reduce((total, value) => total + value) * 0.01) / steps, 2 * 0.1, 1e-6);
    expectWithin(softenedInverse(0.1 - 1e-12, 0.1, fading), 10, 1e-9);
  },
);
