import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { specularPoint, specularPoints } from '../../src/library/index.ts';
import { reflect, trisect } from '../../src/optics/solver.ts';
import {
  add,
  addScaled,
  angleBetween,
  cross,
  degrees,
  distance,
  dot,
  length,
  normalize,
  radians,
  scale,
  subtract,
} from '../../src/optics/vector.ts';
import reference from '../fixtures/spheres.json';
import { withReference } from '../support/bisection.js';
import { hardCases, misses } from '../support/cases.js';
import { expectNear, expectWithin } from '../support/expect.js';
import { seeded } from '../support/random.js';
import { irradianceBySpread } from '../support/rays.js';

const UNIT = { center: [0, 0, 0], radius: 1 };
const normalOf = (item) => specularPoint(item.source, item.observer, item)?.normal ?? null;

describe('accuracy', () => {
  test('meets the 50-digit reference', () => {
    expect(misses(reference, reference.map(normalOf), 2 ** -52)).toEqual([]);
  });

  test('meets the same tolerance against bisection in every hard regime', () => {
    const cases = hardCases(20_000, 1);
    expect(misses(cases, cases.map(normalOf), 2 ** -52)).toEqual([]);
  });

  test('trisect is cos(acos(x) / 3)', () => {
    for (let x = 0; x <= 1; x += 1 / 1024) expectWithin(trisect(x), Math.cos(Math.acos(x) / 3), 4e-16);
  });
});

describe('properties', () => {
  const between = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((step) => min + ((max - min) * step) / 1e6);
  const vector = fc.tuple(between(-9, 9), between(-9, 9), between(-9, 9));
  const outside = vector.filter((position) => length(position) > 1.01);
  const visible = fc
    .tuple(outside, outside)
    .filter(([source, observer]) => withReference({ source, observer, ...UNIT }).margin > 1e-3);
  const check = (extra, body) =>
    fc.assert(
      fc.property(visible, extra, ([source, observer], value) =>
        body(source, observer, specularPoint(source, observer, UNIT), value),
      ),
      { seed: 2021, numRuns: 300 },
    );
  const nothing = fc.constant(0);

  test('both ends make the same angle with the normal, in one plane', () =>
    check(nothing, (source, observer, { point, normal, incidence, pathLength }) => {
      const [a, b] = [source, observer].map((end) => normalize(subtract(end, point)));
      expect(angleBetween(a, normal)).toBeCloseTo(incidence, 11);
      expect(angleBetween(b, normal)).toBeCloseTo(incidence, 11);
      expect(dot(cross(a, b), normal)).toBeCloseTo(0, 11);
      expectWithin(pathLength, distance(source, point) + distance(observer, point), 1e-14);
    }));

  test('swapping the ends changes nothing', () =>
    check(nothing, (source, observer, { point, divergence }) => {
      const swapped = specularPoint(observer, source, UNIT);
      expectNear(swapped.point, point, 1e-14);
      expectWithin(swapped.divergence, divergence, 1e-10);
    }));

  test('the point rotates with the ends', () =>
    check(fc.tuple(outside.map(normalize), between(-3, 3)), (source, observer, { point }, [axis, angle]) => {
      const turn = (v) =>
        addScaled(
          addScaled(scale(v, Math.cos(angle)), cross(axis, v), Math.sin(angle)),
          axis,
          dot(axis, v) * (1 - Math.cos(angle)),
        );
      expectNear(specularPoint(turn(source), turn(observer), UNIT).point, turn(point), 1e-13);
    }));

  test('the point moves with the scene', () =>
    check(vector, (source, observer, { point }, center) => {
      const moved = specularPoint(add(source, center), add(observer, center), { center, radius: 1 });
      expectNear(moved.point, add(point, center), 1e-12);
    }));

  test('the normal does not depend on scale', () =>
    check(between(-200, 200), (source, observer, { normal }, exponent) => {
      const radius = 10 ** exponent;
      const scaled = specularPoint(scale(source, radius), scale(observer, radius), { center: [0, 0, 0], radius });
      expectNear(scaled.normal, normal, 1e-13);
    }));

  test('a distant end is the limit of a far one', () =>
    check(nothing, (source, observer) => {
      const distant = specularPoint({ direction: source }, observer, UNIT);
      expectNear(distant.normal, withReference({ source: scale(source, 1e13), observer, ...UNIT }).normal, 1e-12);
      expect(distant.pathLength).toBe(Infinity);
    }));

  test('divergence is the spread of neighbouring rays', () =>
    check(nothing, (source, observer, { point, pathLength, divergence, incidence }) => {
      fc.pre(incidence < 1.5);
      const bySpread = irradianceBySpread(source, normalize(subtract(point, source)), [UNIT], observer);
      expectWithin(divergence / pathLength ** 2, bySpread, 1e-5);
    }));
});

