// R and pandas write a name in front of each row, and no heading for it. A table with one heading too few may just
// as well lack its last one, so the rows have to show which it is.

import { looksNumeric } from './numbers.ts';
import { type Field, fieldsOf, type TextRecord } from './records.ts';
import { hasNumbers, type WantedColumn } from './wanted.ts';

const inRange = (cells: string[], columns: WantedColumn[]): boolean =>
  hasNumbers(cells, columns) &&
  columns.every(({ index, limit }) => !(Math.abs(Number.parseFloat(cells[index].replace(',', '.'))) > limit));

/** `mark` is the comment's mark in front of the headings, which may itself be the heading of a column of numbers. */
export function hasRowNames(headings: Field[], columns: WantedColumn[], sample: TextRecord[], mark?: string): boolean {
  const rows = sample.filter(({ cells }) => cells.length === headings.length + 1);
  // A separator at the end of each row also makes one cell more.
  if (2 * rows.length <= sample.length || rows.every(({ cells }) => cells.at(-1)?.trim() === '')) return false;
  const most = (test: (row: TextRecord, index: number) => boolean): boolean =>
    2 * rows.filter(test).length > rows.length;
  const first = columns[0].index;
  const together = columns.every(({ index }, order) => index === first + order);

  // R quotes its row numbers, and no other numbers.
  const quotedNumbers = most(({ text }) => /^"\d+"/.test(text) && /[\s,;|]-?\d[^"]*(?:[\s,;|]|$)/.test(text));
  // Rows that count up from 0 or 1 are named, unless the first heading may be that count's own.
  const start = Number(rows[0].cells[0]);
  const counted =
    (first === 0 || mark === '#') &&
    (start === 0 || start === 1) &&
    (rows.length > 1 || mark === '#') &&
    most(({ cells }, index) => cells[0].trim() === String(start + index));
  // Whole numbers under a #, before measurements with decimals, number something.
  const wholeUnderMark =
    mark === '#' &&
    first === 0 &&
    rows.every(({ cells }) => /^\d+$/.test(cells[0]) && columns.every(({ index }) => /\.\d/.test(cells[index + 1])));
  // The rest ask whether the wanted columns make sense only one cell further right.
  const textComesFirst = most(({ cells }) => !looksNumeric(cells[first]) && hasNumbers(cells.slice(1), columns));
  const onlyThenInRange =
    together &&
    rows.every(({ cells }) => !hasNumbers(cells.slice(1), columns) || inRange(cells.slice(1), columns)) &&
    most(({ cells }) => !inRange(cells, columns) && inRange(cells.slice(1), columns));
  const standUnderHeadings = most(({ text }) => {
    const words = fieldsOf(text);
    return text.includes('  ') && columns.every(({ index }) => words[index + 1]?.end === headings[index].end);
  });
  return quotedNumbers || counted || wholeUnderMark || textComesFirst || onlyThenInRange || standUnderHeadings;
}
