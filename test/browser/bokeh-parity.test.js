// The bokeh's mathematics: the shader against its twin, and the twin against geometry.

import { expect, test } from 'vitest';
import { aperturePoint, bokehDensity, halfAxes, inverted, leastHalfAxis, widened } from '../../src/optics/bokeh.ts';
import { blankPage, compute, opticsWgsl } from '../support/compute.js';
import { expectEachNear, expectWithin } from '../support/expect.js';
import { isInAperture } from '../support/lens.js';
import { useBrowser } from '../support/page.js';
import { seeded } from '../support/random.js';
import { mean } from '../support/statistics.js';

const session = useBrowser(blankPage);
const BLADES = [0, 3, 4, 5, 7, 12];
const times = ([[a, c], [b, d]], [x, y]) => [a * x + b * y, c * x + d * y];
const turned = (angle) => [
  [Math.cos(angle), Math.sin(angle)],
  [-Math.sin(angle), Math.cos(angle)],
];

/** A turn, a stretch by known half axes, and another turn. */
function randomMap(random, least) {
  const major = random.logarithmic(least, 30);
  const minor = random.pick([1, -1]) * random.logarithmic(least, major);
  const [before, after] = [0, 1].map(() => turned(random.between(0, 7)));
  return { major, minor, map: before.map(([x, y]) => times(after, [major * x, minor * y])) };
}

test('the shader matches its twin', async () => {
  const random = seeded(37);
  const cases = Array.from({ length: 20_000 }, () => {
    const [{ map }, blades] = [randomMap(random, 0.01), random.pick(BLADES)];
    const [area, turn] = [random.between(0, 1.4), random.unit()].map(Math.fround);
    return { map: map.map((column) => column.map(Math.fround)), blades, area, turn };
  });
  const body = `let map = widened(mat2x2f(number(0), number(1), number(2), number(3)), 2.0);
    let point = aperture_point(number(5), number(6), number(4));
    return vec4f(point, half_axes(map).y, bokeh_density(inverted(map), map * point, 1.0, number(4)) * abs(determinant(map)));`;
  const rows = cases.map(({ map, blades, area, turn }) => [...map.flat(), blades, area, turn]);
  const results = await compute(session.page, opticsWgsl, body, rows);
  for (const [index, { map, blades, area, turn }] of cases.entries()) {
    const [wide, point] = [widened(map, 2), aperturePoint(area, turn, blades)];
    const [major, minor] = halfAxes(wide);
    const density = bokehDensity(inverted(wide), times(wide, point), 1, blades);
    // WGSL's sine and cosine may be off by 2^-11, and an edge is a 30th of the radius wide.
    expectEachNear(results[index].slice(0, 3), [...point, minor], 2e-3);
    expectEachNear(results[index][3], density * Math.abs(major * minor), 0.02);
  }
});

test('a map’s half axes are those that it was made with, and widening changes only those that are short', () => {
  const random = seeded(1);
  for (let trial = 0; trial < 500; trial++) {
    const { map, major, minor } = randomMap(random, 0.01);
    expectEachNear(halfAxes(map), [major, minor], 1e-9);
    expectEachNear(
      halfAxes(widened(map, 1)),
      [Math.max(major, 1), Math.sign(minor) * Math.max(Math.abs(minor), 1)],
      1e-7,
    );
    expectEachNear(widened(map, 1e-3).flat(), map.flat(), 1e-7);
  }
});

test.each(BLADES)(
  'with %d blades, the points fill the aperture evenly, and the pixels of a bokeh sum to 1',
  (blades) => {
    const random = seeded(blades);
    const points = Array.from({ length: 20_000 }, (_, n) =>
      aperturePoint((n + 0.5) / 20_000, (0.618034 * n) % 1, blades),
    );
    const grid = Array.from({ length: 250_000 }, (_, n) =>
      [n % 500, Math.floor(n / 500)].map((k) => (k + 0.5) / 250 - 1),
    );
    const isInPart = ([x, y]) => Number(x > 0.1 && y < 0.2);
    expect(points.every((point) => isInAperture(point, blades))).toBe(true);
    expectEachNear(
      mean(points.map(isInPart)),
      mean(grid.filter((point) => isInAperture(point, blades)).map(isInPart)),
      3e-3,
    );

    for (let trial = 0; trial < 40; trial++) {
      // Under two pixels, part of a glint is drawn as a point.
      const { map } = randomMap(random, Math.max(2, leastHalfAxis(blades)));
      const [toLens, dx, dy] = [inverted(map), random.unit(), random.unit()];
      let sum = 0;
      for (let n = 0; n < 100 * 100; n++)
        sum += bokehDensity(toLens, [(n % 100) - 50 + dx, Math.floor(n / 100) - 50 + dy], 1, blades);
      expectWithin(sum, 1, 0.03);
    }
  },
);
