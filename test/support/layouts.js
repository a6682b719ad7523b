// Writes one table as many different programs would.

const UNITS = {
  angle: [
    ['', 1],
    ['deg', 1],
    ['rad', 180 / Math.PI],
  ],
  length: [
    ['', 1],
    ['m', 1],
    ['km', 1000],
    ['ft', 0.3048],
  ],
};
const WITH_UNIT = [
  (name, unit) => `${name} (${unit})`,
  (name, unit) => `${name}[${unit}]`,
  (name, unit) => `${name}_${unit}`,
];

/** Columns that the command does not need, each with what it holds in a row. */
const OTHERS = [
  ['snr', (random) => random.between(30, 55).toFixed(1)],
  ['prn', (random) => String(Math.ceil(random.between(1, 32)))],
  ['Range (km)', (random) => random.between(2e4, 2.5e4).toFixed(3)],
  ['Time (UTC)', (_, row) => `${row + 1} Jul 2026 12:00:00.000`],
  ['GPST', (_, row) => `2026/07/01 12:00:${10 + row}`],
  ['Sat ID', (random) => random.pick(['G07', 'E12', 'R03'])],
  ['site', (random) => random.pick(['Norfolk', 'Sète', 'New York', 'Pier 39'])],
  ['flag', (random, row) => (row > 0 && random.unit() < 0.3 ? '' : 'good')],
];

const quoted = (text) => `"${text.replaceAll('"', '""')}"`;
const isNumber = (text) => /^-?[\d.]+$/.test(text);

/** Each takes the headings and the rows, and gives the lines of the header and of each row. */
export const LAYOUTS = {
  delimited(headings, rows, random) {
    const separator = random.pick([',', ', ', ';', '\t', '|']);
    const end = random.pick(['', '', separator]);
    const mark = random.pick(['', '', '# ', '% ', '#']);
    return { header: [mark + headings.join(separator) + end], rows: rows.map((cells) => cells.join(separator) + end) };
  },
  'two-line headings'(headings, rows) {
    const header = [headings.map((heading) => quoted(heading.replace(' ', '\n'))).join()];
    return { header, rows: rows.map((cells) => cells.join()) };
  },
  'quoted, with spaces'(headings, rows, random) {
    const line = (cells) => cells.map((cell) => (/ |^$/.test(cell) ? quoted(cell) : cell)).join(' ');
    return { header: [random.pick(['', '# ', '% ']) + line(headings)], rows: rows.map(line) };
  },
  R(headings, rows, random) {
    const separator = random.pick([' ', ',', '\t']);
    const line = (cells, row) => [quoted(`${row + 1}`), ...cells.map((cell) => (isNumber(cell) ? cell : quoted(cell)))];
    return {
      header: [headings.map(quoted).join(separator)],
      rows: rows.map((cells, row) => line(cells, row).join(separator)),
    };
  },
  STK(headings, rows, random) {
    const widths = widthsOf(headings, rows);
    const gap = ' '.repeat(random.pick([2, 4]));
    const centred = (text, index) => text.padStart((widths[index] + text.length) >> 1).padEnd(widths[index]);
    return {
      header: [headings.map(centred).join(gap), widths.map((width) => '-'.repeat(width)).join(gap)],
      rows: rows.map((cells) => cells.map((cell, index) => cell.padStart(widths[index] ?? 0)).join(gap)),
    };
  },
  Horizons(headings, rows) {
    const [stars, line] = ['*'.repeat(40), (cells) => ` ${cells.join(', ')},`];
    return {
      header: [stars, 'Target body name: a satellite, 2026', stars, line(headings), stars, '$$SOE'],
      rows: rows.map(line),
      footer: ['$$EOE', stars, `'${headings.join(', ')},' =`, '"Airless" angles, 1, 2, 3, 4, 5, 6, 7'],
    };
  },
  // These two cannot hold every table without doubt, and may be refused.
  'aligned, with no rule'(headings, rows, random) {
    const widths = widthsOf(headings, rows);
    const [gap, pad] = [random.pick([' ', '  ', '   ']), random.pick(['padStart', 'padEnd'])];
    const line = (cells) => cells.map((cell, index) => cell[pad](widths[index] ?? 0)).join(gap);
    return {
      header: [random.pick(['  ', '# ', '% ']) + line(gap === ' ' ? decidable(headings, rows) : headings)],
      rows: rows.map((cells) => `  ${line(cells)}`),
    };
  },
  'bare spaces'(headings, rows, random) {
    return {
      header: [random.pick(['', '# ', '% ']) + decidable(headings, rows).join(' ')],
      rows: rows.map((cells) => cells.join(' ')),
    };
  },
};

/** Where single spaces separate, a heading of two words over one cell cancels a cell of two words, and nothing shows it. */
const decidable = (headings, rows) =>
  rows.flat().some((cell) => cell.includes(' '))
    ? headings.map((heading) => heading.replace('Sat ID', 'Sat_ID'))
    : headings;

const widthsOf = (headings, rows) =>
  headings.map((heading, index) => Math.max(heading.length, ...rows.map((cells) => cells[index]?.length ?? 0)));

/**
 * `values` has a list of numbers under each of the command's column names. `damage` may change the cells of the rows
 * before they are written. Gives the text, and the flags that it needs.
 */
export function writeTable(values, layout, random, damage = () => {}) {
  const flags = [];
  const columns = Object.entries(values).map(([name, numbers]) => {
    const [unit, size] = random.pick(UNITS[name.endsWith('height') ? 'length' : 'angle']);
    const stem = random.pick([name, name, name.toUpperCase(), name.replace(/(\w)\w*_(\w{3})\w*/, '$2$1')]);
    const heading = unit ? random.pick(WITH_UNIT)(stem, unit) : stem;
    if (stem.toLowerCase() !== name) flags.push('--column', `${name}=${random.pick([stem, heading])}`);
    return { heading, cells: numbers.map((value) => (value / size).toFixed(size > 1 ? 12 : random.pick([8, 9]))) };
  });
  const count = columns[0].cells.length;
  for (const [heading, cell] of OTHERS.filter(() => random.unit() < 0.3))
    columns.push({ heading, cells: Array.from({ length: count }, (_, row) => cell(random, row)) });
  const shuffled = columns.map((column) => ({ ...column, place: random.unit() })).sort((a, b) => a.place - b.place);
  const rows = Array.from({ length: count }, (_, row) => shuffled.map(({ cells }) => cells[row]));
  damage(rows);
  const written = LAYOUTS[layout](
    shuffled.map(({ heading }) => heading),
    rows,
    random,
  );
  const title = random.pick([[], [], ['Mast 7 to satellite', ''], ['# made on 2026-07-01', '#']]);
  const footer = written.footer ?? random.pick([[], [], ['', '# the end'], ['==========', 'Written by a program']]);
  const newline = random.pick(['\n', '\n', '\r\n']);
  return {
    text: [...title, ...written.header, ...written.rows, ...footer].join(newline) + random.pick(['', newline]),
    flags,
  };
}
