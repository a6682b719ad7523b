import type { Result } from '../results.ts';
import type { RowSolver } from '../row-solver.ts';
import type { NumberReader } from '../table/numbers.ts';

/** What every format is made from. */
export interface Output {
  /** The table's own. */
  headings: string[];
  /** The heading of each result, and then that of the status. */
  added: string[];
  results: Result[];
  solver: RowSolver;
  numbers: NumberReader;
}

export interface Format {
  start: string;
  /** For the row that was last solved, or refused. */
  row(cells: string[], status: string): string;
  end: string;
}
