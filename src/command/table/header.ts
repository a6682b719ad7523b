// Reads the first lines of a file as headers, with each separator that the file may have.

import { headingSplits, markOf, withoutMark } from './aligned.ts';
import { isBlank, isComment, isData, isRule } from './kinds.ts';
import type { Line, Lines } from './lines.ts';
import { type Field, SPACES, split, splitLeniently, textsOf } from './records.ts';
import type { Wanted } from './wanted.ts';

/** The header must be among so many first lines. */
export const HEADER_WITHIN = 1000;
/** A header whose quoted cells have line breaks may take so many lines. */
const LONGEST_HEADER = 200;
const SEPARATORS = [',', ';', '\t', '|', SPACES];

export interface Header {
  separator: string;
  /** The ways in which it may divide into headings. There is one, unless spaces separate. */
  splits: Field[][];
  /** How many of the headings are wanted. */
  score: number;
  /** The comment's mark in front of it, where spaces separate. */
  mark?: string;
  /** It has dashes under each heading. */
  ruled: boolean;
  /** Its first and last lines. For a table with no header, `last` is the line before the first row. */
  first: number;
  last: number;
}

/** Headings that say nothing of where their cells stand in a line. */
export const unplaced = (headings: string[]): Field[] =>
  headings.map((text) => ({ text, start: Number.NaN, end: Number.NaN }));

export class HeaderSearch {
  readonly wanted: Wanted;
  separators: string[];
  #lines: Lines;
  #given: string | undefined;

  constructor(lines: Lines, wanted: Wanted, separator?: string) {
    this.#lines = lines;
    this.wanted = wanted;
    this.#given = separator;
    this.separators = separator ? [separator] : SEPARATORS;
  }

  /** The lines from `first` on that have something in them. A `sep=` line is obeyed, and left out. */
  async *filledLines(first: number, last = HEADER_WITHIN): AsyncGenerator<Line> {
    for (let number = first; number <= last; number++) {
      const line = await this.#lines.at(number);
      if (!line) return;
      const { text } = line;
      const declared = /^"?sep=(.)"?[\s,;]*$/i.exec(text);
      if (declared) this.separators = [this.#given ?? declared[1]];
      else if (!isBlank(text)) yield line;
    }
  }

  /** A line as a header with this separator. */
  async headerWith(line: Line, separator: string): Promise<Header> {
    const { text, last } = await this.#recordAt(line, separator);
    const spaced = separator === SPACES;
    const all = spaced ? headingSplits(text, await this.#ruleUnder(last)) : [unplaced(splitLeniently(text, separator))];
    const scores = all.map((fields) => this.wanted.score(textsOf(fields)));
    const score = Math.max(...scores);
    // The split by a rule, where there is one, comes before those by words and by gaps.
    const ruled = all.length === 3 && scores[0] === score;
    const splits = ruled ? [all[0]] : all.filter((_, index) => scores[index] === score);
    return { separator, splits, score, mark: spaced ? markOf(text) : undefined, ruled, first: line.number, last };
  }

  /** A line as a header, with the separator that suits it best. */
  async headerAt(line: Line): Promise<Header> {
    let best: { header: Header; rank: number } | undefined;
    for (const separator of this.separators) {
      // Reading by spaces looks at the next line, and a pipe should not have to wait for that without need.
      if (separator === SPACES && best && best.header.score >= 2 && !this.#spacesMayBeat(best.header, line)) break;
      const header = await this.headerWith(line, separator);
      // Any title has spaces, so cells count only between the other separators.
      const named = separator === SPACES ? 0 : header.splits[0].filter(({ text }) => /\p{L}/u.test(text)).length;
      const rank = 1e6 * header.score + named;
      if (!best || rank > best.rank) best = { header, rank };
    }
    return (best as { header: Header }).header;
  }

  /** The separators with which a line looks like a row of data. */
  dataSeparators({ text }: Line): string[] {
    return isComment(text) ? [] : this.separators.filter((separator) => isData(splitLeniently(text, separator)));
  }

  /**
   * Prose and comments may mention the wanted names too. So where the header is a comment, or spaces separate, the
   * first row of data decides among the lines above it, and may show that the rows have another separator.
   */
  async confirmed(header: Header, line: Line): Promise<Header> {
    if (header.ruled || (header.separator !== SPACES && !isComment(line.text))) return header;
    const candidates = [header];
    for await (const next of this.filledLines(header.last + 1)) {
      const separators = this.dataSeparators(next);
      if (separators.length === 0) {
        const other = await this.headerAt(next);
        if (other.score >= 2) candidates.push(other);
        continue;
      }
      const fitOf = ({ splits }: Header, separator: string): Field[] | undefined => {
        const width = separators.includes(separator) && splitLeniently(next.text, separator).length;
        return splits.find(({ length }) => length === width);
      };
      const fitting = candidates.findLast((candidate) => candidate.ruled || fitOf(candidate, candidate.separator));
      if (fitting) return fitting;
      const separator = separators.find((other) => fitOf(header, other));
      if (!separator || separators.includes(header.separator)) break;
      const headings = textsOf(fitOf(header, separator) ?? []).map((text) => withoutMark(text).trim());
      return { ...header, separator, splits: [unplaced(headings)] };
    }
    return candidates.findLast(({ separator }) => separator !== SPACES) ?? header;
  }

  #spacesMayBeat({ score }: Header, { text }: Line): boolean {
    return headingSplits(text).some((fields) => this.wanted.score(textsOf(fields)) > score);
  }

  /** The record that starts on a line. A quote that is not properly closed further down is taken as text. */
  async #recordAt(line: Line, separator: string): Promise<{ text: string; last: number }> {
    let [text, last] = [line.text, line];
    let cells = split(text, separator);
    while (cells === 'open quote' && last.number < line.number + LONGEST_HEADER) {
      const next = await this.#lines.at(last.number + 1);
      if (!next) break;
      [text, last] = [text + last.end + next.text, next];
      cells = split(text, separator);
    }
    return typeof cells === 'string' ? { text: line.text, last: line.number } : { text, last: last.number };
  }

  /** A line of units may stand between a header and its rule. */
  async #ruleUnder(number: number): Promise<string> {
    const next = (await this.#lines.at(number + 1))?.text ?? '';
    if (isRule(next)) return next;
    const after = /^\s*([([][^)\]]*[)\]]\s*)+$/.test(next) ? ((await this.#lines.at(number + 2))?.text ?? '') : '';
    return isRule(after) ? after : '';
  }
}
