// What `alhazen points` says on standard error.

const QUIET_MS = 1000;
const EVERY_MS = 200;

const counted = (count: number): string => count.toLocaleString('en');

export class Report {
  #rows = 0;
  #statuses = new Map<string, number>();
  #due = performance.now() + QUIET_MS;
  #showing = false;

  count(status: string): void {
    this.#rows++;
    this.#statuses.set(status, (this.#statuses.get(status) ?? 0) + 1);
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
    const solved = this.#statuses.get('ok') ?? 0;
    this.note(`${counted(solved)} of ${counted(this.#rows)} rows solved.`);
    for (const [status, count] of this.#statuses) if (status !== 'ok') this.note(`  ${counted(count)} ${status}`);
  }
}