describe('real cases', () => {
  test('Cassini at Titan', () => {
    const over = (west, north) => {
      const [longitude, latitude] = [radians(-west), radians(north)];
      return [Math.cos(latitude) * Math.cos(longitude), Math.cos(latitude) * Math.sin(longitude), Math.sin(latitude)];
    };
    const titan = { center: [0, 0, 0], radius: 2575 };
    const glint = specularPoint({ direction: over(185, 16.64) }, scale(over(12.25, 31.96), 211_868.6), titan);
    const [x, y, z] = glint.normal;
    expect(Math.abs(degrees(-Math.atan2(y, x)) - 141.2)).toBeLessThan(0.1);
    expect(Math.abs(degrees(Math.asin(z)) - 79.25)).toBeLessThan(0.1);
    expect(Math.abs(degrees(glint.incidence) - 65.77)).toBeLessThan(0.1);
  });

  test("an antenna's horizon", () => {
    const [radius, height] = [6_370_000, 10];
    const elevation = -Math.acos(radius / (radius + height)) + 1e-10;
    const source = { direction: [Math.cos(elevation), Math.sin(elevation), 0] };
    const { point } = specularPoint(source, [0, radius + height, 0], { center: [0, 0, 0], radius });
    expectNear(point, [11_287.1476, radius ** 2 / (radius + height), 0], 1e-3);
  });
});

describe('edges', () => {
  test('an end on the surface is its own specular point, at f64 or f32 rounding', () => {
    const touching = normalize([1, 2, 3]);
    for (const end of [touching, scale(touching, 1 - 3e-16), new Float32Array(scale(touching, 1 - 1e-7))]) {
      const { point, incidence, divergence } = specularPoint(end, [0, 0, 5], UNIT);
      expectNear(point, touching, 1e-7);
      expectWithin([incidence, divergence], [angleBetween(touching, subtract([0, 0, 5], touching)), 1], 1e-5);
    }
  });

  test('both ends at one point of the surface', () => {
    const expected = { point: [0, 1, 0], normal: [0, 1, 0], incidence: 0, pathLength: 0, divergence: 1 };
    expect(specularPoint([0, 1, 0], [0, 1, 0], UNIT)).toEqual(expected);
  });

  test('opposite ends are hidden, distant ones too', () => {
    expect(specularPoint([0, 3, 0], [0, -3, 0], UNIT)).toBeNull();
    expect(specularPoint({ direction: [1, 2, 3] }, { direction: [-1, -2, -3] }, UNIT)).toBeNull();
  });

  test('two distant ends reflect at their bisector', () => {
    const { normal, divergence } = specularPoint({ direction: [2, 0, 0] }, { direction: [0, 7, 0] }, UNIT);
    expectNear(normal, [Math.SQRT1_2, Math.SQRT1_2, 0], 1e-15);
    expect(divergence).toBe(0);
  });

  test.each([
    [[0, 0.5, 0], [0, 2, 0], UNIT, /^source is inside/],
    [[0, 2, 0], [0, 0, 0], UNIT, /^observer is inside/],
    [[0, Number.NaN, 0], [0, 2, 0], UNIT, /^source must be finite/],
    [[0, 2], [0, 2, 0], UNIT, /^source must hold three/],
    [[0, 2, 0], null, UNIT, /^observer must hold three/],
    [[0, 2, 0], { direction: [0, 0, 0] }, UNIT, /^observer.direction must not be zero/],
    [[0, 2, 0], [0, 2, 0], { center: [Infinity, 0, 0], radius: 1 }, /^sphere.center must be finite/],
    [[0, 2, 0], [0, 2, 0], { center: [0, 0, 0], radius: 0 }, /^sphere.radius must be/],
  ])('bad arguments %j, %j, %j are named', (source, observer, sphere, message) => {
    expect(() => specularPoint(source, observer, sphere)).toThrow(RangeError);
    expect(() => specularPoint(source, observer, sphere)).toThrow(message);
  });
});

