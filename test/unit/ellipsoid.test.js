import { describe, expect, test } from 'vitest';
import { specularPoint, specularPointOnEllipsoid, specularPointOnPlane } from '../../src/library/index.ts';
import {
  add,
  addScaled,
  cross,
  divide,
  dot,
  length,
  multiply,
  normalize,
  perpendicular,
  scale,
  subtract,
} from '../../src/optics/vector.ts';
import reference from '../fixtures/ellipsoids.json';
import { expectNear, expectWithin } from '../support/expect.js';
import { seeded } from '../support/random.js';
import { mirrored } from '../support/rays.js';

const normalAt = (offset, radii) => normalize(divide(divide(offset, radii), radii));

/** The point is chosen first, and both ends go on mirrored rays. */
function constructed(random, incidence, range) {
  const radii = [1, random.logarithmic(1, 10), random.pick([1, 10])].sort(() => random.unit() - 0.5);
  const center = scale(random.direction(), 3);
  const offset = multiply(random.direction(), radii);
  const normal = normalAt(offset, radii);
  const toSource = random.tilted(normal, incidence);
  const point = add(center, offset);
  const along = (direction) => addScaled(point, direction, range());
  const observer = along(mirrored(scale(toSource, -1), normal));
  return { source: along(toSource), observer, toSource, center, radii, point, normal };
}

describe('ellipsoid', () => {
  test('meets the reference, which is 0.6 mm on WGS84', () => {
    for (const { source, observer, point, ...body } of reference) {
      expectNear(specularPointOnEllipsoid(source, observer, body).point, point, 1e-10 * Math.max(...body.radii));
    }
  });

  test.each([
    ['any incidence', (random) => random.between(0, 1.55), [1e-2, 1e3]],
    ['grazing incidence', (random) => Math.PI / 2 - random.logarithmic(1e-6, 1e-1), [1e-1, 1e3]],
    ['ends close to the surface', (random) => random.between(0, 1.55), [1e-8, 1e-1]],
    ['ends near and far', (random) => Math.PI / 2 - random.logarithmic(1e-3, 1.5), [1e-4, 1e9]],
  ])('converges for axis ratios up to 10, with %s', (_, incidence, [nearest, farthest]) => {
    const random = seeded(5);
    for (let trial = 0; trial < 1500; trial++) {
      const item = constructed(random, incidence(random), () => random.logarithmic(nearest, farthest));
      const source = trial % 4 === 0 ? { direction: item.toSource } : item.source;
      expectNear(
        specularPointOnEllipsoid(source, item.observer, item).point,
        item.point,
        1e-10 * Math.max(...item.radii),
      );
    }
  });

  test('is hidden exactly when the line of sight passes through the body', () => {
    const random = seeded(6);
    for (let trial = 0; trial < 500; trial++) {
      const { point, normal, toSource, ...body } = constructed(random, Math.PI / 2, () => 1);
      for (const height of [1e-9, -1e-9]) {
        const [source, observer] = [7, -20].map((t) => addScaled(addScaled(point, normal, height), toSource, t));
        expect(specularPointOnEllipsoid(source, observer, body) === null).toBe(height < 0);
      }
    }
  });

  test('divergence is the spread of neighbouring rays', () => {
    const random = seeded(7);
    for (let trial = 0; trial < 100; trial++) {
      const item = constructed(random, random.between(0, 1.3), () => random.between(1, 9));
      const { source, observer, center, radii, point } = item;
      const heading = normalize(subtract(observer, point));
      const landing = (tilt, amount) => {
        const direction = normalize(addScaled(scale(item.toSource, -1), tilt, amount));
        const [o, d] = [divide(subtract(source, center), radii), divide(direction, radii)];
        const t = (-dot(o, d) - Math.sqrt(dot(o, d) ** 2 - dot(d, d) * (dot(o, o) - 1))) / dot(d, d);
        const hit = addScaled(source, direction, t);
        const out = mirrored(direction, normalAt(subtract(hit, center), radii));
        return addScaled(hit, out, dot(subtract(observer, hit), heading) / dot(out, heading));
      };
      const x = perpendicular(item.toSource);
      const [u, v] = [x, cross(item.toSource, x)].map((tilt) => subtract(landing(tilt, 1e-6), landing(tilt, -1e-6)));
      const { divergence, pathLength } = specularPointOnEllipsoid(source, observer, item);
      expectWithin(divergence / pathLength ** 2, 4e-12 / length(cross(u, v)), 1e-5);
    }
  });

  test('with equal radii it is the sphere', () => {
    const ends = [[4, 5, -1], { direction: [1, 0, 2] }];
    const expected = specularPoint(...ends, { center: [1, 1, 1], radius: 2 });
    const actual = specularPointOnEllipsoid(...ends, { center: [1, 1, 1], radii: [2, 2, 2] });
    for (const key of ['point', 'normal', 'incidence', 'divergence']) expectWithin(actual[key], expected[key], 1e-13);
  });

  const body = { center: [0, 0, 0], radii: [3, 1, 2] };

  test('two distant ends reflect where the normal bisects them', () => {
    const { normal } = specularPointOnEllipsoid({ direction: [1, 0, 0] }, { direction: [0, 1, 0] }, body);
    expectNear(normal, [Math.SQRT1_2, Math.SQRT1_2, 0], 1e-14);
  });

  test('an end on the surface is its own specular point', () => {
    const touching = multiply(normalize([1, 2, 3]), body.radii);
    expectNear(specularPointOnEllipsoid([1, 9, 9], touching, body).point, touching, 1e-14);
  });

  test('bad arguments are named', () => {
    expect(() => specularPointOnEllipsoid([2, 0, 0], [0, 5, 0], body)).toThrow(/^source is inside the ellipsoid/);
    const flat = { ...body, radii: [1, 0, 1] };
    expect(() => specularPointOnEllipsoid([0, 5, 0], [0, 5, 0], flat)).toThrow(/^ellipsoid.radii\[1\] must be/);
  });
});

