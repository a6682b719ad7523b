// `alhazen points`: a table in, and the same table out with its specular points.

import { once } from 'node:events';
import { createReadStream, statSync } from 'node:fs';
import type { Column } from './columns.ts';
import { Failure } from './failure.ts';
import { delimited } from './formats/delimited.ts';
import type { Format, Output } from './formats/format.ts';
import { geojson } from './formats/geojson.ts';
import { columnsOf, InputFinder } from './inputs.ts';
import { type Flags, HELP, readFlags } from './points-flags.ts';
import { Report } from './report.ts';
import { prefixFor, resultsFor } from './results.ts';
import { RowSolver } from './row-solver.ts';
import type { Row } from './table/body.ts';
import { decoded } from './table/decode.ts';
import { TOO_FEW } from './table/line-up.ts';
import { NumberReader } from './table/numbers.ts';
import { readTable, type Table } from './table/read.ts';
import { SPACES } from './table/records.ts';

/** The style of the numbers is learnt from the first rows, up to this many. */
const STUDIED_ROWS = 1000;
/** So many rows are written at a time. A polygon takes a kilobyte, and very long strings are slow to allocate. */
const WRITTEN_ROWS = 80;

function studyNumbers(numbers: NumberReader, columns: Column[], rows: Row[], separator: string): void {
  const doubtful = numbers.study(
    rows.slice(0, STUDIED_ROWS).flatMap(({ cells }) => columns.map(({ index }) => cells[index] ?? '')),
    separator,
  );
  if (doubtful) {
    throw new Failure(
      `"${doubtful}" may have three decimals or a thousands separator, and no other number shows which. Give --decimal point or --decimal comma.`,
    );
  }
}

/** A table with no header gets one, so that the added columns can be told apart. */
function headingsOf({ headings, hasHeader }: Table, columns: Column[]): string[] {
  if (hasHeader) return headings;
  return headings.map((_, index) => {
    const column = columns.find((used) => used.index === index);
    if (!column) return `column_${index + 1}`;
    return column.size === 1 ? column.name : `${column.name}[${column.unit}]`;
  });
}

function formatOf({ format }: Flags, output: Output, { separator, newline }: Table): Format {
  return format === 'geojson' ? geojson(output) : delimited(output, format === 'csv' ? ',' : separator, newline);
}

export async function* solvedText(flags: Flags, chunks: AsyncIterable<string>, report: Report): AsyncGenerator<string> {
  const finder = new InputFinder(flags);
  const table = await readTable(chunks, finder, {
    separator: flags.separator,
    leaveOut: (...aside) => report.leaveOut(...aside),
  });
  const inputs = finder.inputs(table.headings, table.units);
  const columns = columnsOf(inputs);
  const numbers = new NumberReader(flags.decimal);
  // The geoid's grid takes a moment to load, and most runs do without it.
  const geoid = inputs.surfaceHeight === 'egm96' ? (await import('../library/geoid.ts')).egm96 : undefined;
  const solver = new RowSolver(inputs, flags, numbers, geoid);

  const headings = headingsOf(table, columns);
  const results = resultsFor(flags.wavelength !== undefined, Boolean(inputs.sourceVelocity ?? inputs.observerVelocity));
  const names = [...results.map(({ heading }) => heading), 'status'];
  const prefix = prefixFor(names, headings);
  const format = formatOf(
    flags,
    { headings, added: names.map((name) => prefix + name), results, solver, numbers },
    table,
  );
  report.titles(table.titles);
  for (const { name, size, unit } of columns) if (size !== 1) report.note(`${name} is converted from ${unit}.`);
  if (prefix)
    report.note(`The table has a column of the same name as one that is added, so those start with "${prefix}".`);

  const lastColumn = Math.max(...columns.map(({ index }) => index));
  const textOf = (row: Row): string => {
    const { cells, fault } = row;
    // A row that stops short of a column that is needed is told which.
    const status =
      !fault || (fault === TOO_FEW && cells.length <= lastColumn && table.separator !== SPACES)
        ? solver.solve(cells)
        : fault;
    report.count(status);
    if (fault) report.misfit(row, headings.length);
    return format.row(cells, status);
  };

  let start = format.start;
  for await (const rows of table.batches) {
    if (rows.length === 0) continue;
    if (start) studyNumbers(numbers, columns, rows, table.separator);
    for (let first = 0; first < rows.length; first += WRITTEN_ROWS) {
      yield start +
        rows
          .slice(first, first + WRITTEN_ROWS)
          .map(textOf)
          .join('');
      start = '';
    }
  }
  yield start + format.end;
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
