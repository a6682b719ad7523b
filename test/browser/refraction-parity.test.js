// The published glass solver against its twin and the reference, and the caustic's filter against its twin.

import { expect, test } from 'vitest';
import { allRefractions } from '../../src/library/index.ts';
import { specularWgsl } from '../../src/library/wgsl.ts';
import { glassConcentration } from '../../src/optics/refracted-caustic.ts';
import { glassPath, glassPlane, glassRoots } from '../../src/optics/refraction.ts';
import { end } from '../../src/optics/solver.ts';
import { distance, normalize } from '../../src/optics/vector.ts';
import reference from '../fixtures/refractions.json';
import { blankPage, compute, opticsWgsl } from '../support/compute.js';
import { glassCases, UNIT_BALL } from '../support/glass.js';
import { useBrowser } from '../support/page.js';

const session = useBrowser(blankPage);
const MOST_PATHS = 5;

const homogeneous = (place) => (place.direction ? [...normalize(place.direction), 0] : [...place, 1]);
const endOf = (place, { center, radius }) =>
  place.direction ? { direction: normalize(place.direction), clearance: 1 } : end(place, center, radius);
const planeOf = ({ source, observer, sphere, ior }) => glassPlane(endOf(source, sphere), endOf(observer, sphere), ior);
const rowOf = ({ source, observer, sphere, ior, reflections }) => [
  ...homogeneous(source),
  ...homogeneous(observer),
  ...sphere.center,
  sphere.radius,
  ior,
  reflections,
];
const PATHS = `let paths = alhazen_all_refractions(vec4f(vector(0), number(3)), vec4f(vector(4), number(7)),
  vector(8), number(11), number(12), u32(number(13)));`;

/** For each case, the paths that the shader finds. */
async function solveAll(cases) {
  const rows = cases.flatMap((item) => Array.from({ length: MOST_PATHS }, (_, index) => [...rowOf(item), index]));
  const read = (result) =>
    compute(
      session.page,
      specularWgsl,
      `${PATHS} var path = alhazen_refraction(paths, u32(number(14))); return ${result};`,
      rows,
    );
  const entries = await read('vec4f(path.points[0], path.transmittance * path.divergence)');
  const exits = await read('vec4f(path.points[u32(number(13)) + 1u], f32(paths.count))');
  expect([...entries, ...exits].every((row) => row.every(Number.isFinite))).toBe(true);
  return cases.map((_, index) =>
    Array.from({ length: exits[MOST_PATHS * index][3] }, (_, n) => {
      const [entry, exit] = [entries[MOST_PATHS * index + n], exits[MOST_PATHS * index + n]];
      return { entry, exit, light: entry[3] };
    }),
  );
}

/** No goal is within `margin` radians of a fold, the axis or the rim, where paths come and go. */
function isClear(item, margin) {
  const { offAxis, lowest, grazing } = glassRoots(planeOf(item), item.reflections + 1);
  const goals = [offAxis, -offAxis, offAxis - 2 * Math.PI, -offAxis - 2 * Math.PI];
  return goals.every((goal) => [lowest, grazing, 0, -Math.PI].every((edge) => Math.abs(goal - edge) > margin));
}

function misses(cases, results, expectedOf) {
  return cases.filter((item, index) => {
    const isFound = ({ points, transmittance, divergence }) =>
      results[index].some(
        ({ entry, exit, light }) =>
          Math.max(distance(entry, points[0]), distance(exit, points.at(-1))) <= 1e-4 * item.sphere.radius &&
          Math.abs(light - transmittance * divergence) <= 2e-3 * light + 1e-7,
      );
    const expected = expectedOf(item);
    return results[index].length !== expected.length || !expected.every(isFound);
  });
}

test('it meets the reference', async () => {
  expect(misses(reference, await solveAll(reference), ({ paths }) => paths)).toEqual([]);
});

test('it matches its twin on 12,000 cases, away from folds', async () => {
  const cases = glassCases(12_000, 3).filter((item) => isClear(item, 1e-3));
  expect(cases.length).toBeGreaterThan(11_500);
  const twin = ({ source, observer, sphere, ...options }) => allRefractions(source, observer, sphere, options);
  expect(misses(cases, await solveAll(cases), twin)).toEqual([]);
});

test('hard places give finite points on the ball, and bad input gives no paths', async () => {
  const ends = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [2, 0, 0], [-1.5, 0, 0], [1e17, 1, 0], { direction: [-1, 0, 0] }];
  const cases = ends.flatMap((source) =>
    ends.flatMap((observer) =>
      [1, 1.000001, 1.5, 2, 1e4].flatMap((ior) =>
        [0, 1, 2].map((reflections) => ({ source, observer, sphere: UNIT_BALL, ior, reflections })),
      ),
    ),
  );
  const paths = (await solveAll(cases)).flat();
  expect(paths.length).toBeGreaterThan(400);
  for (const { entry, exit } of paths)
    for (const point of [entry, exit]) expect(distance(point, [0, 0, 0])).toBeCloseTo(1, 4);

  const good = { source: [-3, 0, 0], observer: [3, 0.2, 0], sphere: UNIT_BALL, ior: 1.5, reflections: 0 };
  const changes = [{}, { source: [0, 0, 0] }, { observer: [0.9, 0, 0] }, { ior: 0.5 }, { ior: 0 }];
  const found = await solveAll(changes.map((change) => ({ ...good, ...change })));
  expect(found.map(({ length }) => length)).toEqual([1, 0, 0, 0, 0]);
});

test('the mean over a footprint matches its twin, and no root takes many steps', async () => {
  const items = glassCases(6000, 4).flatMap((item, index) => {
    const plane = planeOf(item);
    const roots = glassRoots(plane, item.reflections + 1);
    const widths = [0.3 * 0.1 ** (index % 4), 0.002 * (index % 5)];
    return roots.slots.map((slot) => ({
      row: [...rowOf(item), slot, ...widths],
      light: isClear(item, 1e-3) && glassConcentration(plane, glassPath(plane, roots, slot), ...widths),
    }));
  });
  const body = `${PATHS} let path = alhazen_glass_path(paths.plane, paths.roots, u32(number(14)));
    return vec4f(glass_concentration(paths.plane, path, number(15), number(16)), f32(path.steps), 0.0, 0.0);`;
  const results = await compute(
    session.page,
    opticsWgsl,
    body,
    items.map(({ row }) => row),
  );
  expect(items.filter(({ light }) => light).length).toBeGreaterThan(4000);
  expect(items.filter(({ light }, n) => light && !(Math.abs(results[n][0] / light - 1) < 5e-3))).toEqual([]);
  const steps = results.map((result) => result[1]).sort((a, b) => a - b);
  expect(steps[Math.floor(0.99 * steps.length)]).toBeLessThanOrEqual(4);
});