describe('specularPoints', () => {
  const packed = (...rows) => new Float64Array(rows.flat());

  test('meets the 50-digit reference', () => {
    const normals = reference.map(({ source, observer, center, radius }) => {
      const point = specularPoints(packed(source), packed(observer), { center, radius });
      return Number.isNaN(point[0]) ? null : scale(subtract(point, center), 1 / radius);
    });
    expect(misses(reference, normals, 2 ** -52)).toEqual([]);
  });

  test('solves a long batch row by row, in every hard regime', () => {
    const toUnit = (end, { center, radius }) => scale(subtract(end, center), 1 / radius);
    const cases = hardCases(5001, 2).map((item) =>
      withReference({ source: toUnit(item.source, item), observer: toUnit(item.observer, item), ...UNIT }),
    );
    const column = (name) => new Float64Array(cases.flatMap((item) => item[name]));
    const points = specularPoints(column('source'), column('observer'), UNIT);
    const rows = cases.map((_, row) => (Number.isNaN(points[3 * row]) ? null : points.slice(3 * row, 3 * row + 3)));
    expect(misses(cases, rows, 2 ** -52)).toEqual([]);
  });

  test('the tuned kernel agrees with the readable solver', () => {
    const random = seeded(19);
    const sphere = { center: [3, -2, 5], radius: 1.5 };
    const outside = () => addScaled(sphere.center, random.direction(), 1.5 + random.logarithmic(0.01, 100));
    const [sources, observers] = [0, 1].map(() => Array.from({ length: 2000 }, outside));
    const points = specularPoints(packed(...sources), packed(...observers), sphere);
    const twins = sources.map((source, row) => reflect(source, observers[row], sphere.center, sphere.radius));
    expect(twins.map((_, row) => !Number.isNaN(points[3 * row]))).toEqual(twins.map(({ visible }) => visible));
    expect(twins.filter(({ visible }) => visible).length).toBeGreaterThan(500);
    twins.forEach(({ normal, visible }, row) => {
      if (visible) expectNear(points.slice(3 * row, 3 * row + 3), addScaled(sphere.center, normal, 1.5), 1e-13);
    });
  });

  test('one row serves all, and bad rows are NaN without harm to the others', () => {
    const many = packed([2, 0, 0], [0, -2, 0], [0, 0.5, 0], [0, 0, 0], [Number.NaN, 0, 0], [0, Infinity, 0], [0, 1, 0]);
    for (const [sources, observers] of [
      [many, packed([0, 2, 0])],
      [packed([0, 2, 0]), many],
    ]) {
      const out = new Float64Array(many.length);
      expect(specularPoints(sources, observers, UNIT, out)).toBe(out);
      expectNear(out.slice(0, 3), [Math.SQRT1_2, Math.SQRT1_2, 0], 1e-15);
      expect([...out.slice(3, 18)]).toEqual(Array(15).fill(Number.NaN));
      expectNear(out.slice(18), [0, 1, 0], 1e-15);
    }
  });

  test('lengths that do not match are named', () => {
    const [one, two, three] = [3, 6, 9].map((size) => new Float64Array(size));
    expect(specularPoints(new Float64Array(0), one, UNIT)).toHaveLength(0);
    expect(() => specularPoints(new Float64Array(4), one, UNIT)).toThrow(/^sources must hold packed/);
    expect(() => specularPoints(two, three, UNIT)).toThrow(/sources has 2 rows, but observers has 3/);
    expect(() => specularPoints(two, one, UNIT, three)).toThrow(/^out must have length 6/);
    expect(() => specularPoints(one, one, { ...UNIT, radius: -1 })).toThrow(/^sphere.radius/);
  });
});
