// The lobes that stand for an environment in three.js. test/slow/three-environment.test.js draws their light.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, normalize } from '../../src/optics/vector.ts';
import { fitLobes } from '../../src/three/lobes.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { total } from '../support/statistics.js';
import { directionAt, EVEN_SKY, radianceOf, SUNNY } from '../support/three/skies.js';

/** As the GPU sums them, with so many samples along a cell's side. */
function cellsOf(sky, side = 4) {
  const [cells, radiance, width, height] = [new Float32Array(8 * 48 * 24), radianceOf(sky), 48 * side, 24 * side];
  for (let n = 0; n < width * height; n++) {
    const [x, y] = [n % width, Math.floor(n / width)];
    const direction = directionAt((x + 0.5) / width, (y + 0.5) / height);
    const solidAngle = (Math.hypot(direction[0], direction[2]) * 2 * Math.PI ** 2) / (width * height);
    const light = radiance(direction);
    [...light, 1, ...direction.map((value) => value * total(light))].forEach((value, k) => {
      cells[8 * (48 * Math.floor(y / side) + Math.floor(x / side)) + k] += value * solidAngle;
    });
  }
  return cells;
}

test('an even sky is one even lobe, and a black one is none', () => {
  const lobes = fitLobes(cellsOf(EVEN_SKY));
  expect(lobes).toHaveLength(1);
  expectWithin(
    lobes[0].irradiance.toArray(),
    EVEN_SKY.even.map((radiance) => 4 * Math.PI * radiance),
    1e-3,
  );
  expect(fitLobes(cellsOf({}))).toEqual([]);
});

test('a sun is a narrow lobe of its own, also where the last fit had it elsewhere', () => {
  const before = fitLobes(cellsOf({ ...SUNNY, panes: [{ ...SUNNY.panes[0], direction: [1, 1, -2] }] }, 20));
  const [sun] = fitLobes(cellsOf(SUNNY, 20), before).sort((a, b) => a.width - b.width);
  expect(sun.width).toBeLessThan(0.01);
  expectNear(sun.direction.toArray(), normalize(SUNNY.panes[0].direction), 0.004);
});

test('the lobes of any sky keep its light in each channel, and its net direction', () => {
  const number = (min, max) => fc.double({ min, max, noNaN: true });
  const triple = (min, max) => fc.tuple(number(min, max), number(min, max), number(min, max));
  const pane = fc.record({
    direction: triple(-1, 1).filter(([x, , z]) => Math.hypot(x, z) > 0.1),
    size: fc.tuple(number(0.1, 2), number(0.1, 2)),
    radiance: triple(0, 1000),
  });
  const property = fc.property(
    fc.record({ even: triple(0.01, 1), panes: fc.array(pane, { maxLength: 12 }) }),
    (sky) => {
      const cells = cellsOf(sky);
      const lobes = fitLobes(cells);
      const sums = [0, 1, 2, 4, 5, 6].map((k) => total(cells.filter((_, at) => at % 8 === k)));
      expect(lobes.length).toBeLessThanOrEqual(8);
      expectWithin(
        ['r', 'g', 'b'].map((channel) => total(lobes.map(({ irradiance }) => irradiance[channel]))),
        sums.slice(0, 3),
        1e-4,
      );
      for (const axis of [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]) {
        const along = lobes.map(
          ({ irradiance, width, direction }) =>
            total([...irradiance]) * Math.exp(-(width ** 2)) * dot([...direction], axis),
        );
        expect(Math.abs(total(along) - dot(sums.slice(3), axis))).toBeLessThan(1e-3 * total(sums.slice(0, 3)));
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});
