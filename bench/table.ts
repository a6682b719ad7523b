// `alhazen points` in a pipe: on a short table and on a long one, and with all of its options against none.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { COMMAND } from '../scripts/serve.ts';
import { positionOf, WGS84 } from '../src/library/geodesy.ts';
import { echo } from './library.ts';
import { type Row, times } from './timing.ts';

const BLOCK_ROWS = 10_000;
const TELL_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const ALL_COLUMNS = ['--wavelength=L1', '--refractivity=320', '--surface-height=egm96'];
const ALL_OPTIONS = [...ALL_COLUMNS, '--format=geojson'];

interface Table {
  header: string;
  values(row: number): number[];
}

const POSITIONS = 'source_x,source_y,source_z,observer_x,observer_y,observer_z';

const FROM_ORBIT: Table = {
  header: `${POSITIONS},surface_height`,
  values(row) {
    const { source, observer, surfaceHeight } = echo(row);
    return [...source, ...observer, surfaceHeight];
  },
};

/** Low enough for refraction, and moving. */
const FROM_AIRCRAFT: Table = {
  header: `${POSITIONS},source_vx,source_vy,source_vz,observer_vx,observer_vy,observer_vz`,
  values(row) {
    const observer = positionOf(WGS84, { latitude: 50 * Math.sin(row), longitude: 0.37 * row, height: 3000 });
    const velocities = [2000, 2000, 2000, 60, 60, 60].map((speed, axis) => speed * Math.sin(row + axis));
    return [...echo(row).source, ...observer, ...velocities];
  },
};

function* textOf({ header, values }: Table, rows: number): Generator<string | Buffer> {
  const line = (_: unknown, row: number): string => `${values(row).map((value) => value.toFixed(3))}\n`;
  const block = Buffer.from(Array.from({ length: BLOCK_ROWS }, line).join(''));
  yield `${header}\n`;
  for (let row = 0; row < rows; row += BLOCK_ROWS) yield block;
}

interface Run {
  seconds: number;
  rate: number;
  megabytes: number;
}

async function solve(table: Table, rows: number, flags: string[] = []): Promise<Run> {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', TELL_PEAK, COMMAND, 'points', ...flags], {
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  Readable.from(textOf(table, rows)).pipe(child.stdin);
  const [report, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  // A row that is refused costs less, and would flatter the figure.
  if (code !== 0 || !report.startsWith(`${rows.toLocaleString('en')} of`)) throw new Error(report);
  const seconds = (performance.now() - start) / 1000;
  return { seconds, rate: rows / seconds, megabytes: Number(report.trim().split('\n').at(-1)) / 1024 };
}

const rounded = (rate: number): string => Number(rate.toPrecision(2)).toLocaleString('en');

const memoryRow = (measure: string, long: Run, short: Run): Row => ({
  measure,
  result: times(long.megabytes / short.megabytes),
  target: 'flat',
  detail: `${long.megabytes.toFixed()} MB, over ${short.megabytes.toFixed()} MB`,
});

export async function tableRows(): Promise<Row[]> {
  const [short, long] = [await solve(FROM_ORBIT, 1e5), await solve(FROM_ORBIT, 1e7)];
  const none = await solve(FROM_AIRCRAFT, 2e6);
  const asTable = await solve(FROM_AIRCRAFT, 2e6, ALL_COLUMNS);
  const [allShort, all] = [await solve(FROM_AIRCRAFT, 1e5, ALL_OPTIONS), await solve(FROM_AIRCRAFT, 2e6, ALL_OPTIONS)];
  const againstNone = (measure: string, { rate }: Run): Row => ({
    measure,
    result: times(rate / none.rate),
    target: '≥ 0.33×',
    detail: `${rounded(rate)} over ${rounded(none.rate)}, on 2 million rows of 12 numbers`,
  });
  return [
    {
      measure: '`alhazen points`, rows a second',
      result: rounded(long.rate),
      target: '≥ 200,000',
      detail: `10 million rows of 7 numbers in ${long.seconds.toFixed()} s`,
    },
    memoryRow('Its peak memory on 10 million rows, over 100,000', long, short),
    againstNone('Its rows a second with the zone, Doppler, refraction and geoid, over none', asTable),
    againstNone('The same, written as GeoJSON polygons', all),
    memoryRow('Its peak memory with all of those on 2 million rows, over 100,000', all, allShort),
  ];
}
