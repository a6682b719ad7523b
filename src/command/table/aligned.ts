// Text that is laid out in columns for the eye, where a heading or a cell may have spaces in it.

import { type Field, fieldsOf, QUOTED } from './records.ts';

/** A comment's mark that stands alone before the headings, and a label such as "Columns:" after it. */
const MARK = /^\s*([#%]+|\/\/)[ \t]+(?:[a-z ]+:[ \t])?/i;
const BRACKETS = '[(\\[][^()\\[\\]]*[)\\]]';
/** One word, with any units in brackets that follow it. */
const HEADING = new RegExp(`${QUOTED}|(?:${BRACKETS}|[^ \\t])+(?: {1,2}${BRACKETS})*`, 'g');
/** Words with single spaces between them. */
const PHRASE = new RegExp(`${QUOTED}|[^ \\t]+(?: [^ \\t]+)*`, 'g');

export const markOf = (text: string): string | undefined => MARK.exec(text)?.[1];

/** Spaces take the mark's place, so that nothing moves. */
export const withoutMark = (text: string): string => text.replace(MARK, (mark) => ' '.repeat(mark.length));

export const phrasesOf = (text: string): Field[] => fieldsOf(text, PHRASE);

/** The dashes under each heading. None if the rule is one unbroken line. */
export function dashesOf(rule: string): Field[] {
  const dashes = fieldsOf(rule, /[-=*_~─═]+/g);
  return dashes.length > 1 ? dashes : [];
}

/**
 * Puts each word of a line in the column that it stands in. A word that stands in none goes with its neighbour, if
 * one space is all that parts them. Undefined if that leaves any word in doubt.
 */
export function cellsUnder(columns: Field[], text: string): string[] | undefined {
  const words = fieldsOf(text);
  const homes: number[] = [];
  let column = 0;
  for (const { start, end } of words) {
    while (column < columns.length && columns[column].end <= start) column++;
    if (columns[column + 1]?.start < end) return undefined;
    homes.push(columns[column]?.start < end ? column : -1);
  }
  const adjoins = (index: number): boolean => words[index]?.start - words[index - 1]?.end === 1;
  const cells: string[] = columns.map(() => '');
  for (let index = 0; index < words.length; index++) {
    if (homes[index] < 0) {
      let ahead = index + 1;
      while (adjoins(ahead) && homes[ahead] < 0) ahead++;
      const left = adjoins(index) ? homes[index - 1] : undefined;
      const right = adjoins(ahead) ? homes[ahead] : undefined;
      const home = left ?? right;
      if (home === undefined || home !== (right ?? left)) return undefined;
      homes[index] = home;
    }
    cells[homes[index]] += (cells[homes[index]] ? ' ' : '') + words[index].text;
  }
  return cells;
}

/** The ways in which a line may divide into headings: by the rule under it, by words, or by wider gaps. */
export function headingSplits(line: string, rule = ''): Field[][] {
  // Text from a web page is padded with no-break spaces. One on its own may be meant to hold a heading together.
  const text = withoutMark(line.replace(/[ \u00a0]{2,}|\u00a0(?=[([])/g, (gap) => ' '.repeat(gap.length)));
  const dashes = dashesOf(rule);
  const ruled = dashes.length > 0 ? cellsUnder(dashes, text) : undefined;
  const splits = [fieldsOf(text, HEADING), phrasesOf(text)];
  return ruled ? [dashes.map((dash, index) => ({ ...dash, text: ruled[index] })), ...splits] : splits;
}
