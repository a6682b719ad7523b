import { describe, expect, test } from 'vitest';
import {
  allReflections,
  specularPoint,
  specularPointOnEllipsoid,
  specularPointOnPlane,
  specularPoints,
} from '../../src/library/index.ts';
import { bothFinite } from '../../src/library/paper.ts';
import { specularPlace, specularPlaces, TITAN, WGS84 } from '../../src/library/planet.ts';
import { addScaled, degrees, distance, dot, radians, scale, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { axesAt, builtCase, earthCentred } from '../support/geodesy.js';
import { seeded } from '../support/random.js';
import { irradianceBySpread } from '../support/rays.js';

const TENTH_MM = 1e-4;

function expectCase(found, { point, place, incidence, observerRange, excessPath }, body) {
  expectNear(found.point, point, TENTH_MM);
  expectNear(earthCentred(found, body), point, TENTH_MM);
  expect(found.longitude).toSatisfy((longitude) => longitude > -180 && longitude <= 180);
  expect(Math.abs(found.height - place.height)).toBeLessThan(TENTH_MM);
  expect(Math.abs(found.incidence - incidence)).toBeLessThan(1e-6);
  expect(Math.abs(found.observerRange - observerRange)).toBeLessThan(TENTH_MM + 1e-15 * observerRange);
  expect(Math.abs(found.excessPath - excessPath)).toBeLessThan(TENTH_MM + 1e-14 * excessPath);
}

describe('cases built backwards from a point', () => {
  test.each([
    ['WGS84', WGS84, 6000],
    ['Titan', TITAN, 500],
    ['a body as flat as Saturn', { equatorialRadius: 6.0268e6, polarRadius: 5.4364e6 }, 1500],
    ['a body twice as wide as high', { equatorialRadius: 1e6, polarRadius: 5e5 }, 1500],
  ])('on %s come back to 0.1 mm', (_, body, count) => {
    const random = seeded(101);
    for (let trial = 0; trial < count; trial++) {
      const item = builtCase(random, body);
      const found = specularPlace(item.source, item.observer, { body, surfaceHeight: item.place.height });
      expectCase(found, item, body);
      expectWithin(1 / found.sourceRange, 1 / item.sourceRange, 1e-6);
    }
  });

  test('come back from places and looks, and with heights from a function', () => {
    const random = seeded(102);
    for (let trial = 0; trial < 500; trial++) {
      const observer = {
        latitude: random.pick([90, -90, random.between(-90, 90)]),
        longitude: random.between(0, 360),
        height: random.logarithmic(60, 1e6),
      };
      const look = { azimuth: random.between(0, 360), elevation: random.between(2, 90) };
      const { east, north, up } = axesAt(observer);
      const level = addScaled(scale(north, Math.cos(radians(look.azimuth))), east, Math.sin(radians(look.azimuth)));
      const direction = addScaled(
        scale(up, Math.sin(radians(look.elevation))),
        level,
        Math.cos(radians(look.elevation)),
      );
      const geoid = (latitude, longitude) =>
        50 * Math.sin(radians(3 * latitude)) * Math.cos(radians(latitude)) * Math.cos(radians(longitude));
      const found = specularPlace(look, observer, { surfaceHeight: geoid });
      expect(Math.abs(found.height - geoid(found.latitude, found.longitude))).toBeLessThan(1e-5);
      // The law of reflection, about the vertical of the place that was found.
      const vertical = axesAt(found).up;
      const ray = addScaled(scale(direction, -1), vertical, 2 * dot(direction, vertical));
      expectNear(addScaled(earthCentred(found), ray, found.observerRange), earthCentred(observer), TENTH_MM);
      if (Math.abs(observer.latitude) < 90)
        expectNear(specularPlace(look, earthCentred(observer), { surfaceHeight: geoid }).point, found.point, TENTH_MM);
    }
  });

  test('come back from a batch, in which bad rows are NaN', () => {
    const random = seeded(103);
    const items = Array.from({ length: 600 }, () => builtCase(random, WGS84)).filter(({ source }) => !source.direction);
    const [sources, observers] = ['source', 'observer'].map((key) =>
      Float64Array.from(items.flatMap((item) => item[key])),
    );
    const surfaceHeight = Float64Array.from(items, ({ place }) => place.height);
    [sources[0], surfaceHeight[1]] = [Number.NaN, -99999999];
    observers.set([0, 0, 0], 6);
    sources.set(scale(items[3].observer, -1), 9);
    const out = new Float64Array(4 * items.length);
    expect(specularPlaces(sources, observers, { surfaceHeight }, out)).toBe(out);
    expect([...out.subarray(0, 16)]).toEqual(Array(16).fill(Number.NaN));
    for (let row = 4; row < items.length; row++) {
      const [latitude, longitude, incidence, excessPath] = out.subarray(4 * row);
      expectNear(earthCentred({ latitude, longitude, height: surfaceHeight[row] }), items[row].point, TENTH_MM);
      expectNear([incidence, excessPath], [items[row].incidence, items[row].excessPath], TENTH_MM);
    }
  });
});

test('an antenna 15 m under the ellipsoid, over a sea 20 m under it, has 5 m of extra path', () => {
  const found = specularPlace(
    { azimuth: 180, elevation: 30 },
    { latitude: 36.95, longitude: -76.33, height: -15 },
    { surfaceHeight: -20 },
  );
  expectWithin([found.excessPath, found.observerRange, found.incidence], [5, 10, 60], 1e-5);
});

test('the horizon hides a source, an end on the surface is its own point, and divergence is the spread of rays', () => {
  const mast = { latitude: 10, longitude: 20, height: 100 };
  const dip = degrees(Math.acos(TITAN.polarRadius / (TITAN.polarRadius + 100)));
  const at = (elevation) => specularPlace({ azimuth: 70, elevation }, mast, { body: TITAN });
  expect([at(-dip - 1e-6), at(-dip + 1e-6)?.incidence > 89.999]).toEqual([null, true]);
  const afloat = specularPlace({ azimuth: 0, elevation: 40 }, mast, { surfaceHeight: 100 });
  expectNear([afloat.latitude, afloat.longitude, afloat.incidence], [10, 20, 50], 1e-9);
  expect([afloat.excessPath < 1e-6, afloat.divergence]).toEqual([true, 1]);

  const [source, observer] = [
    [9e6, 1e6, 2e6],
    [3e6, 1e6, -5e5],
  ];
  const { point, divergence, sourceRange, observerRange } = specularPlace(source, observer, { body: TITAN });
  const spread = irradianceBySpread(
    source,
    scale(subtract(point, source), 1 / distance(point, source)),
    [{ center: [0, 0, 0], radius: 2_575_000 }],
    observer,
    1e-6,
  );
  expectWithin(divergence, spread * (sourceRange + observerRange) ** 2, 1e-6);
});

describe('mistakes that people make', () => {
  const UNIT = { center: [0, 0, 0], radius: 1 };
  const EARTH = { center: [0, 0, 0], radius: 6_371_000 };
  const xyz = ([x, y, z]) => ({ x, y, z });
  const [gps, receiver] = [
    [15_600, 7540, 20_140],
    [5100, 900, 4550],
  ];
  const metres = (position) => scale(position, 1000);
  const place = { latitude: 10, longitude: 20, height: 30 };

  test('vectors as { x, y, z } are accepted everywhere', () => {
    const [a, b, zero] = [
      [2, 0, 1],
      [0, 2, 1],
      [0, 0, 0],
    ];
    for (const solve of [
      (v) => specularPoint(v(a), { direction: v(b) }, { center: v(zero), radius: 1 }),
      (v) => specularPointOnPlane(v(a), v(b), { point: v(zero), normal: v([0, 0, 1]) }),
      (v) => specularPointOnEllipsoid(v(a), v(b), { center: v(zero), radii: v([1, 1.2, 0.8]) }),
      (v) => allReflections(v(a), v(b), { center: v(zero), radius: 1 }),
      (v) => specularPoints(v(a), Float64Array.from(b), { center: v(zero), radius: 1 }),
      (v) => specularPlace(v(metres(gps)), v(metres(receiver))),
    ]) {
      expect(solve(xyz)).toBeTruthy();
      expect(solve(xyz)).toEqual(solve((vector) => vector));
    }
  });

  test('numbers as strings get the right answer from a batch and the paper', () => {
    expectNear(specularPoints(['2', '0', '0'], ['0', '2', '0'], UNIT), [Math.SQRT1_2, Math.SQRT1_2, 0], 1e-15);
    expect(bothFinite('0.3', '0.2', '0.7')).toBe(bothFinite(0.3, 0.2, 0.7));
  });

  test.each([
    [
      () => specularPoint(['2', 0, 0], [0, 2, 0], UNIT),
      'source has the string "2" for a number. Convert it with Number().',
    ],
    [() => specularPoint([2, 0, 0], [0, 2, 0], { ...UNIT, radius: '1' }), 'sphere.radius has the string "1"'],
    [
      () => specularPlace({ azimuth: 0, elevation: 30 }, { ...place, height: '30' }),
      'observer.height has the string "30"',
    ],
    [() => specularPlace(place, place, { surfaceHeight: '-20' }), 'surfaceHeight has the string "-20"'],
    [
      () => specularPoints([gps, gps, gps], receiver, UNIT),
      'Pass Float64Array.from(sources.flatMap((row) => [...row]))',
    ],
    [() => specularPlaces(metres(gps), [xyz(receiver)]), 'observers.flatMap(({ x, y, z }) => [x, y, z])'],
    [() => specularPoints({ direction: [1, 0, 0] }, receiver, UNIT), 'a batch takes no { direction }'],
    [() => specularPlace(gps, receiver), 'source is deep under the surface. Is it in kilometres?'],
    [() => specularPoint(metres(gps), receiver, EARTH), 'observer is inside the sphere. Is it in kilometres?'],
    [
      () => specularPointOnEllipsoid(gps, receiver, { ...EARTH, radii: [6378137, 6378137, 6356752] }),
      'Is it in kilometres?',
    ],
    [
      () => specularPoints([...gps, ...gps], metres(receiver), EARTH),
      'all of sources lie deep inside the body. Is it in kilometres?',
    ],
    [() => specularPlaces(metres(gps), receiver), 'all of observers lie deep inside the body'],
    [
      () => specularPlace(metres(gps), { ...place, latitude: -122.4, longitude: 37.8 }),
      'Are latitude and longitude swapped?',
    ],
    [() => specularPlace({ azimuth: 30, elevation: 180 }, place), 'Are azimuth and elevation swapped?'],
    [() => specularPlace(metres(gps), { lat: 1, lon: 2, height: 3 }), 'observer.latitude must be a finite number'],
    [
      () => specularPlace(metres(gps), { ...place, height: -15 }),
      'observer is 15 m under the surface, whose height is 0 m. Is surfaceHeight right?',
    ],
    [() => specularPlace(metres(gps), place, { surfaceHeight: () => undefined }), 'surfaceHeight('],
    [
      () => specularPlaces(metres(gps), [...metres(gps), ...metres(gps)], { surfaceHeight: new Float64Array(3) }),
      'has 3 numbers, but there are 2 rows',
    ],
    [() => specularPlaces(metres(gps), metres(gps), { surfaceHeight: null }), 'surfaceHeight'],
  ])('mistake %# gets an error that says what to do', (call, message) => {
    expect(call).toThrow(RangeError);
    expect(call).toThrow(message);
  });

  test('an antenna in f32 that is 4 m under the ground passes as on it', () => {
    const antenna = new Float32Array([6_378_133, 0, 0]);
    const earth = { center: [0, 0, 0], radii: [6_378_137, 6_378_137, 6_356_752] };
    expectNear(specularPointOnEllipsoid([2e7, 0, 0], antenna, earth).point, [6_378_137, 0, 0], 1e-6);
  });
});
