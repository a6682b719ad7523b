// Lines to records. A record is one line, or several if a quoted cell has line breaks in it.

import Papa from 'papaparse';
import { Failure } from '../failure.ts';
import { LONGEST_ROW, tooLong } from './lines.ts';

/** As a separator, any run of spaces and tabs. */
export const SPACES = ' ';

export interface TextRecord {
  /** The number of its first line. */
  line: number;
  text: string;
  cells: string[];
}

/** Some text, and the positions that it takes up in its line. */
export interface Field {
  text: string;
  start: number;
  end: number;
}

export const QUOTED = '"([^"]*(?:""[^"]*)*)"(?![^ \\t])';
const WORD = new RegExp(`${QUOTED}|[^ \\t]+`, 'g');

/** `pattern` is global, and its first group is the inside of a quoted field. */
export function fieldsOf(text: string, pattern = WORD): Field[] {
  const fields: Field[] = [];
  pattern.lastIndex = 0;
  for (let match = pattern.exec(text); match; match = pattern.exec(text))
    fields.push({ text: match[1]?.replaceAll('""', '"') ?? match[0], start: match.index, end: pattern.lastIndex });
  return fields;
}

export const textsOf = (fields: Field[]): string[] => fields.map(({ text }) => text);

type QuoteFault = 'open quote' | 'stray quote';

function splitAtSpaces(text: string): string[] | QuoteFault {
  if (!text.includes('"')) return text.match(/[^ \t]+/g) ?? [];
  const words = fieldsOf(text);
  const unclosed = words.find((word) => text[word.start] === '"' && word.text.length === word.end - word.start);
  if (!unclosed) return textsOf(words);
  const rest = text.slice(unclosed.start + 1).replaceAll('""', '');
  return rest.includes('"') ? 'stray quote' : 'open quote';
}

export function split(text: string, separator: string): string[] | QuoteFault {
  if (separator === SPACES) return splitAtSpaces(text);
  if (!text.includes('"')) return text.split(separator);
  const { data, errors } = new Papa.Parser({ delimiter: separator, newline: '\n' }).parse(`${text}\n`, 0, false);
  if (errors.length === 0) return data[0];
  return errors[0].code === 'MissingQuotes' ? 'open quote' : 'stray quote';
}

/** For a line that may be prose: quotes that do not pair up are dropped. */
export function splitLeniently(text: string, separator: string): string[] {
  const cells = split(text, separator);
  return typeof cells === 'string' ? splitLeniently(text.replaceAll('"', ''), separator) : cells;
}

export class Records {
  #separator: string;
  #newline: string;
  /** The record so far, while a quote is open. */
  #open: { line: number; text: string } | undefined;

  constructor(separator: string, newline: string) {
    this.#separator = separator;
    this.#newline = newline;
  }

  get inQuote(): boolean {
    return this.#open !== undefined;
  }

  /** Takes the next line, and gives the record that it completes. */
  add(next: string, number: number): TextRecord | undefined {
    const open = this.#open;
    const line = open?.line ?? number;
    const whole = open ? open.text + this.#newline + next : next;
    if (whole.length > LONGEST_ROW) throw tooLong(line);
    const staysOpen = open && !next.replaceAll('""', '').includes('"');
    const text = !staysOpen && next.endsWith('\r') ? whole.slice(0, next.endsWith('\r\r') ? -2 : -1) : whole;
    const cells = staysOpen ? 'open quote' : split(text, this.#separator);
    if (cells === 'stray quote') {
      throw new Failure(
        `the quote that opens on line ${line} is closed before its cell ends. A quote within a cell is written twice.`,
      );
    }
    this.#open = cells === 'open quote' ? { line, text: whole } : undefined;
    return cells === 'open quote' ? undefined : { line, text, cells };
  }

  finish(): void {
    if (this.#open) throw new Failure(`the quote that opens on line ${this.#open.line} is never closed.`);
  }
}
