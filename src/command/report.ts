// What `alhazen points` says on standard error.

import type { Aside, Row } from './table/body.ts';
import { OUT_OF_LINE } from './table/line-up.ts';
import type { Line } from './table/lines.ts';

const QUIET_MS = 1000;
const EVERY_MS = 200;
/** Of the lines that are left out, and of those that do not line up, so many are named. */
const NAMED = 10;

const counted = (count: number): string => count.toLocaleString('en');

/** As JSON, which keeps a file's control characters away from the terminal. */
const quoted = (text: string): string => JSON.stringify(text.replace(/\r+$/, '').slice(0, 200));

/** Lines of one kind that are left out together. `text` is that of the first. */
interface Run {
  kind: Aside;
  first: number;
  last: number;
  text: string;
}

export class Report {
  #rows = 0;
  #statuses = new Map<string, number>();
  #due = performance.now() + QUIET_MS;
  #showing = false;
  #leftOut: Run[] = [];
  #unnamedLines = 0;
  #misfits: string[] = [];
  #misfitCount = 0;

  count(status: string): void {
    this.#rows++;
    this.#statuses.set(status, (this.#statuses.get(status) ?? 0) + 1);
  }

  titles(lines: Line[]): void {
    if (lines.length <= NAMED) for (const { text } of lines) this.note(`Left out, as a title: ${quoted(text)}`);
    else this.note(`Left out, as a preamble: lines ${lines[0].number} to ${lines.at(-1)?.number}.`);
  }

  /** `follows` is whether no row has come since the last line that was left out. */
  leaveOut(kind: Aside, line: number, text: string, follows: boolean): void {
    const run = this.#leftOut.at(-1);
    if (run?.kind === kind && follows && this.#unnamedLines === 0) run.last = line;
    else if (this.#leftOut.length < NAMED) this.#leftOut.push({ kind, first: line, last: line, text });
    else this.#unnamedLines++;
  }

  /** For a row that does not line up with the header. */
  misfit({ line, cells, fault }: Row, headings: number): void {
    if (++this.#misfitCount > NAMED) return;
    this.#misfits.push(
      fault === OUT_OF_LINE
        ? `Line ${line} is not solved: its cells do not stand under the headings.`
        : `Line ${line} is not solved: it has ${cells.length} ${cells.length === 1 ? 'cell' : 'cells'}, but the table has ${headings} columns.`,
    );
  }

  /** Only on a terminal that the table is not going to, and only once the work has proved long. */
  progress(share: number | undefined): void {
    if (!process.stderr.isTTY || process.stdout.isTTY || performance.now() < this.#due) return;
    process.stderr.write(
      `\r${counted(this.#rows)} rows${share === undefined ? '' : `, ${Math.floor(100 * share)}%`}\x1b[K`,
    );
    [this.#due, this.#showing] = [performance.now() + EVERY_MS, true];
  }

  clear(): void {
    if (this.#showing) process.stderr.write('\r\x1b[K');
    this.#showing = false;
  }

  note(text: string): void {
    this.clear();
    console.error(text);
  }

  summarize(): void {
    for (const { kind, first, last, text } of this.#leftOut) {
      const lines = first === last ? `line ${first}` : `lines ${first} to ${last}`;
      this.note(`Left out, as ${kind}: ${quoted(text)}${first === last ? '' : ' …'} (${lines})`);
    }
    if (this.#unnamedLines > 0) this.note(`Left out: ${counted(this.#unnamedLines)} more such lines.`);
    const solved = this.#statuses.get('ok') ?? 0;
    this.note(`${counted(solved)} of ${counted(this.#rows)} rows solved.`);
    for (const [status, count] of this.#statuses) if (status !== 'ok') this.note(`  ${counted(count)} ${status}`);
    for (const misfit of this.#misfits) this.note(misfit);
    if (this.#misfitCount > NAMED) this.note(`${counted(this.#misfitCount - NAMED)} more lines do not line up.`);
  }
}
