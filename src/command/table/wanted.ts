// What the table's reader needs to know about the columns that its caller will use.

import { looksNumeric } from './numbers.ts';

export interface WantedColumn {
  index: number;
  /** No valid value is larger in size. */
  limit: number;
}

export interface Wanted {
  /** How many of these are wanted headings. */
  score(headings: string[]): number;
  /** The columns that are asked for by number, from 0. */
  numbered: number[];
  /** Every one of those comes with its unit. */
  numberedHaveUnits: boolean;
  /** From left to right. Throws if one is missing. */
  columns(headings: string[]): WantedColumn[];
}

export const hasNumbers = (cells: string[], columns: WantedColumn[]): boolean =>
  columns.every(({ index }) => looksNumeric(cells[index]));
