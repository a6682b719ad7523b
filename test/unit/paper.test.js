import { expect, test } from 'vitest';
import { bothFinite, bothFiniteBranches, oneFinite, oneFiniteBranches } from '../../src/library/paper.ts';
import * as paper from '../../src/optics/paper.ts';
import { end } from '../../src/optics/solver.ts';
import { degrees, radians } from '../../src/optics/vector.ts';
import reference from '../fixtures/spheres.json';
import { bisectAngle } from '../support/bisection.js';
import { expectNear } from '../support/expect.js';
import { seeded } from '../support/random.js';

const QUARTER = Math.PI / 2;

test.each([
  [30, 0.5, 0, 69.21387143755209],
  [-5, 0.4, 0.6, 36.08693609242585],
  [80, 0.85, 0.95, 82.56607294298928],
  [0, 0.5, 0.5, 45],
])('θ = %d°, c = %d, b = %d gives %d°', (theta, c, b, expected) => {
  expect(degrees(bothFinite(radians(theta), c, b))).toBeCloseTo(expected, 11);
  if (b === 0) expect(degrees(oneFinite(radians(theta), c))).toBeCloseTo(expected, 11);
});

test('both forms are within 1e-7 rad of bisection wherever the reflection is visible', () => {
  const random = seeded(3);
  const ratio = () => random.pick([0, random.unit(), random.logarithmic(1e-9, 1), 1 - random.logarithmic(1e-12, 1)]);
  let worst = 0;
  for (let trial = 0; trial < 100_000; trial++) {
    const [c, b] = [ratio(), ratio()];
    const share = random.pick([random.unit(), random.logarithmic(1e-9, 1), 1 - random.logarithmic(1e-9, 1)]);
    const apart = share * (Math.acos(b) + Math.acos(c));
    const expected = QUARTER - bisectAngle(apart, 1 - c, 1 - b);
    worst = Math.max(worst, Math.abs(bothFinite(QUARTER - apart, c, b) - expected));
    if (b === 0) worst = Math.max(worst, Math.abs(oneFinite(QUARTER - apart, c) - expected));
  }
  expect(worst).toBeLessThan(1e-7);
});

test('the branch rule holds on both sides of the switch, and on it', () => {
  for (const [c, b] of [
    [0.3, 0],
    [0.3, 0.1],
    [0.45, 0.2],
  ]) {
    const switchAngle = Math.asin((c * (b - Math.sqrt(b * b + 8))) / 4);
    for (const offset of [-1e-3, -1e-6, -1e-9, 0, 1e-9, 1e-6, 1e-3]) {
      const theta = switchAngle + offset;
      const expected = QUARTER - bisectAngle(QUARTER - theta, 1 - c, 1 - b);
      expect(Math.abs(bothFinite(theta, c, b) - expected)).toBeLessThan(1e-7);
    }
  }
});

test('the eight branches are four distinct roots of the equation and their negatives', () => {
  const random = seeded(4);
  for (let trial = 0; trial < 2000; trial++) {
    const [theta, c, b] = [random.between(-1.5, 1.5), random.between(0.05, 0.95), random.pick([0, random.unit()])];
    const branches = b === 0 ? oneFiniteBranches(theta, c) : bothFiniteBranches(theta, c, b);
    const residual = (x) => Math.abs(Math.cos(2 * x - theta) + c * Math.sin(x - theta) - b * Math.cos(x));
    expect(branches.slice(4)).toEqual(branches.slice(0, 4).map((x) => -x));
    expect(new Set(branches.filter((x) => residual(x) < 1e-7)).size).toBeGreaterThanOrEqual(4);
    expect(Math.min(...branches.map((x) => Math.abs(x - bothFinite(theta, c, b))))).toBeLessThan(1e-7);
  }
});

test('in space it agrees with the 50-digit reference', () => {
  for (const { source, observer, center, radius, normal } of reference) {
    const result = paper.solve(end(source, center, radius), end(observer, center, radius));
    expect(result.visible).toBe(normal !== null);
    if (normal) expectNear(result.normal, normal, 1e-7);
  }
});

test('ends on the surface give the point under them', () => {
  expect(bothFinite(QUARTER, 1, 1)).toBeCloseTo(QUARTER, 7);
  expect(bothFinite(1, 0.2, 1)).toBeCloseTo(1, 7);
  expect(oneFinite(0.5, 1)).toBeCloseTo(QUARTER, 7);
});

test('arguments out of range are named', () => {
  expect(() => bothFinite(2, 0.5, 0.5)).toThrow(/^thetaObs must be/);
  expect(() => oneFinite(0, 1.5)).toThrow(/^c must be/);
  expect(() => bothFiniteBranches(0, 0.5, Number.NaN)).toThrow(/^b must be/);
});
