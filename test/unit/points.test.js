import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { COMMAND } from '../../scripts/serve.ts';
import { InputFinder } from '../../src/command/inputs.ts';
import { readFlags } from '../../src/command/points-flags.ts';
import { decoded } from '../../src/command/table/decode.ts';
import { NumberReader } from '../../src/command/table/numbers.ts';
import { readTable } from '../../src/command/table/read.ts';
import { expectNear } from '../support/expect.js';
import { builtCase, earthCentred } from '../support/geodesy.js';
import { seeded } from '../support/random.js';

function run(input, ...flags) {
  const result = spawnSync(process.execPath, [COMMAND, 'points', ...flags], {
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
  });
  return { ...result, rows: Papa.parse(result.stdout, { header: true, skipEmptyLines: true }).data };
}

const HEADINGS =
  'name,source_azimuth,source_elevation,observer_latitude,observer_longitude,observer_height,surface_height';
const TABLE = `${HEADINGS}\nSète €,180,30,43.4,3.7,55.25,50.25\nNorfolk,90,30,36.95,-76.33,-15,-20\n`;

test('rows built backwards from a point come back to the millimetre, over many chunks', () => {
  const random = seeded(111);
  const items = Array.from({ length: 4000 }, () => builtCase(random)).filter(({ source }) => !source.direction);
  const lines = items.map(({ source, observer, place }) => [...source, ...observer, place.height].join());
  const { rows, stderr } = run(
    ['source_x,source_y,source_z,observer_x,observer_y,observer_z,surface_height', ...lines].join('\n'),
  );
  expect(stderr).toBe(`${items.length.toLocaleString('en')} of ${items.length.toLocaleString('en')} rows solved.\n`);
  items.forEach(({ point, place, incidence, excessPath }, index) => {
    const row = rows[index];
    expectNear(
      earthCentred({ latitude: Number(row.latitude), longitude: Number(row.longitude), height: place.height }),
      point,
      1e-3,
    );
    expectNear([Number(row.incidence), Number(row.excess_path)], [incidence, excessPath], 1e-3);
    expect(Number(row.longitude)).toBeGreaterThan(-180);
  });
});

test("the help's example prints what it says", () => {
  const [, command, printed] = /\$ (.*)\n( {2}az,el,.*)$/s.exec(run('', '--help').stdout);
  const [, input, flags] = /printf '(.*)' \| alhazen points (.*)/s.exec(command);
  expect(run(input.replaceAll('\\n', '\n'), ...flags.split(/[\s\\]+/)).stdout).toBe(printed.replaceAll('  ', ''));
});

