// Tables as public tools write them. Each must give the right points, or say which line it cannot read and why.

import { describe, expect, test } from 'vitest';
import { addScaled, degrees, dot, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { expectNear } from '../support/expect.js';
import { axesAt, earthCentred } from '../support/geodesy.js';
import { LAYOUTS, writeTable } from '../support/layouts.js';
import { points, solvedRows } from '../support/points.js';
import { seeded } from '../support/random.js';
import { readText } from '../support/text.js';

const MAST = ['--observer', '45,10,5'];
const columns = (azimuth, elevation) => [
  '--column',
  `source_azimuth=${azimuth}`,
  '--column',
  `source_elevation=${elevation}`,
];
const AZ_EL = columns('az', 'el');
const fixture = (name) => readText(`test/fixtures/tables/${name}`);

/** From 5 m up, at azimuths 210° and 95° and elevations 10° and 30°: h / tan e away, and 2h sin e farther. */
const TWO_ROWS = [
  ['44.9997790', '9.9998202', '1.7365'],
  ['44.9999932', '10.0001094', '5.0000'],
];
const shown = ({ latitude, longitude, excess_path, status }) =>
  status === 'ok' ? [latitude.toFixed(7), longitude.toFixed(7), excess_path.toFixed(4)] : status;

const STK_HEADER = `       Time (UTCG)           az (deg)    el (deg)
------------------------    --------    --------`;

describe('one table, as each tool writes it', () => {
  test.each([
    ['NumPy', fixture('commented.txt'), []],
    ['a heading of two lines', fixture('two-line-heading.csv'), []],
    ['R', fixture('row-names.txt'), []],
    ['gnssrefl', fixture('headerless.txt'), columns('#3', '#2')],
    ['STK', fixture('aligned.txt'), columns('Azimuth (deg)', 'Elevation (deg)')],
    ['STK, by number', fixture('aligned.txt'), columns('#2', '#3')],
    ['Horizons', fixture('framed.csv'), columns('Azi', 'Elev')],
    ['Horizons, by number', fixture('framed.csv'), columns('#4', '#5')],
    ['a mark and tabs', '#\taz\tel\tsnr\n210\t10\t41\n95\t30\t47\n'],
    ['a mark that heads row numbers', '# az el snr\n1 210 10 41\n2 95 30 47\n'],
    ['a mark that heads satellite numbers', '# el az\n7 10.0 210.0\n12 30.0 95.0\n'],
    ['a mark and a label', '# Columns: az el snr\n210 10 41\n95 30 47\n'],
    ['a mark, and a date on the right', '# az el snr time\n210 10 41 2026-07-01 12:00\n95 30 47 2026-07-01 13:00\n'],
    [
      'comments that name the columns',
      '# az and el are in degrees\n# snr az el\n# el is true, az too\n41 210 10\n47 95 30\n',
    ],
    ['NumPy, with commas in the header alone', '# az,el,snr\n2.1e+02 1.0e+01 4.1e+01\n9.5e+01 3.0e+01 4.7e+01\n'],
    ['NumPy, with commas in the rows alone', '# az el snr\n210,10,41\n95,30,47\n'],
    ['NumPy, with tabs in the rows alone', '# az el snr\n210\t10\t41\n95\t30\t47\n'],
    [
      'RTKLIB, with weeks',
      '% program : x\n%  GPST           az(deg) el(deg)   Q\n2367 149380.000   210.00   10.00   1\n2367 149381.000    95.00   30.00   1\n',
    ],
    ['pandas, printed', '   snr   az  el\n0   41  210  10\n1   47   95  30\n'],
    ['R, unquoted', 'az el snr\n1 210 10 41\n2 95 30 47\n'],
    ['R, with names', '"az","el","snr"\n"G07",210,10,41\n"E12",95,30,47\n'],
    ['a quoted blank between spaces', 'note az el snr\n"" 210 10 41\n"a b" 95 30 47\n'],
    ['a last heading of two lines', 'az,el,"signal\r\nstrength"\r\n210,10,41\r\n95,30,47\r\n'],
    ['a title with a lone quote', '"Mast 7\naz,el\n210,10\n95,30\n'],
    [
      'spaces in a heading and in a cell',
      'Sat ID   az    el   snr  time\n7        210   10   41   1/7 noon\n12       95    30   47   1/7 dusk\n',
    ],
    ['Markdown', '| az | el |\n|----|----|\n| 210 | 10 |\n| 95 | 30 |\n'],
    [
      'a footer',
      'az,el,snr\n210,10,41\n95,30,47\n\nWritten by a logger\nAll rights reserved, and more, and more, still\n',
    ],
    ['a row of totals', 'name,az,el\na,210,10\nb,95,30\nTotal,305,40\n'],
    ['full-width digits', 'az,el\n２１０．０,１０\n95,30\n'],
    [
      'no-break spaces',
      fixture('aligned.txt').replace(/Time.*/, (line) => line.replaceAll(' ', '\u00a0')),
      columns('Azimuth', 'Elevation'),
    ],
    ['no header, and a byte-order mark', `\uFEFF${fixture('headerless.txt')}`, columns('#3', '#2')],
    ['two files, joined', '# az el\n210 10\n# az el\n95 30\n'],
    ['remarks left out', 'az,el,snr,note\n210,10,41\n95,30,47,rain\n'],
    ['no remarks at all', 'name,az,el,note\na,210,10\nb,95,30\n'],
    ['CR CR LF', 'az,el\r\r\n210,10\r\r\n95,30\r\r\n'],
    ['a long preamble', `${'Some words, and more.\n'.repeat(300)}az,el\n210,10\n95,30\n`],
    ['no header, and a title', 'Station 7\n# by a logger\n7,10,210\n12,30,95\n', columns('#3', '#2')],
    ['no header, and decimal commas', '7;10,0;210,0\n12;30,0;95,0\n', columns('#3', '#2')],
    ['a header, by number', 'a,b,c\n2,10,210\n3,30,95\n', columns('#3', '#2')],
    ['by number and by name', 'a,el,c\n2,10,210\n3,30,95\n', columns('#3', 'el')],
    ['headings that are spelt as numbers', '#2,#1\n210,10\n95,30\n', columns('#2', '#1')],
    [
      "Horizons' own headings",
      'Azi_(a-app), Elev_(a-app),\n210, 10,\n95, 30,\n',
      columns('Azi_(a-app)', 'Elev_(a-app)'),
    ],
    [
      'STK, with sections and their statistics',
      `${STK_HEADER}
 1 Jul 2026 12:00:00.000     210.000      10.000

Global Statistics
-----------------
Max Elevation                200.000      12.000

Second pass
-----------
  Time (UTCG)   az (deg)  el (deg)
--------------  --------  --------
1 Jul 26 13:00    95.000    30.000
`,
    ],
  ])('%s', async (_, text, flags = AZ_EL) => {
    for (const chunk of [65_536, 1]) {
      const { rows, error } = await solvedRows(text, [...MAST, ...flags], chunk);
      expect([error, ...rows.map(shown)]).toEqual([undefined, ...TWO_ROWS]);
    }
  });

  test('a line that might be a footer is a row if data follows it', async () => {
    const { rows } = await solvedRows('name,az,el\na,210,10\nTotal,210,10\nlost\nb,95,30\n', [...MAST, ...AZ_EL]);
    expect(rows.map(shown)).toEqual([TWO_ROWS[0], TWO_ROWS[0], 'empty: source_azimuth', TWO_ROWS[1]]);
  });

  test('a last row that is cut short is no footer', async () => {
    const { rows } = await solvedRows('time,az,el\n12:00,210,10\n12:0', [...MAST, ...AZ_EL]);
    expect(rows.map(shown)).toEqual([TWO_ROWS[0], 'empty: source_azimuth']);
  });

  test('a cell with a long run of spaces in it is refused like any other', async () => {
    const { output } = await points(`az,el\n-1${' '.repeat(500_000)}x,5\n`, [...MAST, ...AZ_EL]);
    expect(output.slice(-30)).toBe(',not a number: source_azimuth\n');
  });

  test('it says what it has left out', async () => {
    const { notes } = await points(fixture('framed.csv'), [...MAST, ...columns('Azi', 'Elev')]);
    expect(notes).toContain('Left out, as a title: "Target: a satellite"');
    expect(notes).toContain('Left out, as a footer: "$$EOE" … (lines 9 to 11)');
  });

  test.each(['aligned.txt', 'row-names.txt', 'headerless.txt'])(
    'what it writes of %s, it can read again',
    async (name) => {
      const flags =
        { aligned: columns('Azimuth', 'Elevation'), headerless: columns('#3', '#2') }[name.split('.')[0]] ?? [];
      const { output } = await points(fixture(name), [...MAST, ...flags]);
      const { rows } = await solvedRows(output, [...MAST, ...flags]);
      expect(rows.map(shown)).toEqual(TWO_ROWS);
      expect(rows.map((row) => row.specular_latitude)).toEqual(rows.map((row) => row.latitude));
    },
  );
});

describe('units', () => {
  const withHeight = (heading, value, flag = heading) =>
    solvedRows(`source_latitude,source_longitude,"${heading}"\n45.2,10,${value}\n`, [
      ...['--observer', '45,10,30'],
      ...(flag ? ['--column', `source_height=${flag}`] : []),
    ]);

  test.each([
    ['Alt (km)', 500],
    ['Alt (km)', 500, 'alt'],
    ['Alt', 500, 'Alt (km)'],
    ['Alt (odd)', 500, 'Alt (odd) (km)'],
    ['Alt (km)', 500, '#3'],
    ['Alt\n[km]', 500, 'Alt'],
    ['height[m]', 5e5],
    ['altKm', 500],
    ['Alt..km.', 500],
    ['alt_km_wgs84', 500],
    ['Height (WGS84)', 5e5],
    ['Height (km above the ellipsoid)', 500],
    ['Altitude in kilometres', 500],
    ['source_height_km', 500, ''],
    ['Source Height (ft)', 5e5 / 0.3048, ''],
  ])('%j, with %d in it, is 500 km up', async (heading, value, flag) => {
    const { rows } = await withHeight(heading, value, flag);
    expect(rows.map((row) => [row.latitude.toFixed(7), row.incidence.toFixed(4), row.excess_path.toFixed(3)])).toEqual([
      ['45.0000129', '2.7449', '59.931'],
    ]);
  });

  test.each([
    ['Alt (furlongs)', '"Alt (furlongs)" is in "furlongs", but source_height must be in m, km'],
    ['Alt (deg)', 'is in "deg"'],
    ['Alt (1000 km)', 'is in "1000 km"'],
    ['Alt (km/s)', 'is in "km/s"'],
    ['alt_nm', 'is in "nm"'],
    ['source_height [Re]', 'is in "Re"', ''],
    ['Alt (ft)', 'is said to be in both km and ft', 'Alt (km)'],
  ])('%j is refused', async (heading, message, flag) => {
    expect(await withHeight(heading, 500, flag)).toMatchObject({ output: '', error: expect.stringContaining(message) });
  });

  test('kilometres in the sample file are not taken for metres', async () => {
    const { output } = await points(fixture('units.csv'), [
      '--observer',
      '45,10,30',
      '--column',
      'source_height=Alt (km)',
    ]);
    expect(output).toMatch(/\n45.2,10,500,45.0000129\d*,10.0+,2.7449\d*,59.931\d,ok\n$/);
  });

  const RADIANS = '3.665191429188 0.174532925199\n1.658062789395 0.523598775598\n';
  test.each([
    ['in headings', `az_rad el[radians]\n${RADIANS}`, AZ_EL],
    ['in a comment', `# az el\n# rad rad\n${RADIANS}`, AZ_EL],
    ['in a row', `az,el\nrad,rad\n${RADIANS.replaceAll(' ', ',')}`, AZ_EL],
    ['in a row, by number', `az el\n(rad) (rad)\n${RADIANS}`, columns('#1', '#2')],
    ['in the flags', RADIANS, columns('#1 (rad)', '#2 (rad)')],
  ])('radians are converted, %s', async (_, text, flags) => {
    const { rows, notes } = await solvedRows(text, [...MAST, ...flags]);
    expect(rows.filter(({ status }) => status === 'ok').map(shown)).toEqual(TWO_ROWS);
    expect(notes).toContain('source_azimuth is converted from');
  });
});

describe('what does not line up', () => {
  test.each([
    ['az,el,snr\n210,10,41\n30,47\n', 'fewer cells than headings', 'it has 2 cells, but the table has 3 columns'],
    ['az el snr\n210 10 41\n30 47\n', 'fewer cells than headings', 'it has 2 cells'],
    ['prn az el\n7 210 10\n95 30\n', 'fewer cells than headings', 'it has 2 cells'],
    ['az el snr\n210 10 41\n7 95 30 47\n', 'more cells than headings', 'it has 4 cells'],
    [' az   el  note\n210   10  rain\n 95    5    30\n', 'cells not under their headings', 'its cells do not stand'],
    [' az   el  snr\n210   10   41\n 95    5   30 47\n', 'cells not under their headings', 'its cells do not stand'],
    ['az,el,note,\n210,10,a,\n95,5,30,b,\n', 'more cells than headings', 'it has 5 cells'],
    ['az,el,note\n210,10,\n95,5,30,\n', 'more cells than headings', 'it has 4 cells'],
    [
      'az  el  snr\n--- --- ---\n210  10  41\n95.0030  47\n',
      'cells not under their headings',
      'its cells do not stand under the headings',
    ],
  ])('in %j, the last row is refused by its line', async (text, status, why) => {
    const { rows, notes } = await solvedRows(text, [...MAST, ...AZ_EL]);
    expect(rows.map(shown)).toEqual([TWO_ROWS[0], status]);
    expect(notes).toContain(`Line ${text.split('\n').length - 1} is not solved: ${why}`);
  });

  test.each([
    ['a heading too few', 'az el snr\n210 10 41 7\n95 30 47 12\n'],
    ['a heading too few, after a mark', '# az el snr\n210 10 41 7\n95 30 47 12\n'],
    ['a heading too few, after a column that counts', 'id az el\n1 21 10 41\n2 35 30 47\n'],
    ['a heading too many', 'Sat ID az el snr\n7 210 10 41\n12 95 30 47\n'],
    ['a comma in a heading', 'range, km,az,el,snr\n7,210,10,41\n12,95,30,47\n'],
  ])('with %s, no row is solved', async (_, text) => {
    const { rows, notes } = await solvedRows(text, [...MAST, ...AZ_EL]);
    expect(rows.map(shown)).toEqual(Array(2).fill(expect.stringMatching(/cells than headings/)));
    expect(notes).toContain('Line 2 is not solved');
  });

  test('a blank in an aligned report moves no other cell', async () => {
    const text = `${STK_HEADER}\n${'210.000      10.000'.padStart(48)}\n 1 Jul 2026 13:00:00.000                  30.000\n`;
    expect((await solvedRows(text, [...MAST, ...AZ_EL])).rows.map(shown)).toEqual([
      TWO_ROWS[0],
      'empty: source_azimuth',
    ]);
  });

  test.each([
    ['az,el\n210,10\nel,az\n30,95\n', AZ_EL, 'line 3 starts another table'],
    ['# az el\n210 10\n# az(rad) el(rad)\n1 0.5\n', AZ_EL, 'line 3 starts another table'],
    [fixture('headerless.txt'), [], 'line 1 holds numbers, so the table seems to have no header'],
    [fixture('headerless.txt'), columns('#9', '#2'), 'there is no column #9. The table has 7 columns'],
    [fixture('aligned.txt'), [], 'The headings are "Time (UTC)", "Azimuth (deg)", "Elevation (deg)", "Range (km)".'],
    [fixture('framed.csv'), [], 'The headings are " Date", " ", " ", " Azi", " Elev"'],
    [
      `time snr az flag el\n${'1/7/26 12:00 41 210 5 10\n1/7/26 12:01 41 95 30\n'.repeat(2)}`,
      AZ_EL,
      'can be matched with the headings in two ways',
    ],
    ['210,5 10,5\n', columns('#1', '#2'), 'whether commas or spaces separate them. Give --separator'],
    ['time az(rad) el(rad)\n2367 5 3.6 0.17\n', columns('#3', '#4'), 'line 1 mentions "rad"'],
    ['prn az el\nrad rad\n7 3.6 0.17\n', AZ_EL, 'line 2 gives units, but does not line up'],
    ['az,el\n210,10\n', columns('az', 'el (deg W)'), 'there is no column el (deg W)'],
  ])('%j stops it', async (text, flags, message) => {
    expect((await points(text, [...MAST, ...flags])).error).toContain(message);
  });
});

describe.each(Object.keys(LAYOUTS))('random tables, written as: %s', (layout) => {
  const mayRefuse = ['aligned, with no rule', 'bare spaces'].includes(layout);
  const ROWS = 6;

  /** The point is chosen first, the observer stands on a ray from it, and the source is where that ray's mirror image points. */
  function builtRows(random) {
    const cases = Array.from({ length: ROWS }, () => {
      const place = { latitude: random.between(-70, 70), longitude: random.between(-170, 170), height: 0 };
      const offset = () => random.between(-0.002, 0.002);
      const observer = {
        latitude: place.latitude + offset(),
        longitude: place.longitude + offset(),
        height: random.between(50, 300),
      };
      const [{ up }, out] = [axesAt(place), normalize(subtract(earthCentred(observer), earthCentred(place)))];
      const toSource = addScaled(scale(out, -1), up, 2 * dot(out, up));
      const [east, north, high] = Object.values(axesAt(observer)).map((axis) => dot(axis, toSource));
      return {
        place,
        observer,
        azimuth: (degrees(Math.atan2(east, north)) + 360) % 360,
        elevation: degrees(Math.asin(high)),
      };
    });
    const values = { source_azimuth: cases.map((it) => it.azimuth), source_elevation: cases.map((it) => it.elevation) };
    for (const key of ['latitude', 'longitude', 'height'])
      values[`observer_${key}`] = cases.map((it) => it.observer[key]);
    return { values, places: cases.map(({ place }) => earthCentred(place)) };
  }

  /** Checks that every row that is solved is right, and that any other is accounted for. Gives how many are solved. */
  async function solve(random, damage) {
    const { values, places } = builtRows(random);
    const { text, flags } = writeTable(values, layout, random, damage);
    const { rows, error, notes } = await solvedRows(
      text,
      flags,
      mayRefuse || damage ? 65_536 : random.pick([65_536, 50]),
    );
    const label = `\n${text}\n${flags.join(' ')}\n${error ?? notes}`;
    if (error) expect(error, label).toMatch(/line \d+/);
    else expect(rows, label).toHaveLength(ROWS);
    const solved = rows.filter((row, index) => {
      if (row.status === 'ok') expectNear(earthCentred({ ...row, height: 0 }), places[index], 0.005, label);
      else if (!error && /headings/.test(row.status)) expect(notes, label).toMatch(/Line \d+ is not solved: /);
      return row.status === 'ok';
    });
    return { count: solved.length, label };
  }

  const TRIALS = 60;

  test(mayRefuse ? 'give the same points, or a refusal' : 'give the same points', async () => {
    const random = seeded(131);
    let total = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      const { count, label } = await solve(random);
      if (!mayRefuse) expect(count, label).toBe(ROWS);
      total += count;
    }
    expect(total).toBeGreaterThan(0.5 * TRIALS * ROWS);
  });

  test('with a cell dropped from one row or added to it, give no wrong point', async () => {
    const random = seeded(132);
    let total = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      const damage = (rows) => {
        const cells = random.pick(rows.slice(1));
        // Between bare spaces, a blank or a name of two words would cancel the damage, as docs/points.md warns.
        if (layout === 'bare spaces' && cells.some((cell) => /^$|^[A-Z]\w+ /.test(cell))) return;
        const at = Math.floor(random.between(0, cells.length));
        // Under a rule, cells that close up over a lost one are a valid row with a blank at its end.
        if (random.unit() < 0.5) cells.splice(at, 1, ...(layout === 'STK' ? [''] : []));
        else cells.splice(at, 0, random.between(0, 80).toFixed(2));
      };
      total += (await solve(random, damage)).count;
    }
    expect(total).toBeGreaterThan(0.4 * TRIALS * ROWS);
  });
});
