// The Fresnel zone, Doppler and refraction of `alhazen/planet`, each against its definition.

import { describe, expect, test } from 'vitest';
import { egm96 } from '../../src/library/geoid.ts';
import { specularPlace, TITAN, WGS84 } from '../../src/library/planet.ts';
import { addScaled, degrees, distance, dot, normalize, radians, scale, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { axesAt, builtCase, earthCentred, lengthening, travel } from '../support/geodesy.js';
import { seeded } from '../support/random.js';

const L1 = 0.190294;
const MAST = { latitude: 45, longitude: 10, height: 2 };

describe('the first Fresnel zone', () => {
  test.each([
    ['WGS84', WGS84, 1500, 30, 0.002],
    ['Titan', TITAN, 300, 30, 1e-4],
    ['a body as flat as Saturn', { equatorialRadius: 6.0268e6, polarRadius: 5.4364e6 }, 300, 1, 0.002],
  ])('on %s, the path by each end of both axes is half a wavelength longer', (_, body, count, longest, share) => {
    const random = seeded(121);
    for (let trial = 0; trial < count; trial++) {
      const { source, observer, point, place } = builtCase(random, body);
      const wavelength = random.pick([L1, random.logarithmic(0.003, longest)]);
      const zone = specularPlace(source, observer, { body, surfaceHeight: place.height, wavelength }).fresnelZone;
      const longer = [0, 90, 180, 270].map((turn) => {
        const range = turn % 180 ? zone.semiMinor : zone.semiMajor;
        const end = travel({ ...zone.center, height: place.height }, zone.azimuth + turn, range, body);
        return lengthening(source, point, end) + lengthening(observer, point, end);
      });
      expectWithin(longer, Array(4).fill(wavelength / 2), share, `trial ${trial}`);
      expect(zone.azimuth).toSatisfy((azimuth) => azimuth >= 0 && azimuth < 360);
    }
  });

  test('from a low mast it is that of flat ground, and lies beyond the specular point', () => {
    // With d = λ / (2 sin e): across = √(2dh + d²), along = across / sin e, and the centre is at (h + d) / tan e.
    const { fresnelZone: zone } = specularPlace({ azimuth: 250, elevation: 5 }, MAST, { wavelength: L1 });
    expectWithin([zone.semiMinor, zone.semiMajor, zone.azimuth], [2.358, 27.051, 250], 5e-4);
    expectNear(earthCentred({ ...zone.center, height: 0 }), travel({ ...MAST, height: 0 }, 250, 35.338), 0.02);
  });

  test('from an antenna on the surface, and straight down, it is still that of flat ground', () => {
    for (const [height, elevation] of [
      [0, 30],
      [0, 90],
      [2, 90],
    ]) {
      const zone = specularPlace({ azimuth: 0, elevation }, { ...MAST, height }, { wavelength: L1 }).fresnelZone;
      const d = L1 / (2 * Math.sin(radians(elevation)));
      const across = Math.sqrt(2 * d * height + d * d);
      expectWithin([zone.semiMinor, zone.semiMajor], [across, across / Math.sin(radians(elevation))], 1e-5);
    }
  });

  test('for infrared light from afar it is that of a small patch on a sphere', () => {
    const sun = { latitude: 16.64, longitude: -185, height: 1.46e12 };
    const found = specularPlace(sun, { latitude: 32, longitude: -12, height: 2e8 }, { body: TITAN, wavelength: 5e-6 });
    const [l, cos] = [1 / (1 / found.sourceRange + 1 / found.observerRange), Math.cos(radians(found.incidence))];
    const [J1, J2] = [1 + (2 * l) / (TITAN.polarRadius * cos), 1 + (2 * l * cos) / TITAN.polarRadius];
    const { semiMajor, semiMinor } = found.fresnelZone;
    expectWithin([semiMajor, semiMinor], [Math.sqrt((5e-6 * l) / J1) / cos, Math.sqrt((5e-6 * l) / J2)], 1e-5);
  });
});

describe('Doppler', () => {
  /** The rate at which the path shortens, in wavelengths, by a central difference of fourth order. */
  function byDifference(pathAt, step) {
    return (8 * (pathAt(-step) - pathAt(step)) - (pathAt(-2 * step) - pathAt(2 * step))) / (12 * step * L1);
  }

  test('is the rate of change of the path, to 0.001 Hz', () => {
    const random = seeded(122);
    for (let trial = 0; trial < 500; trial++) {
      const height = random.pick([random.logarithmic(20, 1e4), random.between(3e5, 8e5)]);
      const place = { latitude: random.between(-90, 90), longitude: random.between(-180, 180), height };
      const observer = earthCentred(place);
      const source = addScaled(observer, random.tilted(axesAt(place).up, radians(random.between(0, 85))), 2.2e7);
      const sourceVelocity = scale(random.direction(), 3000);
      const observerVelocity = scale(random.direction(), height > 1e5 ? 7600 : 20);
      const pathAt = (time) => {
        const [from, to] = [addScaled(source, sourceVelocity, time), addScaled(observer, observerVelocity, time)];
        const { point } = specularPlace(from, to);
        return distance(from, point) + distance(point, to);
      };
      const { doppler } = specularPlace(source, observer, { wavelength: L1, sourceVelocity, observerVelocity });
      expect(Math.abs(doppler - byDifference(pathAt, 0.01))).toBeLessThan(1e-3);
    }
  });

  test('needs a wavelength and a velocity, and takes the other velocity as zero', () => {
    const look = { azimuth: 0, elevation: 30 };
    const observerVelocity = scale(axesAt(MAST).up, -1);
    // Sinking at 1 m/s shortens the path by sin 30° m/s.
    expectWithin(specularPlace(look, MAST, { wavelength: L1, observerVelocity }).doppler, 0.5 / L1, 1e-5);
    expect(specularPlace(look, MAST, { wavelength: L1 })).not.toHaveProperty('doppler');
    expect(specularPlace(look, MAST, { observerVelocity })).toStrictEqual(specularPlace(look, MAST));
  });

  test("a source's motion across the line of sight gives none, though the air bends its ray", () => {
    const { east, up } = axesAt(MAST);
    const toSource = normalize(addScaled(east, up, 0.05));
    const source = addScaled(earthCentred(MAST), toSource, 2.5e7);
    const sourceVelocity = scale(normalize(addScaled(up, east, -0.05)), 3000);
    const { doppler } = specularPlace(source, MAST, { wavelength: L1, sourceVelocity, refractivity: 320 });
    expect(Math.abs(doppler)).toBeLessThan(0.01);
  });
});

describe('refraction', () => {
  /** At which the source appears, read off the ray that arrives at the point. */
  function apparentElevation({ point, ...place }, observer) {
    const [vertical, out] = [axesAt(place).up, normalize(subtract(earthCentred(observer), point))];
    const back = addScaled(scale(out, -1), vertical, 2 * dot(out, vertical));
    return degrees(Math.asin(dot(back, axesAt(observer).up)));
  }

  test.each([
    [2, 0.3207],
    [5, 0.1818],
    [10, 0.0995],
    [89.99, 0],
  ])("raises a source at %d° by Ulich's %d°, however it is given", (elevation, bending) => {
    const { east, up } = axesAt(MAST);
    const direction = addScaled(scale(east, Math.cos(radians(elevation))), up, Math.sin(radians(elevation)));
    for (const source of [{ azimuth: 90, elevation }, { direction }, addScaled(earthCentred(MAST), direction, 2.5e7)]) {
      const found = specularPlace(source, MAST, { refractivity: 320 });
      expect(Math.abs(apparentElevation(found, MAST) - elevation - bending)).toBeLessThan(6e-5);
      expectWithin(found.excessPath, 2 * MAST.height * Math.sin(radians(elevation + bending)), 3e-4);
    }
  });

  test('lifts a source over the horizon, and never lowers one', () => {
    const peak = { ...MAST, height: 4000 };
    const seen = (elevation, refractivity) => specularPlace({ azimuth: 0, elevation }, peak, { refractivity });
    // From 4 km the horizon dips by 2.03°.
    expect(seen(-2.2, undefined)).toBeNull();
    const raised = [-2.2, -1, 0].map((elevation) => apparentElevation(seen(elevation, 320), peak) - elevation);
    expectWithin(raised, [0.4574, 0.4574, 0.4574], 1e-3);
    expect(seen(-3, 320)).toBeNull();
    expectNear(seen(5, 0).point, seen(5, undefined).point, 1e-6);
  });

  test('counts the 5 km from the surface, not from the ellipsoid', () => {
    const look = { azimuth: 0, elevation: 30 };
    const high = { ...MAST, height: 5020 };
    for (const surfaceHeight of [3800, egm96])
      expect(specularPlace(look, high, { refractivity: 200, surfaceHeight }).incidence).toBeLessThan(60);
    expect(() => specularPlace(look, high, { refractivity: 200 })).toThrow(
      'refractivity is for an observer within 5 km',
    );
  });
});

test('over the geoid, the point lies on it and obeys the law of reflection about the vertical', () => {
  const random = seeded(123);
  for (let trial = 0; trial < 500; trial++) {
    const place = {
      latitude: random.pick([90, -90, random.between(-90, 90)]),
      longitude: random.pick([0, 180, random.between(0, 360)]),
    };
    const observer = { ...place, height: egm96(place.latitude, place.longitude) + random.logarithmic(1, 1e6) };
    const direction = random.tilted(axesAt(place).up, radians(random.pick([0, random.between(0, 88)])));
    const found = specularPlace({ direction }, observer, { surfaceHeight: egm96 });
    expect(Math.abs(found.height - egm96(found.latitude, found.longitude))).toBeLessThan(1e-5);
    const { up } = axesAt(found);
    const ray = addScaled(scale(direction, -1), up, 2 * dot(direction, up));
    expectNear(addScaled(earthCentred(found), ray, found.observerRange), earthCentred(observer), 1e-4);
  }
});

test.each([
  [{ wavelength: 0 }, 'wavelength must be finite and greater than 0, but is 0'],
  [{ wavelength: Number.NaN }, 'wavelength must be finite'],
  [{ wavelength: 'L1' }, 'wavelength has the string "L1"'],
  [
    { wavelength: 1575.42e6 },
    'wavelength is 1575420000 m, so its Fresnel zone would cover much of the body. Is it a frequency?',
  ],
  [{ wavelength: L1, sourceVelocity: 3000 }, 'sourceVelocity must hold three numbers'],
  [{ observerVelocity: [0, Number.NaN, 0] }, 'observerVelocity must be finite'],
  [
    { wavelength: L1, observerVelocity: [3e8, 0, 0] },
    'observerVelocity must be in metres a second and slower than light',
  ],
  [{ refractivity: -1 }, 'refractivity must be from 0 to 1000, but is -1'],
  [{ refractivity: 1e4 }, 'refractivity must be from 0 to 1000'],
  [{ refractivity: '320' }, 'refractivity has the string "320"'],
  [{ refractivity: 320, source: { ...MAST, latitude: 45.01 } }, 'refractivity is for a source above the air'],
  [{ refractivity: 320, source: [15_600, 7540, 20_140] }, 'Is it in kilometres?'],
])('%j is refused by name', ({ source = { azimuth: 0, elevation: 30 }, ...options }, message) => {
  expect(() => specularPlace(source, MAST, options)).toThrow(RangeError);
  expect(() => specularPlace(source, MAST, options)).toThrow(message);
});
