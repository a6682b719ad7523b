// Numbers as people write them: 1234.5, 1234,5, 1,234.5, 1.234,5 or 1 234,5.

export type Mark = '.' | ',';

const PLAIN = /^-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const WITH_COMMA = /^-?\d+(?:,\d+)?(?:[eE][-+]?\d+)?$/;
/** With one mark before three digits, it may be either. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: Record<Mark, RegExp> = {
  '.': /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i,
  ',': /^[-+]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d*)?|,\d+)(?:e[-+]?\d+)?$/i,
};

/** Whether a cell is a number in any of these styles. It is quick, and lets a few malformed ones pass. */
export const looksNumeric = (cell = ''): boolean =>
  /^\s*[-+−–－]?[.,]?[\d０-９][\d０-９．.,'’\s]*(?:e[-+]?\d+\s*)?(?:°\s*)?$/i.test(cell);

const tidied = (cell: string): string =>
  cell
    .trim()
    .replace(/[０-９．－＋]+/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/°$/, '')
    .trimEnd()
    .replace(/[−–]/g, '-')
    .replace(/\s/g, ' ')
    .replace(/’/g, "'");

const other = (mark: Mark): Mark => (mark === '.' ? ',' : '.');

export class NumberReader {
  mark: Mark | undefined;
  /** Some number has been seen with the other mark between its thousands. */
  #grouped: boolean;

  /** A mark that is `given` is trusted in every cell. */
  constructor(given?: Mark) {
    this.mark = given;
    this.#grouped = given !== undefined;
  }

  /** Learns the file's style from some of its cells. Returns one of them if it cannot be read without knowing more. */
  study(cells: string[], separator: string): string | undefined {
    const texts = cells.map(tidied);
    for (const text of texts) this.#learn(text);
    const doubtful = texts.filter((text) => AMBIGUOUS.test(text));
    // Only where semicolons separate is a point likely to be anything but a decimal point.
    if (separator !== ';' && doubtful.length > 0 && !doubtful.some((text) => text.includes(','))) this.mark ??= '.';
    return this.mark ? undefined : doubtful[0];
  }

  /** The number, or what is wrong with the cell. */
  read(cell: string): number | 'empty' | 'not a number' | 'ambiguous' {
    if (this.mark === '.' && PLAIN.test(cell)) return Number(cell);
    if (this.mark === ',' && WITH_COMMA.test(cell)) return Number(cell.replace(',', '.'));
    const text = tidied(cell);
    if (text === '') return 'empty';
    let mark = this.#learn(text) ?? this.mark ?? '.';
    if (AMBIGUOUS.test(text)) {
      mark = this.mark ?? '.';
      if (text.includes(other(mark)) && !this.#grouped) return 'ambiguous';
    }
    if (!FORMS[mark].test(text)) return 'not a number';
    return Number(text.replaceAll(other(mark), '').replace(/[ ']/g, '').replace(',', '.'));
  }

  /** Returns the decimal mark that a cell can only have, if it shows one. */
  #learn(text: string): Mark | undefined {
    const isPoint = FORMS['.'].test(text);
    if (isPoint === FORMS[','].test(text)) return undefined;
    const shown = isPoint ? '.' : ',';
    this.mark ??= shown;
    if (shown === this.mark && text.includes(other(shown))) this.#grouped = true;
    return shown;
  }
}

/** −9999 and its longer kin, and NetCDF's 9.97e36. A coordinate may well be −999, but nothing else. */
export function isFill(value: number, isCoordinate: boolean): boolean {
  if (value > -999) return value >= 1e30;
  return value <= -1e30 || (isCoordinate ? /^-9{4,}(\.9+)?$/ : /^-9{3,}(\.9+)?$/).test(String(value));
}
