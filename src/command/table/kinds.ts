// What a line looks like, before anything is known about the columns.

import { looksNumeric } from './numbers.ts';
import { isUnit } from './units.ts';

export const isBlank = (text: string): boolean => /^[\s,;|"]*$/.test(text);

/** A spreadsheet's #N/A, #DIV/0! or ##### is a cell, not the start of a comment. */
export const isComment = (text: string): boolean =>
  /^\s*(?:[#%]|\/\/)/.test(text) && !/^\s*#(?:N\/A|[A-Z/0]+[!?]|#{2,}[,;\t|])/.test(text);

/** Dashes, stars or the like, drawn across the table or under each heading. */
export const isRule = (text: string): boolean => /^[-=*_~─═+|:#%,;\s]*$/.test(text) && /[-=*_~─═]{2}/.test(text);

/** At least two numbers, and digits in a third of the cells that are filled. */
export function isData(cells: string[]): boolean {
  const filled = cells.filter((cell) => cell.trim() !== '');
  return (
    filled.filter(looksNumeric).length >= 2 && 3 * filled.filter((cell) => /\d/.test(cell)).length >= filled.length
  );
}

/** At least two units, and no more of anything else. */
export function isUnits(text: string): boolean {
  const words = text.split(/[\s,;|]+/).filter((word) => /[\p{L}\d°]/u.test(word));
  const units = words.filter(isUnit).length;
  return units >= 2 && 2 * units >= words.length && !words.some(looksNumeric);
}

/** The first cell of a spreadsheet's last row, whose sums might well pass for angles. */
export const isSummary = (cell = ''): boolean => /^\s*(?:(?:grand )?totals?|sum|mean|average):?\s*$/i.test(cell);
