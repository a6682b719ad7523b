import { describe, expect, test } from 'vitest';
import { solveChain } from '../../src/optics/chain.ts';
import { column, crossing, phase, turn } from '../../src/optics/medium.ts';
import { fresnel, irradiance } from '../../src/optics/radiometry.ts';
import { addScaled, distance, length, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { complexFresnel, hazeDensity } from '../support/physics.js';
import { seeded } from '../support/random.js';
import { bounce, irradianceBySpread, shotPath } from '../support/rays.js';

function solved(spheres, source, distant = false) {
  const chain = { source, distant, spheres, points: [], normals: [] };
  const arriving = solveChain(chain, 1 - spheres[0].radius / length(spheres[0].center), false);
  return { arriving, points: chain.points };
}

describe('radiometry', () => {
  test('irradiance is the spread of neighbouring rays, for near and distant sources', () => {
    const random = seeded(9);
    for (let trial = 0; trial < 300; trial++) {
      const { spheres, source, points, direction, leaving } = shotPath(random, 1);
      const cosine = bounce([0, 0, 0], direction, spheres).cosines[0];
      const [s, r, radius] = [distance(source, points[0]), length(points[0]), spheres[0].radius];
      const bySpread = (end) => irradianceBySpread([0, 0, 0], direction, spheres, end);
      expectWithin(irradiance(s, r, radius, cosine, false), bySpread(source), 1e-4);
      expectWithin(irradiance(0, r, radius, cosine, true), 1e14 * bySpread(addScaled(source, leaving, 1e7)), 1e-4);
    }
  });

  test("fresnel agrees with Fresnel's complex amplitudes", () => {
    const random = seeded(10);
    for (let trial = 0; trial < 1000; trial++) {
      const [eta, kappa] = trial % 2 ? [random.between(1.01, 3), 0] : [random.between(0.1, 4), random.between(0.5, 5)];
      const cosine = random.unit();
      expectWithin(fresnel(cosine, eta, kappa), complexFresnel(cosine, eta, kappa), 1e-9);
    }
    expectWithin(fresnel(1, 1.29, 0), (0.29 / 2.29) ** 2, 1e-12);
  });
});

describe('paths by way of several spheres', () => {
  const gaps = {
    apart: (random) => random.logarithmic(0.05, 5),
    touching: () => 0,
    overlapping: (random) => -random.unit(),
  };

  test.each([2, 3].flatMap((order) => Object.keys(gaps).map((gap) => [order, gap])))(
    'every path of %d reflections that a ray takes between %s spheres is found',
    (order, gap) => {
      const random = seeded(11);
      for (let trial = 0; trial < 300; trial++) {
        const path = shotPath(random, order, () => gaps[gap](random));
        const { arriving, points } = solved(path.spheres, path.source);
        path.points.forEach((point, k) => void expectNear(points[k], point, 1e-9));
        expectWithin(arriving, irradianceBySpread([0, 0, 0], path.direction, path.spheres, path.source, 1e-9), 1e-3);
        expectNear(solved(path.spheres, path.leaving, true).points[0], path.points[0], 1e-9);
      }
    },
  );

  test('no path is reported that a ray does not take', () => {
    const random = seeded(12);
    let found = 0;
    for (let trial = 0; trial < 1500; trial++) {
      const first = { center: [0, 0, -6], radius: 1 };
      const second = {
        center: addScaled(first.center, random.direction(), random.pick([0, 0.7, 1.5, 2, 3])),
        radius: 1,
      };
      const source = addScaled(first.center, random.direction(), 8);
      const { arriving, points } = solved([first, second], source);
      expect(arriving).toBeGreaterThanOrEqual(0);
      if (arriving === 0) continue;
      found++;
      const ray = bounce([0, 0, 0], normalize(points[0]), [first, second]);
      expectNear(ray.direction, normalize(subtract(source, ray.origin)), 1e-5);
    }
    expect(found).toBeGreaterThan(300);
  });

  test('the point under a camera 10 m above Titan is placed to a micrometre', () => {
    const titan = { center: [0, -2575.01, 0], radius: 2575 };
    const ray = bounce([0, 0, 0], normalize([1, -0.5, 0]), [titan]);
    expectNear(solved([titan], ray.direction, true).points[0], ray.points[0], 1e-9);
  });
});

describe('haze', () => {
  test.each([
    ['a plane', { center: [0, 1, 0], radius: 0, axes: [0, 1, 0], top: 3 }],
    ['a sphere', { center: [1, 0, 0], radius: 2, axes: [1, 1, 1], top: 3 }],
  ])('the column over %s is the integral of its density', (_, medium) => {
    const random = seeded(13);
    for (let trial = 0; trial < 100; trial++) {
      const origin = addScaled(medium.center, random.direction(), random.between(2, 7));
      const direction = trial === 0 ? [1, 0, 0] : random.direction();
      const range = Math.min(random.between(0, 12), bounce(origin, direction, [medium]) ? 0 : 12);
      let sum = 0;
      for (let step = 0.5; step < 2000; step++) {
        sum += hazeDensity(medium, addScaled(origin, scale(direction, range), step / 2000));
      }
      expect(column(crossing(medium, origin, direction, range), range)).toBeCloseTo((sum * range) / 2000, 5);
    }
  });

  test.each([-0.5, 0, 0.8])('the phase function for g = %d integrates to 1, with mean cosine g', (g) => {
    let [total, mean] = [0, 0];
    for (let cosine = -1 + 1e-5; cosine < 1; cosine += 2e-5) {
      total += phase(cosine, g) * 4e-5 * Math.PI;
      mean += cosine * phase(cosine, g) * 4e-5 * Math.PI;
    }
    expect(total).toBeCloseTo(1, 5);
    expect(mean).toBeCloseTo(g, 5);
  });
});

test.each([-0.9, 0, 1e-9, 0.3, 0.95])('turns are drawn as the phase function has them, with anisotropy %d', (g) => {
  for (const u of [0.1, 0.5, 0.93]) {
    const [end, steps] = [turn(u, g), 200_000];
    let share = 0;
    for (let step = 0.5; step < steps; step++) share += phase(-1 + ((end + 1) * step) / steps, g);
    expect((share * 2 * Math.PI * (end + 1)) / steps).toBeCloseTo(u, 5);
  }
});
