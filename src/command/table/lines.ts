// Text to lines, as it streams by.

import { Failure } from '../failure.ts';

/** In characters. A longer row is most likely a quote that is never closed. */
export const LONGEST_ROW = 2 ** 20;

export function tooLong(line: number): Failure {
  return new Failure(
    `line ${line} is over the limit of ${LONGEST_ROW} characters. Is a quote left open there, or is this not a table?`,
  );
}

export interface Line {
  /** From 1. */
  number: number;
  text: string;
  /** Its line break. The last line may have none. */
  end: string;
}

/** The first lines can be looked at one by one, to find the layout. The rest then come in batches. */
export class Lines {
  #chunks: AsyncIterator<string>;
  #seen: Line[] = [];
  /** What has arrived after the lines in `#seen`. */
  #text = '';
  #ended = false;

  constructor(chunks: AsyncIterable<string>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Waits for a line. Undefined if the text ends before it. */
  async at(number: number): Promise<Line | undefined> {
    while (!this.arrived(number) && !this.#ended) await this.#read();
    return this.arrived(number);
  }

  /** A line, if it is there without waiting. */
  arrived(number: number): Line | undefined {
    while (this.#seen.length < number && this.#text !== '') {
      // Python on Windows writes CR CR LF. A CR that ends a chunk may be the start of such a break.
      const end = (this.#ended ? /\r{0,2}\n|\r|$/ : /\r{0,2}\n|\r(?=[^\r]|\r[^\n])/).exec(this.#text);
      if ((end?.index ?? this.#text.length) > LONGEST_ROW) throw tooLong(this.#seen.length + 1);
      if (!end) break;
      // Some programs add a second byte-order mark.
      const text = this.#text.slice(0, end.index).replace(/^\uFEFF+/, '');
      this.#seen.push({ number: this.#seen.length + 1, text, end: end[0] });
      this.#text = this.#text.slice(end.index + end[0].length);
    }
    return this.#seen[number - 1];
  }

  /** The lines from `first` on, cut at `newline` alone. A line that ends in CRLF keeps its CR. */
  async *batches(first: number, newline: '\n' | '\r'): AsyncGenerator<string[]> {
    const seen = this.#seen.splice(0).slice(first - 1);
    this.#text = seen.map(({ text, end }) => text + end).join('') + this.#text;
    for (let number = first; ; await this.#read()) {
      const batch = this.#text.split(newline);
      const long = this.#text.length > LONGEST_ROW ? batch.findIndex((text) => text.length > LONGEST_ROW) : -1;
      if (long >= 0) {
        yield batch.slice(0, long);
        throw tooLong(number + long);
      }
      if (this.#ended) return yield batch;
      this.#text = batch.pop() ?? '';
      number += batch.length;
      yield batch;
    }
  }

  async #read(): Promise<void> {
    const { value = '', done = false } = await this.#chunks.next();
    this.#text += value;
    this.#ended = done;
    // DOS ends a file with Ctrl+Z.
    if (done && this.#text.endsWith('\x1a')) this.#text = this.#text.slice(0, -1);
  }
}
