// Finds where the table starts: at its header, or at its first row if its columns are taken by number.

import { Failure } from '../failure.ts';
import { cellsUnder, phrasesOf } from './aligned.ts';
import { HEADER_WITHIN, type Header, type HeaderSearch, unplaced } from './header.ts';
import { isComment, isRule, isUnits } from './kinds.ts';
import type { Line } from './lines.ts';
import { looksNumeric } from './numbers.ts';
import { SPACES, splitLeniently } from './records.ts';
import { isForeignUnit, wordsOf } from './units.ts';

/** The width of a table with no header is the commonest among so many rows. */
const WIDTH_FROM = 5;

/** A line that was not the header, and how it reads as one. */
interface Passed {
  line: Line;
  header: Header;
}

/** JPL Horizons draws stars and $$SOE between its header and its rows. */
const isDecoration = ({ text }: Line): boolean => isRule(text) || text.trim() === '$$SOE';

/** The header is the first line with two wanted headings. */
export async function findHeader(search: HeaderSearch): Promise<Header> {
  const passed: Passed[] = [];
  for await (const line of search.filledLines(1)) {
    if (line.number <= (passed.at(-1)?.header.last ?? 0)) continue;
    const header = await search.headerAt(line);
    if (header.score >= 2) return search.confirmed(header, line);
    const numbered = search.wanted.numbered.length > 0 && (await startByNumber(search, line, passed));
    if (numbered) return numbered;
    if (!isDecoration(line)) passed.push({ line, header });
  }
  return likeliestHeader(search, passed);
}

/** If `line` is the first row, the table's header: the line above it where that fits, or else blank headings. */
async function startByNumber(search: HeaderSearch, line: Line, passed: Passed[]): Promise<Header | undefined> {
  const { numbered, numberedHaveUnits } = search.wanted;
  if (isComment(line.text)) return undefined;
  const [upper, lower] = [passed.at(-2)?.line, passed.at(-1)?.line];
  // A row of units may stand between the header and the rows.
  const above = upper && lower && isUnits(lower.text) ? upper : lower;
  const spaced = above && search.separators.includes(SPACES) ? await search.headerWith(above, SPACES) : undefined;
  const placed = spaced?.ruled ? cellsUnder(spaced.splits[0], line.text) : undefined;
  if (placed && numbered.every((index) => looksNumeric(placed[index]))) return spaced;

  const separator = separatorOfRow(search, line);
  if (!separator) return undefined;
  const cells = splitLeniently(line.text, separator);
  const width = await commonWidth(search, line, separator);
  if (cells.length !== width && !numbered.every((index) => looksNumeric(cells[index]))) return undefined;

  const header = above && (await search.headerWith(above, separator));
  const fitting = header?.splits.filter(({ length }) => length === width) ?? [];
  if (header && fitting.length > 0) return { ...header, splits: fitting };

  const unit = wordsOf(lower?.text ?? '').find((word) => word.length > 1 && isForeignUnit(word));
  if (unit && !numberedHaveUnits) {
    throw new Failure(
      `line ${lower?.number} mentions "${unit}", but does not line up with the ${width} cells of line ${line.number}, so the columns' units are in doubt. State each one, as in --column "NAME=#2 (km)".`,
    );
  }
  const splits = [unplaced(Array(width).fill(''))];
  return { separator, splits, score: 0, ruled: false, first: line.number, last: line.number - 1 };
}

/** The separator with which the most of the numbered columns hold numbers, if any does. */
function separatorOfRow({ separators, wanted }: HeaderSearch, { text, number }: Line): string | undefined {
  const counts = separators.map((separator) => {
    const cells = splitLeniently(text, separator);
    // A number may have commas or spaces in it, but not at its end.
    const isNumber = (cell: string | undefined): boolean => looksNumeric(cell) && !cell?.endsWith(',');
    return cells.length > 1 ? wanted.numbered.filter((index) => isNumber(cells[index])).length : 0;
  });
  const best = separators.filter((_, index) => counts[index] > 0 && counts[index] === Math.max(...counts));
  const unmistakable = best.find((separator) => separator !== ',' && separator !== SPACES);
  if (unmistakable || best.length < 2) return unmistakable ?? best[0];
  if (!/\d,\d/.test(text)) return ',';
  throw new Failure(`line ${number} has numbers whether commas or spaces separate them. Give --separator.`);
}

async function commonWidth(search: HeaderSearch, first: Line, separator: string): Promise<number> {
  const widths: number[] = [];
  for await (const { text } of search.filledLines(first.number)) {
    const cells = splitLeniently(text, separator);
    if (!isComment(text) && cells.some(looksNumeric) && widths.push(cells.length) === WIDTH_FROM) break;
  }
  const votes = (width: number): number => widths.filter((other) => other === width).length;
  return widths.toSorted((a, b) => votes(b) - votes(a) || b - a)[0];
}

/** With no line that has two wanted headings, the one to name in the error: best of all, the one above the data. */
async function likeliestHeader(search: HeaderSearch, passed: Passed[]): Promise<Header> {
  if (passed.length === 0) throw new Failure('the table is empty.');
  const best = Math.max(...passed.map(({ header }) => header.score));
  if (best > 0) return (passed.find(({ header }) => header.score === best) as Passed).header;
  const separatorAt = (index: number): string | undefined =>
    passed[index] && search.dataSeparators(passed[index].line)[0];
  // One line of a preamble may look like data too, but seldom two together.
  const twice = passed.findIndex((_, index) => separatorAt(index) && separatorAt(index) === separatorAt(index + 1));
  const firstRow = twice >= 0 ? twice : passed.findLastIndex((_, index) => separatorAt(index));
  if (search.wanted.numbered.length > 0) {
    const columns = search.wanted.numbered.map((index) => `#${index + 1}`).join(', ');
    throw new Failure(`none of the first ${HEADER_WITHIN} lines has numbers in columns ${columns}.`);
  }
  if (firstRow === 0) {
    throw new Failure(
      `line ${passed[0].line.number} holds numbers, so the table seems to have no header. Give its columns by number, as in --column "source_elevation=#2".`,
    );
  }
  if (firstRow < 0) return passed.toSorted((a, b) => b.header.splits[0].length - a.header.splits[0].length)[0].header;
  const header = await search.headerWith(passed[firstRow - 1].line, separatorAt(firstRow) as string);
  const width = phrasesOf(passed[firstRow].line.text).length;
  return { ...header, splits: [header.splits.find(({ length }) => length === width) ?? header.splits[0]] };
}
