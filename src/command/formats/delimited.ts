// The table again, with the added columns on its right.

import type { Format, Output } from './format.ts';

const FORMULA = /^\s*[=+\-@]/;
const SIGNED_NUMBER = /^\s*[-+][\d.,\s']*(?:e[-+]?\d+\s*)?(?:[°%]\s*)?$/i;

/** Returns the function that writes a cell. Text that a spreadsheet would run gets the apostrophe that keeps it text. */
function cellWriter(separator: string): (cell: string) => string {
  const special = new RegExp(`["\\r\\n\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}]`);
  return (cell) => {
    const text = FORMULA.test(cell) && !SIGNED_NUMBER.test(cell) ? `'${cell}` : cell;
    return special.test(text) || (text === '' && separator === ' ') ? `"${text.replaceAll('"', '""')}"` : text;
  };
}

export function delimited(output: Output, separator: string, newline: string): Format {
  const { headings, added, results, solver, numbers } = output;
  const written = cellWriter(separator);
  const blanks = (written('') + separator).repeat(results.length);

  const row = (cells: string[], status: string): string => {
    let line = '';
    for (let index = 0; index < headings.length; index++) line += written(cells[index] ?? '') + separator;
    if (status === 'ok') {
      for (const result of results) {
        const text = result.text(solver);
        line += (numbers.mark === ',' ? written(text.replace('.', ',')) : text) + separator;
      }
      return `${line}ok${newline}`;
    }
    // Cells beyond the headings go last, so that the added columns stay in line.
    const beyond = cells.slice(headings.length);
    const last = beyond.some((cell) => cell.trim() !== '') ? [status, ...beyond] : [status];
    return line + blanks + last.map(written).join(separator) + newline;
  };
  return { start: [...headings, ...added].map(written).join(separator) + newline, row, end: '' };
}
