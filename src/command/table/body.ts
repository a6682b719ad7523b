// Sorts the lines under the header into rows, and what is drawn or written round them.

import { Failure } from '../failure.ts';
import { dashesOf, headingSplits } from './aligned.ts';
import type { Header } from './header.ts';
import { isComment, isRule, isSummary } from './kinds.ts';
import type { Layout } from './layout.ts';
import { type Fault, LineUp, OUT_OF_LINE, TOO_FEW, TOO_MANY } from './line-up.ts';
import { looksNumeric } from './numbers.ts';
import { Records, SPACES, splitLeniently, type TextRecord, textsOf } from './records.ts';
import { hasNumbers, type Wanted } from './wanted.ts';

/** More lines of text than this in a row are no footer, and are passed on as rows. */
const LONGEST_FOOTER = 1000;

export interface Row {
  line: number;
  cells: string[];
  /** Why its cells cannot be matched with the headings. */
  fault: Fault | undefined;
}

export type Aside = 'a title' | 'a comment' | 'a rule' | 'a marker' | 'a repeated header' | 'a footer';

/** `follows` is whether no row has come since the last line that was left out. */
export type LeaveOut = (kind: Aside, line: number, text: string, follows: boolean) => void;

interface BodyParts {
  header: Header;
  layout: Layout;
  wanted: Wanted;
  leaveOut: LeaveOut;
}

export class Body {
  #parts: BodyParts;
  #records: Records;
  #lineUp: LineUp;
  #spaced: boolean;
  #rows: Row[] = [];
  #started = false;
  #afterRow = true;
  /** Lines of text, or totals. They are rows if data follows, and a footer if none does. */
  #held: { record: TextRecord; row: Row }[] = [];
  /** A rule has been drawn since the last row. */
  #ruledOff = false;
  /** What must come before any more rows, once the data has ended. */
  #closedUntil: 'marker' | 'header' | undefined;
  /** The line of a header that has the wanted columns in other places or units. */
  #otherHeader: number | undefined;

  /** `sample` is the first rows of data. */
  constructor(parts: BodyParts, sample: TextRecord[], newline: string) {
    this.#parts = parts;
    this.#records = new Records(parts.header.separator, newline);
    this.#lineUp = new LineUp(parts.layout, sample);
    this.#spaced = parts.header.separator === SPACES;
  }

  /** The rows that have been found since it was last called. */
  take(): Row[] {
    return this.#rows.splice(0);
  }

