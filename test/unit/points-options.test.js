// What `alhazen points` adds when asked: the Fresnel zone, Doppler, refraction, the geoid and GeoJSON.

import { getIssues } from '@placemarkio/check-geojson';
import { describe, expect, test } from 'vitest';
import { addScaled, radians, scale } from '../../src/optics/vector.ts';
import { expectWithin } from '../support/expect.js';
import { axesAt, builtCase, earthCentred, lengthening } from '../support/geodesy.js';
import { points, solvedRows } from '../support/points.js';
import { seeded } from '../support/random.js';

const L1 = 299_792_458 / 1575.42e6;
const LOOKS = 'source_azimuth,source_elevation';
const MAST = ['--observer', '45,10,2'];
const POSITIONS = 'source_x,source_y,source_z,observer_x,observer_y,observer_z';

test.each([
  ['L1', 0.190294],
  ['l2', 0.24421],
  ['L5', 0.254828],
  ['0.5', 0.5],
])('--wavelength %s adds the zone that flat ground has at %d m', async (flag, wavelength) => {
  const { output } = await points(`${LOOKS}\n0,20\n0,-20\n`, [...MAST, '--wavelength', flag]);
  const [header, row, hidden] = output.split('\n');
  expect(header).toBe(`${LOOKS},latitude,longitude,incidence,excess_path,fresnel_major,fresnel_minor,status`);
  const d = wavelength / (2 * Math.sin(radians(20)));
  const across = Math.sqrt(2 * d * 2 + d * d);
  expectWithin(row.split(',').slice(6, 8).map(Number), [across / Math.sin(radians(20)), across], 1e-4);
  expect(hidden).toBe('0,-20,,,,,,,hidden');
});

describe('velocities', () => {
  const { east, up } = axesAt({ latitude: 45, longitude: 10 });
  const toSource = addScaled(scale(east, Math.cos(radians(30))), up, 0.5);
  const flags = [...MAST, '--wavelength', 'L1'];

  test('give Doppler, in any unit, with either end at rest', async () => {
    const approach = `${LOOKS},source_vx (km/s),source_vy_km_s,Source VZ [km s-1]\n90,30,${scale(toSource, -0.8)}\n`;
    expectWithin((await solvedRows(approach, flags)).rows[0].doppler, 800 / L1, 1e-7);
    const climb = `${LOOKS},observer_vx,observer_vy,observer_vz\n90,30,${scale(up, 10)}\n`;
    expectWithin((await solvedRows(climb, flags)).rows[0].doppler, -5 / L1, 1e-5);
  });

  test('that are bad are named, and are left alone without a wavelength', async () => {
    const text = `${LOOKS},source_vx,source_vy,source_vz\n90,30,1,x,3\n90,30,1,2,-9999\n90,30,4e8,0,0\n`;
    expect((await solvedRows(text, flags)).rows.map(({ status }) => status)).toEqual([
      'not a number: source_vy',
      'fill value: source_vz',
      'faster than light: source_vx source_vy source_vz',
    ]);
    expect((await points(text, MAST)).notes).toBe('3 of 3 rows solved.\n');
    expect((await points(text.replace('source_vz', 'w'), flags)).error).toContain('there is no column source_vz');
    expect((await points(text.replace('_vz', '_vz (km)'), flags)).error).toContain('source_vz must be in m/s');
  });
});

test("--refractivity raises the source by Ulich's angle, for the rows whose observer is low", async () => {
  const text = `${LOOKS},observer_latitude,observer_longitude,observer_height\n0,5,45,10,2\n0,5,45,10,6000\n`;
  const { rows } = await solvedRows(text, ['--refractivity', '320']);
  expectWithin(rows[0].excess_path, 4 * Math.sin(radians(5.1818)), 2e-4);
  expect(rows[1].status).toBe('too high for refractivity: observer');
});

test('--surface-height egm96 puts the sea at the published height', async () => {
  // NGA gives 17.329 m here, so the antenna is 10 m over the sea.
  const { rows } = await solvedRows(`${LOOKS}\n0,30\n`, [
    '--observer=-0.466744,0.0023,27.329',
    '--surface-height=egm96',
  ]);
  expectWithin(rows[0].excess_path, 10, 0.002);
});

test.each([
  ['--wavelength 0', '--wavelength must be L1, L2, L5, or a number of metres over 0, but is "0"'],
  ['--wavelength -0.2', '--wavelength must be'],
  ['--wavelength L9', '--wavelength must be'],
  ['--wavelength 1575.42e6', '--wavelength must be a length in metres, not a frequency'],
  ['--refractivity -1', '--refractivity must be N, from 0 to 1000'],
  ['--refractivity wet', '--refractivity must be'],
  ['--refractivity 320 --observer 0,0,5001', '--refractivity is for an observer within 5 km of the surface'],
  ['--surface-height egm2008', '--surface-height must be a number of metres, or egm96'],
  ['--surface-height egm96 --body titan', 'unless --body is wgs84'],
  ['--surface-height  --format csv', '--surface-height must be a number of metres, or egm96'],
  ['--format kml', '--format must be table, csv or geojson'],
])('%s is refused by name', async (flags, message) => {
  const result = await points(`${LOOKS}\n0,30\n`, [...MAST, ...flags.split(' ')]);
  expect(result).toMatchObject({ output: '', error: expect.stringContaining(message) });
});

