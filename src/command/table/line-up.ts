// Whether a row's cells line up with the headings. Where one may have moved into another's column, the row is refused.

import type { Layout } from './layout.ts';
import { looksNumeric } from './numbers.ts';
import type { TextRecord } from './records.ts';

export const TOO_MANY = 'more cells than headings';
export const TOO_FEW = 'fewer cells than headings';
export const OUT_OF_LINE = 'cells not under their headings';

export type Fault = typeof TOO_MANY | typeof TOO_FEW | typeof OUT_OF_LINE;

export class LineUp {
  #headings: number;
  /** Without the blank headings that a separator at the end of the header makes. */
  #named: number;
  #wanted: number[];
  #lastWanted: number;
  /** Which of the columns after the last wanted one have held a number. Undefined until a full row is seen. */
  #numeric: boolean[] | undefined;
  /** Some full row has ended in a blank cell. */
  #endsInBlank = false;

  /** `sample` is the first rows, so that a short row may be judged by those after it. */
  constructor({ headings, columns, cellsOf }: Layout, sample: TextRecord[]) {
    this.#headings = headings.length;
    this.#named = headings.findLastIndex(({ text }) => text.trim() !== '') + 1 || headings.length;
    this.#wanted = columns.map(({ index }) => index);
    this.#lastWanted = Math.max(...this.#wanted);
    for (const cells of sample.map(cellsOf)) if (cells?.length === this.#headings) this.#learn(cells);
  }

  faultOf(cells: string[]): Fault | undefined {
    if (cells.length > this.#headings) return this.#onlyEndsInSeparators(cells) ? undefined : TOO_MANY;
    if (cells.length < this.#headings) return this.#onlyLacksRemarks(cells) ? undefined : TOO_FEW;
    this.#learn(cells);
    return undefined;
  }

  #learn(cells: string[]): void {
    this.#numeric ??= [];
    this.#endsInBlank ||= cells.length - 1 > this.#lastWanted && cells[cells.length - 1].trim() === '';
    for (let index = this.#lastWanted + 1; index < cells.length; index++)
      this.#numeric[index] ||= looksNumeric(cells[index]);
  }

  #onlyEndsInSeparators(cells: string[]): boolean {
    if (cells.some((cell, index) => index >= this.#headings && cell.trim() !== '')) return false;
    // A cell too many further left pushes the last one out, and that may have been blank.
    const last = this.#headings - 1;
    if (this.#endsInBlank) return cells[last].trim() === '';
    return !(this.#numeric?.[last] === false && looksNumeric(cells[last]));
  }

  /** People and spreadsheets leave out blank cells at the end of a row. But a cell may also be missing further left. */
  #onlyLacksRemarks(cells: string[]): boolean {
    const numeric = this.#numeric;
    if (cells.length <= this.#lastWanted) return false;
    if (!numeric) {
      // With no full row to go by, there must be no other number that could belong in a wanted column.
      const isStray = (cell: string, index: number): boolean =>
        index < this.#lastWanted && !this.#wanted.includes(index) && looksNumeric(cell);
      return cells.length >= this.#named || !cells.some(isStray);
    }
    // A number at or after the last wanted column is in its place if no column that it could have come from holds any.
    const missing = this.#headings - cells.length;
    return cells.some(
      (cell, index) =>
        index >= this.#lastWanted &&
        looksNumeric(cell) &&
        !numeric.slice(index + 1, index + 1 + missing).includes(true),
    );
  }
}
