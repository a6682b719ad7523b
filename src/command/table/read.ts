// Text to rows of cells, as it streams by. The first lines settle the table's layout, and every row is held to it.

import { Failure } from '../failure.ts';
import { cellsUnder, withoutMark } from './aligned.ts';
import { Body, type LeaveOut, type Row } from './body.ts';
import { type Header, HeaderSearch } from './header.ts';
import { isComment, isData, isUnits } from './kinds.ts';
import { chooseLayout, type Layout } from './layout.ts';
import { type Line, Lines } from './lines.ts';
import { split, splitLeniently, type TextRecord, textsOf } from './records.ts';
import { findHeader } from './start.ts';
import { isForeignUnit, isUnit } from './units.ts';
import type { Wanted } from './wanted.ts';

/** The layout is learnt from the rows among so many lines under the header. */
const SAMPLED_LINES = 1000;
/** Where the first row does not match the header, it waits for so many rows before it decides why. */
const ROWS_IN_DOUBT = 5;

export interface Table {
  separator: string;
  newline: string;
  /** What stands above the header. */
  titles: Line[];
  /** All blank if the table has no header. */
  headings: string[];
  hasHeader: boolean;
  /** The cells of a row of units under the header. */
  units?: string[];
  /** A batch at a time, without the empty rows. */
  batches: AsyncIterable<Row[]>;
}

interface ReadOptions {
  separator?: string;
  /** Is told of each line under the header that is no row. */
  leaveOut: LeaveOut;
}

/** The first rows of data, and the lines above them. It waits for no more than it needs, so that a pipe keeps flowing. */
async function sampleOf(lines: Lines, header: Header): Promise<{ rows: TextRecord[]; above: TextRecord[] }> {
  const [rows, above]: TextRecord[][] = [[], []];
  for (let line = header.last + 1; line <= header.last + SAMPLED_LINES; line++) {
    const needed = rows[0] && rows[0].cells.length !== header.splits[0].length ? ROWS_IN_DOUBT : 1;
    const text = (rows.length < needed ? await lines.at(line) : lines.arrived(line))?.text;
    if (text === undefined || text.includes('$$EOE')) break;
    const cells = split(text, header.separator);
    if (typeof cells === 'string') continue;
    if (!isComment(text) && isData(cells)) rows.push({ line, text, cells });
    else if (rows.length === 0) above.push({ line, text, cells });
  }
  return { rows, above };
}

/** Loggers and data servers put the units in a row of their own, between the header and the data. */
function unitsIn(above: TextRecord[], { headings, columns, aligned }: Layout, separator: string): string[] | undefined {
  for (const { line, text } of above) {
    const bare = withoutMark(text);
    const words = splitLeniently(bare, separator);
    const cells = words.length === headings.length ? words : aligned ? cellsUnder(headings, bare) : undefined;
    const filled = columns.map(({ index }) => cells?.[index].trim()).filter((cell): cell is string => Boolean(cell));
    // The units that are not known are refused later, by name.
    if (filled.length > 0 && 2 * filled.filter(isUnit).length >= filled.length) return cells;
    if (!cells && isUnits(bare) && words.some(isForeignUnit))
      throw new Failure(`line ${line} gives units, but does not line up with the headings. Put the units in those.`);
  }
  return undefined;
}

async function* rowsOf(lines: Lines, first: number, newline: '\n' | '\r', body: Body): AsyncGenerator<Row[]> {
  let line = first;
  try {
    for await (const batch of lines.batches(first, newline)) {
      for (const text of batch) body.add(text, line++);
      yield body.take();
    }
    body.finish();
  } catch (error) {
    // The rows above the fault are still good.
    yield body.take();
    throw error;
  }
}

export async function readTable(chunks: AsyncIterable<string>, wanted: Wanted, options: ReadOptions): Promise<Table> {
  const lines = new Lines(chunks);
  const search = new HeaderSearch(lines, wanted, options.separator);
  const header = await findHeader(search);
  const titles: Line[] = [];
  for await (const line of search.filledLines(1, header.first - 1)) titles.push(line);
  const { separator } = header;
  // Stops at a missing column before it waits for any row.
  wanted.columns(textsOf(header.splits[0]));
  const sample = await sampleOf(lines, header);
  const layout = chooseLayout(header, sample.rows, wanted);
  const units = unitsIn(sample.above, layout, separator);

  const ending = lines.arrived(Math.max(header.last, header.first))?.end || '\n';
  // Lines may end in LF and CRLF by turns.
  const cutAt = ending === '\r' ? '\r' : '\n';
  const body = new Body({ header, layout, wanted, leaveOut: options.leaveOut }, sample.rows, cutAt);
  return {
    separator,
    newline: ending.slice(-2),
    headings: textsOf(layout.headings),
    titles,
    hasHeader: header.last >= header.first,
    units,
    batches: rowsOf(lines, header.last + 1, cutAt, body),
  };
}