describe('plane', () => {
  const floor = { point: [5, 0, 5], normal: [0, 3, 0] };

  test('finds a point that was chosen first', () => {
    const random = seeded(8);
    for (let trial = 0; trial < 500; trial++) {
      const [normal, point, incidence] = [random.direction(), scale(random.direction(), 5), random.between(0, 1.5)];
      const toSource = random.tilted(normal, incidence);
      const source = addScaled(point, toSource, 3);
      const observer = addScaled(point, mirrored(scale(toSource, -1), normal), 0.5);
      const plane = { point: addScaled(point, perpendicular(normal), 4), normal };
      const finite = specularPointOnPlane(source, observer, plane);
      expectNear(finite.point, point, 1e-12);
      expectWithin([finite.incidence, finite.pathLength, finite.divergence], [incidence, 3.5, 1], 1e-9);
      expectNear(specularPointOnPlane({ direction: toSource }, observer, plane).point, point, 1e-12);
      expectNear(specularPointOnPlane(observer, { direction: toSource }, plane).point, point, 1e-12);
    }
  });

  test('equal heights, where the printed formula divides by zero, give the midpoint', () => {
    expect(specularPointOnPlane([0, 2, 0], [4, 2, 0], floor).point).toEqual([2, 0, 0]);
  });

  test('an end on the plane is its own specular point', () => {
    expect(specularPointOnPlane([1, 0, 0], [4, 2, 0], floor).point).toEqual([1, 0, 0]);
    expect(specularPointOnPlane([1, 0, 0], [1, 0, 0], floor).pathLength).toBe(0);
  });

  test('a set Sun, or two distant ends, give null', () => {
    expect(specularPointOnPlane({ direction: [1, -0.1, 0] }, [0, 1, 0], floor)).toBeNull();
    expect(specularPointOnPlane({ direction: [1, 1, 0] }, { direction: [0, 1, 0] }, floor)).toBeNull();
  });

  test('bad arguments are named', () => {
    expect(() => specularPointOnPlane([0, 1, 0], [0, -1, 0], floor)).toThrow(/^observer is behind the plane/);
    expect(() => specularPointOnPlane([0, 1, 0], [0, 1, 0], { ...floor, normal: [0, 0, 0] })).toThrow(/^plane.normal/);
  });
});
