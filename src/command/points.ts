// `alhazen points`: a table in, and the same table out with its specular points.

import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import { Columns, keyOf } from './columns.ts';
import { Failure } from './failure.ts';
import { type Flags, HELP, readFlags } from './points-flags.ts';
import { Report } from './report.ts';
import { type Inputs, RowSolver } from './row-solver.ts';
import { decoded } from './table/decode.ts';
import { NumberReader } from './table/numbers.ts';
import { readTable, type Table } from './table/read.ts';
import { cellWriter } from './table/write.ts';

const ADDED = ['latitude', 'longitude', 'incidence', 'excess_path', 'status'];
/** The style of the numbers is learnt from the first rows, up to this many. */
const STUDIED_ROWS = 1000;

function inputsOf(flags: Flags, columns: Columns, { headings }: Table): Inputs {
  const source = columns.ofEnd(headings, 'source');
  const observer = flags.observer ?? columns.ofEnd(headings, 'observer');
  const unused = [...flags.renamed.keys()].filter((name) => !columns.find(headings, name));
  if (unused.length > 0) throw columns.missing(headings, unused);
  const surfaceHeight = flags.surfaceHeight ?? columns.find(headings, 'surface_height');
  // Taking the surface at 0 in silence would move every point.
  const alike = headings.find((heading) => keyOf(heading).startsWith('surface_height'));
  if (surfaceHeight === undefined && alike) {
    throw new Failure(
      `"${alike}" may be the surface's height. If it is, in metres, give --column "surface_height=${alike}". If not, give --surface-height.`,
    );
  }
  return { body: flags.body, source, observer, surfaceHeight: surfaceHeight ?? 0 };
}

/** Where the table already has one of the names, all of ours get a prefix. */
function addedHeadings(headings: string[], report: Report): string[] {
  const taken = new Set(headings.map(keyOf));
  let prefix = '';
  while (ADDED.some((name) => taken.has(prefix + name))) prefix += 'specular_';
  if (prefix)
    report.note(`The table has a column of the same name as one that is added, so those start with "${prefix}".`);
  return ADDED.map((name) => prefix + name);
}

function studyNumbers(
  numbers: NumberReader,
  { source, observer, surfaceHeight }: Inputs,
  rows: string[][],
  separator: string,
): void {
  const columns = [
    ...source.columns,
    ...('columns' in observer ? observer.columns : []),
    ...(typeof surfaceHeight === 'number' ? [] : [surfaceHeight]),
  ];
  const doubtful = numbers.study(
    rows.slice(0, STUDIED_ROWS).flatMap((cells) => columns.map(({ index }) => cells[index] ?? '')),
    separator,
  );
  if (doubtful) {
    throw new Failure(
      `"${doubtful}" may have three decimals or a thousands separator, and no other number shows which. Give --decimal point or --decimal comma.`,
    );
  }
}

async function* solvedText(flags: Flags, chunks: AsyncIterable<string>, report: Report): AsyncGenerator<string> {
  const columns = new Columns(flags.renamed);
  const table = await readTable(chunks, (cells) => columns.score(cells), flags.separator);
  const { separator, newline, headings } = table;
  const inputs = inputsOf(flags, columns, table);
  for (const title of table.titles) report.note(`Left out, as a title: ${JSON.stringify(title.slice(0, 200))}`);
  const numbers = new NumberReader(flags.decimal);
  const solver = new RowSolver(inputs, numbers);
  const written = cellWriter(separator);
  const figure = (value: number, decimals: number): string => {
    const text = (Math.abs(value) < 0.5 * 10 ** -decimals ? 0 : value).toFixed(decimals);
    return numbers.mark === ',' ? written(text.replace('.', ',')) : text;
  };
  const blanks = Array(4).fill(written('')).join(separator);

  const lineFor = (cells: string[]): string => {
    // Cells beyond the headings go last, so that the added columns stay in line.
    const beyond = cells.length > headings.length ? cells.slice(headings.length) : undefined;
    const overfull = beyond?.some((cell) => cell.trim() !== '');
    const status = overfull ? 'more cells than headings' : solver.solve(cells);
    report.count(status);
    let line = '';
    for (let index = 0; index < headings.length; index++) line += written(cells[index] ?? '') + separator;
    if (status !== 'ok')
      return `${line}${[blanks, written(status), ...(overfull && beyond ? beyond.map(written) : [])].join(separator)}${newline}`;
    const { latitude, longitude, incidence, excessPath } = solver.surface;
    // A longitude that rounds to −180 is 180.
    line += figure(latitude, 9) + separator + figure(longitude < -179.9999999995 ? 180 : longitude, 9) + separator;
    return `${line}${figure(incidence, 7)}${separator}${figure(excessPath, 4)}${separator}ok${newline}`;
  };

  let header = [...headings, ...addedHeadings(headings, report)].map(written).join(separator) + newline;
  for await (const rows of table.batches) {
    if (rows.length === 0) continue;
    if (header) studyNumbers(numbers, inputs, rows, separator);
    yield header + rows.map(lineFor).join('');
    header = '';
  }
  yield header;
}

export async function points(args: string[]): Promise<void> {
  const flags = readFlags(args);
  if (flags.help || (!flags.file && process.stdin.isTTY)) return console.log(HELP);
  const file = flags.file === undefined ? undefined : createReadStream(flags.file);
  const report = new Report();
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // The reader has had enough, as `head` does.
    if (error.code !== 'EPIPE') report.note(`alhazen: the table cannot be written (${error.code}).`);
    process.exit(error.code === 'EPIPE' ? 0 : 1);
  });
  try {
    const size = file && statSync(file.path, { throwIfNoEntry: false })?.size;
    const chunks = decoded(file ?? process.stdin, flags.encoding, (text) => report.note(text));
    for await (const text of solvedText(flags, chunks, report)) {
      if (!process.stdout.write(text)) await once(process.stdout, 'drain');
      report.progress(file && size ? file.bytesRead / size : undefined);
    }
  } catch (error) {
    report.clear();
    const { syscall, code = '' } = error as NodeJS.ErrnoException;
    const causes: Partial<Record<string, string>> = {
      ENOENT: 'does not exist',
      EISDIR: 'is a folder',
      EACCES: 'may not be read',
    };
    throw syscall ? new Failure(`${flags.file ?? 'the input'} ${causes[code] ?? `cannot be read (${code})`}.`) : error;
  }
  report.summarize();
}