  add(text: string, line: number): void {
    const { layout } = this.#parts;
    // These may have quotes that do not pair up.
    if (!this.#records.inQuote && (this.#closedUntil || (this.#spaced && /^\s*[#%]+\s/.test(text)))) {
      if (text.trim() !== '' && !this.#frames(text, line))
        this.#leaveOut(this.#closedUntil ? 'a footer' : 'a comment', line, text);
      return;
    }
    const record = this.#records.add(text, line);
    if (!record) return;
    const row = this.#rowOf(record);
    if (this.#started && isSummary(row.cells[0])) this.#hold(record, row);
    else if (!row.fault && looksNumeric(row.cells[layout.columns[0].index])) this.#accept(row);
    else if (record.cells.some((cell) => cell.trim() !== '')) this.#sort(record, row);
  }

  finish(): void {
    this.#records.finish();
    this.#dropHeld('a footer');
  }

  #rowOf(record: TextRecord): Row {
    const { layout } = this.#parts;
    const cells = layout.cellsOf(record);
    if (cells) return { line: record.line, cells, fault: this.#lineUp.faultOf(cells) };
    const surplus = record.cells.length - layout.headings.length;
    const fault = layout.aligned || surplus === 0 ? OUT_OF_LINE : surplus > 0 ? TOO_MANY : TOO_FEW;
    return { line: record.line, cells: record.cells, fault };
  }

  #accept(row: Row): void {
    if (this.#otherHeader !== undefined) {
      throw new Failure(
        `line ${this.#otherHeader} starts another table, whose columns differ from the first's. Put it in a file of its own.`,
      );
    }
    if (this.#held.length > 0) for (const held of this.#held.splice(0)) this.#rows.push(held.row);
    this.#rows.push(row);
    this.#started = true;
    this.#afterRow = true;
    this.#ruledOff = false;
  }

  /** For a record that is not plainly a row of data. */
  #sort(record: TextRecord, row: Row): void {
    const { layout } = this.#parts;
    const { text, line } = record;
    if (this.#frames(text, line)) return;
    const hasNumber = layout.columns.some(({ index }) => looksNumeric(row.cells[index]));
    if (isComment(text) && (row.fault || !hasNumber)) {
      this.#leaveOut('a comment', line, text);
      return;
    }
    // Prose has a number here and there, and where spaces separate, it may fall in a wanted column.
    const wordy = 2 * record.cells.filter((cell) => /\d/.test(cell)).length < record.cells.length;
    const lacksData = !hasNumber || (this.#spaced && wordy && !hasNumbers(row.cells, layout.columns));
    const isText = lacksData && (row.fault || this.#ruledOff || this.#held.length > 0 || this.#otherHeader === line);
    // A logger that is switched off leaves the start of a row.
    const isCutShort = /\d/.test(text) && !/\p{L}{3}/u.test(text);
    if (isText && !isCutShort) this.#hold(record, row);
    else this.#accept(row);
  }

  #hold(record: TextRecord, row: Row): void {
    if (this.#held.length < LONGEST_FOOTER) this.#held.push({ record, row });
    else this.#accept(row);
  }

  /** Deals with a marker, a rule or a repeated header, and says whether the line was one. */
  #frames(text: string, line: number): boolean {
    const kind = this.#marker(text) ?? this.#rule(text) ?? this.#header(text, line);
    if (kind) this.#leaveOut(this.#closedUntil ? 'a footer' : kind, line, text);
    return kind !== undefined;
  }

  /** JPL Horizons puts its rows between $$SOE and $$EOE. */
  #marker(text: string): Aside | undefined {
    const [, which] = /^\W*\$\$([SE])OE\W*$/.exec(text) ?? [];
    if (!which) return undefined;
    this.#dropHeld(which === 'S' ? 'a title' : 'a footer');
    this.#closedUntil = which === 'E' ? 'marker' : undefined;
    return 'a marker';
  }

  #rule(text: string): Aside | undefined {
    const { header, layout } = this.#parts;
    // Among comma-separated rows, ---,--- is a row of missing values.
    const isRow = this.#started && /[-*]\s*[,;\t]\s*[-*]/.test(text);
    if (!isRule(text) || isRow) return undefined;
    // STK underlines the title of each section, such as the statistics whose lines look much like rows.
    if (header.ruled && this.#started && this.#held.length > 0) this.#closedUntil ??= 'header';
    this.#dropHeld(this.#started ? 'a footer' : 'a title');
    this.#ruledOff = this.#started;
    // Each section of a report may have columns of its own width.
    const dashes = dashesOf(text);
    if (header.ruled && !this.#closedUntil && dashes.length === layout.headings.length) {
      for (const [index, { start, end }] of dashes.entries()) Object.assign(layout.headings[index], { start, end });
    }
    return 'a rule';
  }

  #header(text: string, line: number): Aside | undefined {
    const { header, layout, wanted } = this.#parts;
    const splits = this.#spaced ? headingSplits(text).map(textsOf) : [splitLeniently(text, header.separator)];
    const key = (heading = ''): string => heading.trim().toLowerCase();
    // The first header may have gained a heading for row names, or lost a comment's mark.
    const isRepeat = (cells: string[]): boolean =>
      [header.splits[0].length, layout.headings.length].includes(cells.length) &&
      layout.columns.every(({ index }) => {
        const heading = key(layout.headings[index].text);
        return heading !== '' && heading === key(cells[index + cells.length - layout.headings.length]);
      });
    if (splits.some(isRepeat)) {
      this.#dropHeld('a title');
      if (this.#closedUntil === 'header') this.#closedUntil = undefined;
      this.#otherHeader = undefined;
      return 'a repeated header';
    }
    const mayBeHeader = (cells: string[]): boolean =>
      wanted.score(cells) >= 2 && (!isComment(text) || cells.length === layout.headings.length);
    if (this.#started && splits.some(mayBeHeader)) this.#otherHeader = line;
    return undefined;
  }

  #leaveOut(kind: Aside, line: number, text: string): void {
    this.#parts.leaveOut(kind, line, text, !this.#afterRow);
    this.#afterRow = false;
  }

  #dropHeld(kind: Aside): void {
    for (const { record } of this.#held.splice(0)) this.#leaveOut(kind, record.line, record.text);
  }
}
