// Decides how a table's records divide into cells under its headings, by trying each way on the first rows.

import { Failure } from '../failure.ts';
import { cellsUnder, markOf, phrasesOf } from './aligned.ts';
import { type Header, unplaced } from './header.ts';
import { isData } from './kinds.ts';
import { type Field, fieldsOf, QUOTED, SPACES, type TextRecord, textsOf } from './records.ts';
import { hasRowNames } from './row-names.ts';
import { RowShape } from './row-shape.ts';
import { hasNumbers, type Wanted, type WantedColumn } from './wanted.ts';

export interface Layout {
  /** With the positions that they take up, where those are known. */
  headings: Field[];
  columns: WantedColumn[];
  /** Cells are told apart by where they stand in the line. */
  aligned: boolean;
  /** Undefined if the record cannot be divided in this layout's way. */
  cellsOf(record: TextRecord): string[] | undefined;
}

/** 2026-07-01, 01/07/2026, 1 Jul 2026 or Jul 1 2026, and then the time of day. */
const DATE_AND_TIME =
  /(?:\d+[-/.]\w+[-/.]\d+|\d\d? [a-z]{3,9} \d{4}|[a-z]{3,9} \d\d?,? \d{4}) \d\d?:\d\d[\d:.]*(?: (?:[AP]M|UTC))?(?![^ \t])/gi;
const WORD_OR_DATE = new RegExp(`${QUOTED}|${DATE_AND_TIME.source}|[^ \\t]+`, 'gi');

function layoutOf(headings: Field[], wanted: Wanted): Layout {
  return { headings, columns: wanted.columns(textsOf(headings)), aligned: false, cellsOf: ({ cells }) => cells };
}

/** For a way that joins words into cells. Two numbers in one wanted cell would pass for one with its thousands apart. */
function joining(plain: Layout, divide: Layout['cellsOf']): Layout {
  const cellsOf = (record: TextRecord): string[] | undefined => {
    const cells = divide(record);
    return cells && plain.columns.every(({ index }) => !cells[index]?.includes(' ')) ? cells : undefined;
  };
  return { ...plain, cellsOf };
}

const fills = ({ headings }: Layout, cells: string[] | undefined): cells is string[] =>
  cells?.length === headings.length;

/**
 * For a way that goes by the count of cells alone. One odd cell is allowed in a row, unless the count is in `doubt`,
 * or some row has shown that it is.
 */
function counting(layout: Layout, sample: TextRecord[], doubt: boolean): Layout {
  const rows = sample.map((record) => layout.cellsOf(record) ?? []);
  const shape = new RowShape(layout, rows);
  // If most rows are too short for the headings, a row that has the count has it by chance.
  const short = rows.filter((cells) => cells.length < layout.headings.length && !hasNumbers(cells, layout.columns));
  const byChance = short.length > 1 && 2 * short.length > rows.length;
  let strict = doubt || !rows.every((cells) => fills(layout, cells));
  const cellsOf = (record: TextRecord): string[] | undefined => {
    const cells = layout.cellsOf(record);
    if (fills(layout, cells)) {
      const odd = strict || shape.hasText ? shape.oddCells(cells) : 0;
      const isOdd = strict ? odd > 0 || shape.endsInStrayNumber(cells) : odd > 1;
      return byChance || isOdd ? undefined : cells;
    }
    strict ||= isData(record.cells);
    return cells;
  };
  return { ...layout, cellsOf };
}

