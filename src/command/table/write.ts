const FORMULA = /^\s*[=+\-@]/;
const SIGNED_NUMBER = /^\s*[-+][\d.,\s']*(?:e[-+]?\d+)?\s*[°%]?\s*$/i;

/** Returns the function that writes a cell. Text that a spreadsheet would run gets the apostrophe that keeps it text. */
export function cellWriter(separator: string): (cell: string) => string {
  const special = new RegExp(`["\\r\\n\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}]`);
  return (cell) => {
    const text = FORMULA.test(cell) && !SIGNED_NUMBER.test(cell) ? `'${cell}` : cell;
    return special.test(text) || (text === '' && separator === ' ') ? `"${text.replaceAll('"', '""')}"` : text;
  };
}