test('--format csv writes commas whatever it reads', async () => {
  const { output } = await points('source_azimuth source_elevation name\n0 -30 "a, b"\n', [...MAST, '--format', 'csv']);
  expect(output.split('\n')[1]).toBe('0,-30,"a, b",,,,,hidden');
});

describe('GeoJSON', () => {
  /** Positive if counterclockwise. */
  const area = (ring) =>
    ring.slice(1).reduce((sum, [x, y], index) => {
      const [x0, y0] = ring[0];
      return sum + (ring[index][0] - x0) * (y - y0) - (x - x0) * (ring[index][1] - y0);
    }, 0) / 2;

  const contains = (ring, [x, y]) =>
    ring.slice(1).filter(([x1, y1], index) => {
      const [x0, y0] = ring[index];
      return y0 > y !== y1 > y && x < x0 + ((y - y0) * (x1 - x0)) / (y1 - y0);
    }).length %
      2 ===
    1;

  test('has a point for each row, with the row as its properties', async () => {
    const text = `id;;id;"say ""hi""";source_azimuth;source_elevation\n007;1,5;12345678901234567890;=1+1;0;90,0\nb;;1.234;"x\ny";0;-5\n`;
    const { output, features } = await solvedRows(text, MAST);
    expect(getIssues(output)).toEqual([]);
    expect(features.map(({ geometry }) => geometry)).toEqual([{ type: 'Point', coordinates: [10, 45] }, null]);
    expect(features.map(({ properties }) => properties)).toEqual([
      {
        id: '007',
        column_2: 1.5,
        id_3: '12345678901234567890',
        'say "hi"': '=1+1',
        source_azimuth: 0,
        source_elevation: 90,
        latitude: 45,
        longitude: 10,
        incidence: 0,
        excess_path: 4,
        status: 'ok',
      },
      {
        id: 'b',
        column_2: null,
        id_3: '1.234',
        'say "hi"': 'x\ny',
        source_azimuth: 0,
        source_elevation: -5,
        latitude: null,
        longitude: null,
        incidence: null,
        excess_path: null,
        status: 'hidden',
      },
    ]);
  });

  test('of a table with no rows is an empty collection', async () => {
    const { output, features } = await solvedRows(`${LOOKS}\n`, MAST);
    expect([getIssues(output), features]).toEqual([[], []]);
  });

  test('zones are closed, counterclockwise and cut at the date line, and their corners are on the edge', async () => {
    const random = seeded(141);
    const items = Array.from({ length: 300 }, () => builtCase(random)).filter(({ source }) => !source.direction);
    const lines = items.map(({ source, observer, place }) => [...source, ...observer, place.height].join());
    const { output, features } = await solvedRows([`${POSITIONS},surface_height`, ...lines].join('\n'), [
      '--wavelength=L1',
    ]);
    expect(getIssues(output)).toEqual([]);
    const seen = { cut: 0, polar: 0, plain: 0 };

    items.forEach(({ source, observer, point, place, incidence }, index) => {
      const { type, coordinates } = features[index].geometry;
      const rings = type === 'Polygon' ? coordinates : coordinates.flat();
      const corners = rings.flat();
      const polar = corners.some(([, latitude]) => Math.abs(latitude) === 90);
      seen[polar ? 'polar' : rings.length > 1 ? 'cut' : 'plain']++;
      expect(rings.map((ring) => [ring[0], area(ring) > 0])).toEqual(rings.map((ring) => [ring.at(-1), true]));
      expect(corners.filter(([x, y]) => Math.abs(x) > 180 || Math.abs(y) > 90)).toEqual([]);
      // Only the side along the pole may run across the map.
      const long = rings.flatMap((ring) => ring.slice(1).filter(([x], at) => Math.abs(x - ring[at][0]) > 180));
      expect(long.filter(([, latitude]) => Math.abs(latitude) !== 90)).toEqual([]);
      if (Math.abs(place.latitude) < 89 && incidence < 80) {
        const longitude = place.longitude - 1e-8 * Math.sign(place.longitude);
        expect(rings.some((ring) => contains(ring, [longitude, place.latitude]))).toBe(true);
      }

      const longer = corners
        .filter(([longitude]) => Math.abs(longitude) !== 180)
        .map(([longitude, latitude]) => earthCentred({ latitude, longitude, height: place.height }))
        .map((corner) => (lengthening(source, point, corner) + lengthening(observer, point, corner)) / (L1 / 2));
      expect(longer.length).toBeGreaterThan(0);
      // Near the horizon the zone is no longer quite an ellipse.
      if (incidence < 85) expect(Math.max(...longer.map((share) => Math.abs(share - 1)))).toBeLessThan(0.01);
    });
    expect(Math.min(...Object.values(seen))).toBeGreaterThan(20);
  });
});
