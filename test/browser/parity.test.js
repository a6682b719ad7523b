// The shipped WGSL against its twin, and against values that neither of them made.

import { describe, expect, test } from 'vitest';
import { specularWgsl } from '../../src/library/wgsl.ts';
import { solveChain } from '../../src/optics/chain.ts';
import { coneAdvance, coneReflect } from '../../src/optics/cone.ts';
import { resolvedShare, spotFalloff } from '../../src/optics/emission.ts';
import { glitterRadiance, slopeDensity } from '../../src/optics/glitter.ts';
import * as medium from '../../src/optics/medium.ts';
import * as paper from '../../src/optics/paper.ts';
import { divergence, fresnel, irradiance } from '../../src/optics/radiometry.ts';
import { end, reflect } from '../../src/optics/solver.ts';
import { elevation } from '../../src/optics/terrain.ts';
import { addScaled, distance, length, normalize, scale } from '../../src/optics/vector.ts';
import { FINE_BINS } from '../../src/render/world/bins.ts';
import reference from '../fixtures/spheres.json';
import { hardCases, misses } from '../support/cases.js';
import { benchShaders, blankPage, compute, opticsWgsl, wgslOf } from '../support/compute.js';
import { expectNear, expectWithin } from '../support/expect.js';
import { useBrowser } from '../support/page.js';
import { complexFresnel } from '../support/physics.js';
import { seeded } from '../support/random.js';
import { irradianceBySpread, shotPath } from '../support/rays.js';

const session = useBrowser(blankPage);
const EPSILON = 2 ** -23;
const cases = hardCases(100_000, 21);
const rowOf = ({ source, observer, center, radius }) => [...source, ...observer, ...center, radius];
const rowsOf = (count, make) => Array.from({ length: count }, () => make().map(Math.fround));
const worst = (values) => values.reduce((most, value) => Math.max(most, value), 0);

