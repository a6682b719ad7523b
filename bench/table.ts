// `alhazen points` in a pipe, on a short table and on a long one.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { COMMAND } from '../scripts/serve.ts';
import { echo } from './library.ts';
import { type Row, times } from './timing.ts';

const BLOCK_ROWS = 10_000;
const TELL_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function* table(rows: number): Generator<string | Buffer> {
  const line = (_: unknown, row: number): string => {
    const { source, observer, surfaceHeight } = echo(row);
    return `${[...source, ...observer, surfaceHeight].map((value) => value.toFixed(3))}\n`;
  };
  const block = Buffer.from(Array.from({ length: BLOCK_ROWS }, line).join(''));
  yield 'source_x,source_y,source_z,observer_x,observer_y,observer_z,surface_height\n';
  for (let row = 0; row < rows; row += BLOCK_ROWS) yield block;
}

async function solve(rows: number): Promise<{ seconds: number; megabytes: number }> {
  const start = performance.now();
  const child = spawn(process.execPath, ['--import', TELL_PEAK, COMMAND, 'points'], {
    stdio: ['pipe', 'ignore', 'pipe'],
  });
  Readable.from(table(rows)).pipe(child.stdin);
  const [report, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  if (code !== 0) throw new Error(report);
  return { seconds: (performance.now() - start) / 1000, megabytes: Number(report.trim().split('\n').at(-1)) / 1024 };
}

export async function tableRows(): Promise<Row[]> {
  const [short, long] = [await solve(1e5), await solve(1e7)];
  return [
    {
      measure: '`alhazen points`, rows a second',
      result: Number((1e7 / long.seconds).toPrecision(2)).toLocaleString('en'),
      target: '≥ 200,000',
      detail: `10 million rows of 7 numbers in ${long.seconds.toFixed()} s`,
    },
    {
      measure: 'Its peak memory on 10 million rows, over 100,000',
      result: times(long.megabytes / short.megabytes),
      target: 'flat',
      detail: `${long.megabytes.toFixed()} MB, over ${short.megabytes.toFixed()} MB`,
    },
  ];
}