/** Undefined if the rows do not show that they are aligned with the headings. */
function alignedLayout(plain: Layout, ruled: boolean, sample: TextRecord[]): Layout | undefined {
  const placed = ({ text }: TextRecord): string[] | undefined => {
    // Where every gap is one space, a word is under a heading only by chance.
    const cells = ruled || /\S {2}|^ {2}/.test(text) ? cellsUnder(plain.headings, text) : undefined;
    // Without a rule, blanks at the end may as well be cells that closed up over a missing one.
    while (!ruled && cells?.at(-1) === '') cells.pop();
    return cells;
  };
  const inPlace = sample.map(placed).filter((cells) => cells !== undefined);
  const isFull = (cells: string[]): boolean => fills(plain, cells) && cells.every(Boolean);
  if (!ruled && (!inPlace.some(isFull) || 2 * inPlace.length <= sample.length)) return undefined;
  // A value that is too wide for its column pushes the rest of its row out of place. Such a row is read by counting.
  const hasPhrases = inPlace.some((cells) => cells.some((cell) => cell.includes(' ')));
  const hasBlanks = !inPlace.every(isFull);
  const shape = new RowShape(plain, inPlace);
  const pushed = (record: TextRecord): string[] | undefined => {
    const cells = hasPhrases ? textsOf(phrasesOf(record.text)) : record.cells;
    const skipsColumn = ruled && plain.headings.some(({ start, end }) => record.text.slice(start, end).trim() === '');
    return !hasBlanks && !skipsColumn && fills(plain, cells) && shape.oddCells(cells) === 0 ? cells : undefined;
  };
  const cellsOf = (record: TextRecord): string[] | undefined => {
    const cells = placed(record);
    // A cell too many may have pushed a number into the last column.
    return cells && shape.endsInStrayNumber(cells) ? undefined : (cells ?? pushed(record));
  };
  return { ...joining(plain, cellsOf), aligned: true };
}

function withRowNames(plain: Layout, { mark }: Header, sample: TextRecord[], wanted: Wanted): Layout | undefined {
  // A column that is given by its number is counted along the row.
  if (wanted.numbered.length > 0 || !hasRowNames(plain.headings, plain.columns, sample, mark)) return undefined;
  return layoutOf([...unplaced([mark ?? '']), ...plain.headings], wanted);
}

/** Every way to read a table whose separator is spaces. Of two that agree, the earlier is taken. */
function spacedLayouts(header: Header, sample: TextRecord[], wanted: Wanted): Layout[] {
  return header.splits.flatMap((headings) => {
    const plain = layoutOf(headings, wanted);
    const aligned = alignedLayout(plain, header.ruled, sample);
    const withNames = withRowNames(plain, header, sample, wanted);
    const named = withNames && counting(withNames, sample, aligned !== undefined);
    const byGaps = joining(plain, ({ text }) => textsOf(phrasesOf(text)));
    const byDates = joining(plain, ({ text }) => textsOf(fieldsOf(text, WORD_OR_DATE)));
    const counted = [plain, byGaps, byDates].map((layout) => counting(layout, sample, aligned !== undefined));
    return [header.mark ? named : undefined, aligned, ...counted, named].filter((layout) => layout !== undefined);
  });
}

/** `sample` is the first rows of data. */
export function chooseLayout(header: Header, sample: TextRecord[], wanted: Wanted): Layout {
  const plain = layoutOf(header.splits[0], wanted);
  if (header.separator !== SPACES) {
    const [first, ...rest] = header.splits[0];
    const marked = markOf(`${first.text} `) === first.text.trim();
    const lacksMark = marked && sample.length > 0 && sample.every(({ cells }) => cells.length <= rest.length);
    return lacksMark ? layoutOf(rest, wanted) : (withRowNames(plain, header, sample, wanted) ?? plain);
  }

  const trials = spacedLayouts(header, sample, wanted).map((layout) => {
    const values = sample.map((record) => {
      const cells = layout.cellsOf(record);
      const read = fills(layout, cells) && hasNumbers(cells, layout.columns);
      return read ? layout.columns.map(({ index }) => cells[index]).join(' ') : undefined;
    });
    return { layout, values, count: values.filter(Boolean).length };
  });
  const most = Math.max(...trials.map(({ count }) => count));
  if (most === 0) return header.ruled ? trials[0].layout : counting(plain, sample, false);
  const best = trials.filter(({ count }) => count === most);
  const disputed = sample.findIndex((_, row) => new Set(best.flatMap(({ values }) => values[row] ?? [])).size > 1);
  const aligned = best.find(({ layout }) => layout.aligned);
  // Another way that reads many of the rows which the best cannot is as likely to be right.
  const rival = trials
    .map(({ values }) => sample.filter((_, row) => values[row] && !best[0].values[row]))
    .find(({ length }) => length > 1 && 4 * length >= sample.length);
  const doubtful = sample[disputed] ?? rival?.[0];
  if (!doubtful) return best[0].layout;
  if (aligned) return aligned.layout;
  throw new Failure(
    `line ${doubtful.line} can be matched with the headings in two ways, because spaces both separate cells and stand within them. Put quotes round those cells and headings.`,
  );
}
