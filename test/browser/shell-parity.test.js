// The published four-root solver against its twin and the reference, and the caustic's filter against its twin.

import { expect, test } from 'vitest';
import { allReflections, allReflectionsOnCylinder } from '../../src/library/index.ts';
import { specularWgsl } from '../../src/library/wgsl.ts';
import { concentration } from '../../src/optics/caustic.ts';
import { candidates } from '../../src/optics/shell.ts';
import { distance, length, normalize, subtract } from '../../src/optics/vector.ts';
import reference from '../fixtures/concave.json';
import { blankPage, compute, opticsWgsl } from '../support/compute.js';
import { useBrowser } from '../support/page.js';
import { seeded } from '../support/random.js';
import { shellCases } from '../support/shell-cases.js';

const session = useBrowser(blankPage);
const EPSILON = 2 ** -23;

/** For each case, the reflections that the shader finds. */
async function solveAll(cases) {
  const endOf = (end) => (end.direction ? [...normalize(end.direction), 0] : [...end, 1]);
  const rows = cases.flatMap(({ source, observer, sphere, cylinder }) => {
    const shape = sphere
      ? [...sphere.center, 0, 0, 0, sphere.radius]
      : [...cylinder.point, ...normalize(cylinder.axis), cylinder.radius];
    return [0, 1, 2, 3].map((k) => [...endOf(source), ...endOf(observer), ...shape, k]);
  });
  const body = `let source = vec4f(vector(0), number(3));
    let observer = vec4f(vector(4), number(7));
    var found = alhazen_all_reflections(source, observer, vector(8), number(14));
    if length(vector(11)) > 0.0 { found = alhazen_all_reflections_on_cylinder(source, observer, vector(8), vector(11), number(14)); }
    let one = found[u32(number(15))];
    return vec4f(one.point + 0.0 * one.normal, f32(one.exists) * select(1.0, -1.0, one.concave));`;
  const results = await compute(session.page, specularWgsl, body, rows);
  expect(results.flat().every(Number.isFinite)).toBe(true);
  return cases.map((_, index) => results.slice(4 * index, 4 * index + 4).filter((result) => result[3] !== 0));
}

/** Errors in the ends move a point by more where the mirror concentrates light, and on a cylinder where rays are steep. */
function misses(cases, results, expectedOf) {
  return cases.filter((item, index) => {
    const expected = expectedOf(item);
    const { radius, center, point: origin = center } = item.sphere ?? item.cylinder;
    const isFound = ({ point, concave, divergence }) => {
      const size = radius + length(origin) + distance(point, origin) ** 2 / radius;
      const nearest = Math.min(
        ...[item.source, item.observer].map((end) => (end.direction ? 1 : distance(end, point) / radius)),
      );
      const limit = (256 * EPSILON * size * Math.max(1, divergence)) / Math.min(nearest, 1);
      return results[index].some((result) => result[3] < 0 === concave && length(subtract(result, point)) <= limit);
    };
    return results[index].length !== expected.length || !expected.every(isFound);
  });
}

test('it meets the reference', async () => {
  expect(misses(reference, await solveAll(reference), ({ reflections }) => reflections)).toEqual([]);
});

test('it matches its twin on 20,000 cases', async () => {
  const cases = shellCases(20_000, 84);
  const twin = ({ source, observer, sphere, cylinder }) =>
    sphere ? allReflections(source, observer, sphere) : allReflectionsOnCylinder(source, observer, cylinder);
  expect(misses(cases, await solveAll(cases), twin)).toEqual([]);
});

test('its roots lie on the hyperbola to 8 ε·condition, for p and q from 1e-7 to 1e4, and next to the astroid', async () => {
  const random = seeded(85);
  const any = () => random.pick([0, random.logarithmic(1e-7, 1e4), random.unit(), random.unit()]);
  const byAstroid = () => {
    const [turn, off] = [random.between(0, Math.PI / 2), 1 + random.pick([-1, 1]) * random.logarithmic(1e-4, 1e-2)];
    return [off * Math.cos(turn) ** 3, off * Math.sin(turn) ** 3];
  };
  const pairs = Array.from({ length: 10_000 }, (_, n) => (n % 4 ? [any(), any()] : byAstroid()).map(Math.fround));
  const body =
    'let found = alhazen_candidates(number(0), number(1)); let k = u32(number(2)); return vec4f(found[0][k], found[1][k], found[2][k], 0.0);';
  const results = await compute(
    session.page,
    specularWgsl,
    body,
    pairs.flatMap((pair) => [0, 1, 2, 3].map((k) => [...pair, k])),
  );
  const wrong = pairs.filter(([p, q], index) => {
    const found = results.slice(4 * index, 4 * index + 4).filter((result) => result[2] === 1);
    const count = Math.cbrt(p * p) + Math.cbrt(q * q) < 1 ? 4 : 2;
    const isClose = ([x, y]) =>
      Math.abs(x * y - q * y - p * x) <= 8 * EPSILON * (1 + p + q) && Math.abs(Math.hypot(x, y) - 1) < 8 * EPSILON;
    return found.length !== count || candidates(p, q).length !== count || !found.every(isClose);
  });
  expect(wrong).toEqual([]);
});

test('it is finite in the hard places, and finds what the library does', async () => {
  const [sphere, cylinder] = [
    { center: [0, 0, 0], radius: 1 },
    { point: [0, 0, 0], axis: [0, 0, 1], radius: 1 },
  ];
  const cases = [
    [[0, 0, 0], [0.5, 0, 0], 2, 2],
    [[0, 0, 0], [0, 0, 0], 2, 2],
    [[0, 0.3, 0], [0, 0.3, 0], 2, 2],
    [[-0.5, 0, 0], [0.5, 0, 0], 4, 4],
    [[0.6, 0.8, 0], [0.6, -0.8, 0], 2, 2],
    [{ direction: [0, 0, 1] }, [0.2, 0, 0], 1, 0],
    [{ direction: [1, 0, 0] }, { direction: [0, 1, 0] }, 2, 0],
    [[1e15, 0, 0], [-1e15, 1e15, 0], 2, 2],
  ];
  const results = await solveAll(
    cases.flatMap(([source, observer]) => [
      { source, observer, sphere },
      { source, observer, cylinder },
    ]),
  );
  expect(results.map((found) => found.length)).toEqual(cases.flatMap((item) => item.slice(2)));
});

test("the caustic's filter matches its twin", async () => {
  const random = seeded(86);
  const rows = Array.from({ length: 5000 }, () =>
    [
      random.pick([-1, -1, 1]),
      random.between(0.05, 1),
      random.pick([0, random.logarithmic(0.1, 10)]),
      random.logarithmic(0.1, 10),
      random.logarithmic(1e-4, 0.1),
      random.pick([0, 1]),
      random.unit(),
    ].map(Math.fround),
  );
  const body =
    'return vec4f(concentration(CircleReflection(number(0), number(1), vec2f(number(2), number(3))), number(4), number(5) > 0.0, number(6)));';
  const results = await compute(session.page, opticsWgsl, body, rows);
  const errors = rows.map(([face, cosIncidence, toSource, toReceiver, width, spherical, offAxis], row) => {
    const twin = concentration(
      { face, cosIncidence, inverseLegs: [toSource, toReceiver] },
      width,
      spherical > 0,
      offAxis,
    );
    return Math.abs(results[row][0] - twin) / (1 + twin);
  });
  expect(Math.max(...errors)).toBeLessThan(1e-3);
});