describe('files as people save them', () => {
  const semicolons = TABLE.replaceAll(',', ';');
  test.each(
    Object.entries({
      plain: TABLE,
      'tabs and CRLF': TABLE.replaceAll(',', '\t').replaceAll('\n', '\r\n'),
      'bars and CR, with no last line end': TABLE.replaceAll(',', '|').replaceAll('\n', '\r').trim(),
      'decimal commas': semicolons.replaceAll('.', ','),
      'quoted decimal commas': TABLE.replace(/-?\d+\.\d+/g, (number) => `"${number.replace('.', ',')}"`),
      'a sep= line': `sep=;\n${semicolons}`,
      'a byte-order mark': `\uFEFF${TABLE}`,
      'UTF-16 LE': Buffer.from(`\uFEFF${TABLE}`, 'utf16le'),
      'UTF-16 BE with no mark': Buffer.from(TABLE, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(TABLE.replace('€', '\x80'), 'latin1'),
      'capitals, spaces and units in headings': TABLE.replace(
        HEADINGS,
        `name${HEADINGS.slice(4).toUpperCase().replaceAll('_', ' ')} (m)`,
      ),
      'a title and empty rows': `Tide gauges, 2024\n\n${TABLE.replaceAll('\n', '\n,,,,,,\n\n')}`,
      'longitudes to 360, and a true minus': TABLE.replace('-76.33', '283.67').replace('-15', '−15'),
    }),
  )('%s', (_, input) => {
    const { rows, status } = run(input);
    const number = (text) => Number(text.replace(',', '.'));
    expect([status, ...rows.map(({ name, status: state, excess_path }) => [name, state, number(excess_path)])]).toEqual(
      [0, ['Sète €', 'ok', 5], ['Norfolk', 'ok', 5]],
    );
    // 8.66 m east, where a degree is 89,070 m.
    expectNear([number(rows[1].latitude), number(rows[1].longitude)], [36.95, -76.33 + 8.66 / 89_070], 1e-7);
  });

  test('columns lined up with spaces', () => {
    const { stdout } = run(
      'source_azimuth   source_elevation\n   180     30\n   180     -30\n',
      '--observer',
      '-10,20,5',
    );
    expect(stdout.split('\n').slice(1, 3)).toEqual([
      expect.stringMatching(/^180 30 -10\.0\d+ 20\.0+ [\d.]+ 5\.0000 ok$/),
      '180 -30 "" "" "" "" hidden',
    ]);
  });

  test('it makes no difference where the bytes are cut', async () => {
    const text = 'title\r\na;b\r\n"é\r\n""x""";€\r\n1;2';
    for (const bytes of [
      Buffer.from(text),
      Buffer.from(text, 'utf16le'),
      Buffer.from(text.replace('€', '\x80'), 'latin1'),
    ]) {
      const chunks = (async function* () {
        for (const byte of bytes) yield Buffer.of(byte);
      })();
      const wanted = new InputFinder(
        readFlags(['--column=source_azimuth=a', '--column=source_elevation=b', '--observer=0,0,1']),
      );
      const table = await readTable(
        decoded(chunks, undefined, () => {}),
        wanted,
        { leaveOut: () => {} },
      );
      const rows = [];
      for await (const batch of table.batches) rows.push(...batch.map(({ cells }) => cells));
      expect([table.headings, ...rows]).toEqual([
        ['a', 'b'],
        ['é\r\n"x"', '€'],
        ['1', '2'],
      ]);
    }
  });

  test.each([
    [['1,234.5'], '1,234', 1234],
    [['15.600.000'], '1.234', 1234],
    [['0,5'], '1,234', 1.234],
    [['0,5'], '1.234', 'ambiguous'],
    [['0.5'], '1,234', 'ambiguous'],
    [[], '1 234 567,5', 1234567.5],
    [[], "1'234.5", 1234.5],
    [[], ' +1.5E3 ', 1500],
    [[], '1,23,4', 'not a number'],
    [[], '0x10', 'not a number'],
  ])('among %j, "%s" is %s', (others, cell, value) => {
    const numbers = new NumberReader();
    numbers.study(others, ';');
    expect(numbers.read(cell)).toBe(value);
  });
});

test('a bad row is kept with its reason, the others are solved, and all are counted', () => {
  const cases = [
    ['a,180,30,10,20,5,0', 'ok'],
    ['b,180,-30,10,20,5,0', 'hidden'],
    ['c,180,,10,20,5,0', 'empty: source_elevation'],
    ['d,180,30,10,20', 'empty: observer_height'],
    ['e,180,3O,10,20,5,0', 'not a number: source_elevation'],
    ['f,180,30,10,20,NaN,0', 'not a number: observer_height'],
    ['g,180,30,10,20,5,-9999', 'fill value: surface_height'],
    ['h,180,30,-99999999,20,5,0', 'fill value: observer_latitude'],
    ['i,180,30,120,20,5,0', 'out of range: observer_latitude (swapped with observer_longitude?)'],
    ['j,180,30,10,20,-5,0', 'under the surface: observer'],
    ['k,180,30,10,5,20,5,0', 'more cells than headings'],
  ];
  const { rows, stderr, status } = run([HEADINGS, ...cases.map(([line]) => line)].join('\n'));
  expect(rows.map((row) => [row.name, row.status, row.latitude !== ''])).toEqual(
    cases.map(([line, state]) => [line[0], state, state === 'ok']),
  );
  expect([status, ...stderr.split('\n').slice(0, 2)]).toEqual([0, '1 of 11 rows solved.', '  1 hidden']);
});

test('other columns come through as they were, but formulas are kept as text', () => {
  const cells = ['007', '-1.50', 'a, "b"\nc', ' x ', '=1+1', '+cmd|x', '-2+3', '@SUM(A1)', '\t=1'];
  const table = Papa.unparse([
    ['=h', 'status', 'source_azimuth', 'source_elevation'],
    ...cells.map((cell) => [cell, 'mine', 0, 45]),
  ]);
  const { rows } = run(table, '--observer=1,2,3', '--body', 'titan');
  expect(rows.map((row) => row["'=h"])).toEqual(cells.map((cell, index) => (index < 4 ? cell : `'${cell}`)));
  expect(rows[0]).toMatchObject({ status: 'mine', specular_status: 'ok' });
});

test.each(
  [
    [
      TABLE.replace('observer_height', 'alt'),
      [],
      'there is no column observer_height. The headings are "name", "source_azimuth"',
    ],
    ['Report\na;b;c\n1;2;3\n', [], 'The headings are "a", "b", "c".'],
    [TABLE.replace('name', 'Observer Height'), [], 'columns 1 and 6 are both'],
    [
      TABLE.replace('surface_height', 'surface_height_error'),
      [],
      '"surface_height_error" may be the surface\'s height',
    ],
    [TABLE, ['--column', 'surface_height=geoid'], 'there is no column geoid'],
    [
      'source_azimuth;source_elevation\n1,234;30\n',
      ['--observer', '1,2,3'],
      '"1,234" may have three decimals or a thousands separator',
    ],
    [`${TABLE}"open,1\n2,3\n`, [], 'the quote that opens on line 4 is never closed'],
    [`${TABLE}${'x'.repeat(2 ** 20 + 1)}\n`, [], 'line 4 is over the limit of 1048576 characters'],
    ['', [], 'the table is empty'],
    ['PK\x03\x04rest', [], 'this is a workbook'],
    ['', ['no-such.csv'], 'no-such.csv does not exist'],
    [TABLE, ['--observer', '120,10,5'], 'a latitude from -90 to 90 first'],
    [TABLE, ['--body', 'mars'], '--body must be wgs84, titan'],
    [TABLE, ['--column', 'x=y'], '--column must be NAME=HEADING'],
  ].map(([input, flags, message]) => [message, input, flags]),
)('it stops with one line: %s', (message, input, flags) => {
  const { status, stderr } = run(input, ...flags);
  expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/^alhazen: .*\n$/)]);
  expect(stderr).toContain(message);
});

test('in a pipe it answers each row as it comes, and stops at a missing column without waiting', async () => {
  const start = (text) => {
    const child = spawn(process.execPath, [COMMAND, 'points']);
    child.stdin.write(text);
    return child;
  };
  const working = start(TABLE);
  expect(`${await once(working.stdout, 'data')}`).toContain('Norfolk');
  working.stdin.end();
  expect(await once(start('source_x,source_y\n'), 'exit')).toEqual([1, null]);
});
