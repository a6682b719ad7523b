// Text to rows of cells, as it streams by.

import Papa from 'papaparse';
import { Failure } from '../failure.ts';

/** In characters. A longer row is most likely a quote that is never closed. */
export const LONGEST_ROW = 2 ** 20;
/** The header must be among so many first lines. */
export const HEADER_WITHIN = 100;
const SEPARATORS = [',', ';', '\t', '|', ' '];

export interface Table {
  separator: string;
  newline: string;
  /** What stands above the header. */
  titles: string[];
  headings: string[];
  /** A batch at a time, without the empty rows. */
  batches: AsyncIterable<string[][]>;
}

/** How many of a line's cells are wanted headings. */
type Score = (cells: string[]) => number;

function tooLong(line: number): Failure {
  return new Failure(
    `line ${line} is over the limit of ${LONGEST_ROW} characters. Is a quote left open there, or is this not a table?`,
  );
}

/** Columns that are lined up with spaces have no empty cells. */
const tidied = (cells: string[], separator: string): string[] => (separator === ' ' ? cells.filter(Boolean) : cells);

const cellsOf = (line: string, separator: string): string[] =>
  tidied(new Papa.Parser({ delimiter: separator, newline: '\n' }).parse(line, 0, false).data[0] ?? [], separator);

async function* rowsOf(
  start: string,
  rest: AsyncIterator<string>,
  table: Omit<Table, 'batches'>,
  firstLine: number,
): AsyncGenerator<string[][]> {
  const { separator } = table;
  // Lines may end in LF and CRLF by turns, so a CR before an LF is dropped below.
  const newline = table.newline === '\r' ? '\r' : '\n';
  const parser = new Papa.Parser({ delimiter: separator, newline });
  const linesIn = (text: string): number => text.split(newline).length - 1;
  let [text, line, last] = [start, firstLine, false];
  for (;;) {
    // DOS ends a file with Ctrl+Z.
    const { data, errors, meta } = parser.parse(last && text.endsWith('\x1a') ? text.slice(0, -1) : text, 0, !last);
    const rows: string[][] = data;
    const broken = errors.find(({ index }: Papa.ParseError) => last || (index ?? 0) < meta.cursor);
    if (broken) {
      yield rows.slice(0, broken.row).flatMap(cleaned);
      const cause =
        broken.code === 'MissingQuotes'
          ? 'is never closed'
          : 'is closed before its cell ends. A quote within a cell is written twice';
      throw new Failure(`the quote that opens on line ${line + linesIn(text.slice(0, broken.index))} ${cause}.`);
    }
    const long = text.length > LONGEST_ROW ? rows.findIndex((cells) => cells.join().length > LONGEST_ROW) : -1;
    if (long >= 0) throw tooLong(line + long);
    yield rows.flatMap(cleaned);
    if (last) return;
    line += linesIn(text.slice(0, meta.cursor));
    text = text.slice(meta.cursor);
    if (text.length > LONGEST_ROW) throw tooLong(line);
    const next = await rest.next();
    [text, last] = [text + (next.value ?? ''), next.done === true];
  }

  function cleaned(cells: string[]): string[][] {
    const end = cells.length - 1;
    if (cells[end].endsWith('\r')) cells[end] = cells[end].slice(0, -1);
    return cells.some((cell) => cell.trim() !== '') ? [tidied(cells, separator)] : [];
  }
}

/** The header is the first line with two wanted headings, or failing that the one that looks most like a header. */
export async function readTable(chunks: AsyncIterable<string>, score: Score, separator?: string): Promise<Table> {
  const source = chunks[Symbol.asyncIterator]();
  const titles: string[] = [];
  let [text, ended, separators] = ['', false, separator ? [separator] : SEPARATORS];
  let best: { rank: number; separator: string; headings: string[] } | undefined;
  for (let line = 1; line <= HEADER_WITHIN && !(ended && text === ''); ) {
    const end = (ended ? /\r\n|\r|\n|$/ : /\r\n|\r(?=[^\n])|\n/).exec(text);
    if ((end?.index ?? text.length) > LONGEST_ROW) throw tooLong(line);
    if (!end) {
      const next = await source.next();
      [text, ended] = [text + (next.value ?? ''), next.done === true];
      continue;
    }
    // Some programs add a second byte-order mark.
    const content = text.slice(0, end.index).replace(/^\uFEFF+/, '');
    text = text.slice(end.index + end[0].length);
    line++;
    const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(content);
    if (declared) separators = [separator ?? declared[1]];
    if (declared || /^[\s,;|"]*$/.test(content)) continue;
    for (const candidate of separators) {
      const headings = cellsOf(content, candidate);
      // Any title has spaces, so cells count only between the other separators.
      const rank =
        1e6 * score(headings) + (candidate === ' ' ? 0 : headings.filter((cell) => /\p{L}/u.test(cell)).length);
      if (!best || rank > best.rank) best = { rank, separator: candidate, headings };
    }
    if (best && best.rank >= 2e6) {
      const table = { ...best, newline: end[0] || '\n', titles };
      return { ...table, batches: rowsOf(text, source, table, line) };
    }
    titles.push(content);
  }
  if (!best) throw new Failure('the table is empty.');
  return { ...best, newline: '\n', titles: [], batches: (async function* () {})() };
}