describe('the bisector form', () => {
  const body =
    'let r = alhazen_reflect(vector(0), vector(3), vector(6), number(9)); return vec4f(r.normal, f32(r.visible));';
  const run = (rows) => compute(session.page, specularWgsl, body, rows);
  const normals = async (items) =>
    (await run(items.map(rowOf))).map((result) => (result[3] ? result.slice(0, 3) : null));

  test('meets the 50-digit reference', async () => {
    expect(misses(reference, await normals(reference), EPSILON)).toEqual([]);
  });

  test('matches its twin, and bisection, on 100,000 hard cases', async () => {
    const results = await normals(cases);
    const byTwin = cases.map((item) => {
      const { normal, visible } = reflect(item.source, item.observer, item.center, item.radius);
      return { ...item, normal: visible ? normal : null };
    });
    expect(misses(byTwin, results, EPSILON)).toEqual([]);
    expect(misses(cases, results, EPSILON)).toEqual([]);
  });

  test('is finite for degenerate ends, and hides those inside or opposite', async () => {
    const ends = [
      [[0, 1, 0], [0, 1, 0], 1],
      [[0, 1, 0], [0, 4, 1], 1],
      [[0, 2, 0], [0, -2, 0], 0],
      [[0, 0, 0], [0, 2, 0], 0],
      [[0, 0, 0], [0, 0, 0], 0],
      [[0, 0.5, 0], [0, 2, 0], 0],
      [[1e15, 0, 0], [-1e15, 0, 0], 0],
    ];
    const results = await run(ends.map(([source, observer]) => [...source, ...observer, 0, 0, 0, 1]));
    expect(results.flat().every(Number.isFinite)).toBe(true);
    expect(results.map((result) => result[3])).toEqual(ends.map((item) => item[2]));
    for (const result of results.slice(0, 2)) expectNear(result.slice(0, 3), [0, 1, 0], 1e-6);
  });

  test('is published with no bindings, no trigonometry and only prefixed names', () => {
    const code = specularWgsl.replaceAll(/\/\/.*/g, '');
    expect(code).not.toMatch(/@binding|\b(a?sin|a?cos|a?tan2?|pow)\(/);
    const names = [...code.matchAll(/^(?:fn|const|struct) (\w+)/gm)].map((match) => match[1]);
    expect(names).toContain('alhazen_reflect');
    expect(names.filter((name) => !/^alhazen/i.test(name))).toEqual([]);
  });
});

describe("the paper's form", () => {
  const body = `let r = paper_solve(alhazen_end(vector(0), vector(6), number(9)), alhazen_end(vector(3), vector(6), number(9)));
    return vec4f(r.normal, f32(r.visible));`;

  test('matches its twin, bisection and the reference, to the half of the digits that a cosine keeps', async () => {
    const items = [...reference, ...cases];
    const results = await compute(session.page, opticsWgsl, body, items.map(rowOf));
    const errors = [];
    items.forEach((item, row) => {
      const twin = paper.solve(
        end(item.source, item.center, item.radius),
        end(item.observer, item.center, item.radius),
      );
      const decided = Math.abs(item.margin) > 16 * EPSILON * item.condition;
      if (decided && Boolean(results[row][3]) !== twin.visible) errors.push(Infinity);
      if (decided && item.normal)
        errors.push(Math.max(distance(results[row], twin.normal), distance(results[row], item.normal)));
    });
    expect(worst(errors)).toBeLessThan(16 * Math.sqrt(EPSILON));
    expect(errors.sort((a, b) => a - b)[errors.length >> 1]).toBeLessThan(16 * EPSILON);
  });

  test('has the same four cosines as its twin, both-finite and one-finite', async () => {
    const random = seeded(22);
    const rows = rowsOf(20_000, () => {
      const theta = random.between(-1.4, 1.4);
      return [Math.sin(theta), Math.cos(theta), random.between(0, 0.95), random.between(0, 0.95)];
    });
    for (const [call, twin] of [
      ['paper_both_finite_cosines(number(0), number(1), number(2), number(3))', paper.bothFiniteCosines],
      ['paper_one_finite_cosines(number(0), number(1), number(2))', paper.oneFiniteCosines],
    ]) {
      const results = await compute(session.page, opticsWgsl, `return ${call};`, rows);
      const errors = rows.flatMap((row, index) =>
        twin(...row).map((cosine, branch) => Math.abs(cosine - results[index][branch])),
      );
      expect(worst(errors)).toBeLessThan(16 * Math.sqrt(EPSILON));
    }
  });
});

describe('radiometry', () => {
  test('matches its twin on 100,000 cases', async () => {
    const random = seeded(23);
    const size = () => random.logarithmic(1e-4, 1e6);
    const rows = rowsOf(100_000, () => [
      size(),
      size(),
      size(),
      random.pick([random.unit(), random.logarithmic(1e-6, 1)]),
    ]);
    const body = `return vec4f(alhazen_divergence(number(0), number(3)), alhazen_irradiance(number(0), number(1), number(2), number(3), false),
      alhazen_irradiance(number(0), number(1), number(2), number(3), true), 0.0);`;
    const results = await compute(session.page, specularWgsl, body, rows);
    const errors = rows.flatMap((row, index) =>
      [divergence(row[0], row[3]), irradiance(...row, false), irradiance(...row, true)].map((value, k) =>
        Math.abs(results[index][k] / value - 1),
      ),
    );
    expect(worst(errors)).toBeLessThan(16 * EPSILON);
  });

  test("Fresnel's reflectance matches its twin, and the complex amplitudes, on 100,000 cases", async () => {
    const random = seeded(24);
    const index = () =>
      random.pick([
        [random.between(1.05, 4), 0],
        [random.between(0.1, 4), random.between(1, 5)],
      ]);
    const rows = rowsOf(100_000, () => [random.pick([random.unit(), 0, 1]), ...index()]);
    const results = await compute(
      session.page,
      specularWgsl,
      'return alhazen_fresnel(number(0), vec3f(number(1)), vec3f(number(2))).xxxx;',
      rows,
    );
    for (const expected of [fresnel, complexFresnel]) {
      expect(worst(rows.map((row, k) => Math.abs(results[k][0] - expected(...row))))).toBeLessThan(1e-5);
    }
  });
});

test.each([1, 2, 3])('paths of %d reflections match their twin, and the ray that made them', async (order) => {
  const random = seeded(25);
  const paths = Array.from({ length: 600 }, () =>
    shotPath(random, order, () => random.pick([0, random.logarithmic(0.05, 5)])),
  );
  const rows = paths.map(({ source, spheres }) => [
    ...source,
    ...spheres.flatMap(({ center, radius }) => [...center, radius]),
  ]);
  const body = `var chain: Chain;
    chain.source = vector(0);
    chain.count = ${order}u;
    for (var k = 0u; k < chain.count; k++) { chain.spheres[k] = vec4f(vector(3u + 4u * k), number(6u + 4u * k)); }
    let is_path = chain_search(&chain);
    let arriving = f32(is_path) * chain_finish(&chain, alhazen_end(vec3f(0.0), vector(3), number(6)).clearance, false);
    return vec4f(chain.points[0], arriving);`;
  const results = await compute(session.page, opticsWgsl, body, rows);
  paths.forEach(({ source, spheres, points, direction }, row) => {
    const twin = { source, distant: false, spheres, points: [], normals: [] };
    const arriving = solveChain(twin, 1 - spheres[0].radius / length(spheres[0].center), false);
    for (const expected of [twin.points[0], points[0]]) expectNear(results[row].slice(0, 3), expected, 1e-4);
    for (const expected of [arriving, irradianceBySpread([0, 0, 0], direction, spheres, source, 1e-9)]) {
      expectWithin(results[row][3], expected, 0.01);
    }
  });
});

/** Each of a twin's results is within `limit` of the shader's. */
async function expectParity(library, body, rows, twin, limit) {
  const results = await compute(session.page, library, body, rows);
  expect(
    worst(rows.flatMap((row, index) => twin(row).map((value, k) => Math.abs(results[index][k] - value)))),
  ).toBeLessThanOrEqual(limit);
}

test('spotlights and ray cones match their twin', async () => {
  const random = seeded(26);
  const body = `let cone = cone_reflect(cone_advance(RayCone(number(0), number(1)), number(2)), number(0));
    return vec4f(spot_falloff(number(0), number(1), number(2)), resolved_share(number(2)), cone.width, cone.spread);`;
  const twin = ([a, b, c]) => [
    spotFalloff(a, b, c),
    resolvedShare(c),
    ...Object.values(coneReflect(coneAdvance({ width: a, spread: b }, c), a)),
  ];
  await expectParity(
    opticsWgsl,
    body,
    rowsOf(5000, () => [random.unit(), random.unit(), random.between(0, 5)]),
    twin,
    1e-5,
  );
});

test('glitter matches its twin', async () => {
  const random = seeded(29);
  const rows = rowsOf(5000, () => [random.between(0.02, 1), random.between(0.02, 1), random.between(0.1, 0.6)]);
  const body = `let density = slope_density(0.1 * vector(0).xy, vec2f(number(2), 0.5 * number(2)));
    return vec4f(log(glitter_radiance(density, number(0), number(1), 0.9, number(2))));`;
  const twin = ([a, b, sigma]) => [
    Math.log(glitterRadiance(slopeDensity([0.1 * a, 0.1 * b], [sigma, 0.5 * sigma]), a, b, 0.9, sigma)),
  ];
  await expectParity(opticsWgsl, body, rows, twin, 1e-4);
});

test('haze matches its twin', async () => {
  const random = seeded(27);
  const rows = rowsOf(5000, () => {
    const round = random.pick([0, 1]);
    return [
      ...scale(random.direction(), random.between(2, 7)),
      ...normalize(addScaled(random.direction(), [0, 1, 0], 0.1)),
      2 * round,
      round,
      random.between(0, 9),
    ];
  });
  const body = `let crossing = medium_crossing(Medium(vec3f(0.0), number(6), vec3f(number(7), 1.0, number(7)), 3.0), vector(0), vector(3), 9.0);
    return vec4f(medium_column(crossing, number(8)), medium_density(crossing, number(8)), medium_phase(number(3), 0.8 * number(4)), medium_turn(abs(number(3)), 0.8 * number(4)));`;
  const twin = (row) => {
    const layer = { center: [0, 0, 0], radius: row[6], axes: [row[7], 1, row[7]], top: 3 };
    const crossing = medium.crossing(layer, row.slice(0, 3), row.slice(3, 6), 9);
    return [
      medium.column(crossing, row[8]),
      medium.density(crossing, row[8]),
      medium.phase(row[3], 0.8 * row[4]),
      medium.turn(Math.abs(row[3]), 0.8 * row[4]),
    ];
  };
  await expectParity(opticsWgsl, body, rows, twin, 1e-4);
});

test('terrain matches its twin', async () => {
  const body = 'return vec4f(terrain_elevation(vector(0), 6u, -9.0, 9.0));';
  await expectParity(opticsWgsl, body, rowsOf(5000, seeded(28).direction), (row) => [elevation(row)], 1e-4);
});

test('direction bins match their twin', async () => {
  const body = `return vec4f(f32(direction_bin(vector(0), ${FINE_BINS.side}u)));`;
  const rows = rowsOf(5000, seeded(28).direction);
  await expectParity(wgslOf('scene/culling'), body, rows, (row) => [FINE_BINS.of(...row)], 1e-4);
});

test("the benchmark's shaders compile against the renderer's", async () => {
  const messages = await session.page.evaluate(
    async (sources) => {
      const device = await (await navigator.gpu.requestAdapter()).requestDevice();
      const reports = await Promise.all(
        sources.map((code) => device.createShaderModule({ code }).getCompilationInfo()),
      );
      return reports.flatMap((report) => report.messages.map(({ message }) => message));
    },
    benchShaders.map(({ code }) => code),
  );
  expect(messages).toEqual([]);
});
