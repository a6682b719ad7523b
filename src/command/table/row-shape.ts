// Between spaces, a blank cell and a cell of two words cancel out: the count of cells is right, though they have
// moved. The sign of that is a number in a column that usually holds text, or the reverse.

import { looksNumeric } from './numbers.ts';
import type { WantedColumn } from './wanted.ts';

/** How programs write a number that they do not have. */
const MISSING = /^(?:|na|n\/a|-?nan|null|none|-?inf|\W+)$/i;

export class RowShape {
  /** Some column usually holds text. */
  readonly hasText: boolean;
  #width: number;
  #endsInPhrase: boolean;
  /** What each column usually holds. The wanted ones are left to the code that reads their numbers. */
  #usual: { index: number; numeric: boolean }[];

  constructor({ headings, columns }: { headings: unknown[]; columns: WantedColumn[] }, sample: string[][]) {
    this.#width = headings.length;
    const rows = sample.filter((cells) => cells.length === headings.length);
    this.#endsInPhrase = 2 * rows.filter((cells) => cells.at(-1)?.includes(' ')).length > rows.length;
    this.#usual = headings.flatMap((_, index) => {
      const filled = rows.map((cells) => cells[index]).filter((cell) => !MISSING.test(cell));
      if (filled.length === 0 || columns.some((column) => column.index === index)) return [];
      return { index, numeric: 2 * filled.filter(looksNumeric).length > filled.length };
    });
    this.hasText = this.#usual.some(({ numeric }) => !numeric);
  }

  /** The last column holds a number where it usually has text, or two words where it usually has one number. */
  endsInStrayNumber(cells: string[]): boolean {
    const last = this.#usual.at(-1);
    if (last?.index !== this.#width - 1) return false;
    const cell = cells[last.index] ?? '';
    return last.numeric ? cell.includes(' ') && !this.#endsInPhrase : looksNumeric(cell);
  }

  oddCells(cells: string[]): number {
    let count = 0;
    for (const { index, numeric } of this.#usual)
      if (looksNumeric(cells[index]) !== numeric && !MISSING.test(cells[index])) count++;
    return count;
  }
}
