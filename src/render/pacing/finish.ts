import { Backlog, type Speed } from './backlog.ts';
import type { Job } from './job.ts';

/** Each is short enough for any watchdog, and together they outlast the wait for Firefox's report. */
const PIECE_MS = 80;
const PIECES = 2;

/**
 * Runs a job that gives way to no input, and resolves when the GPU has done it. `lap` is as
 * `Stopwatch.lap`. Aborting `signal` makes it throw.
 */
export async function finish(
  job: Job,
  speed: Speed,
  lap: () => Promise<number | undefined>,
  signal?: AbortSignal,
): Promise<void> {
  // With a speed of its own: its scene and its size need not be the canvas's.
  const backlog = new Backlog({ ...speed });
  const laps: Promise<void>[] = [];
  while (!job.done) {
    signal?.throwIfAborted();
    const report = backlog.add(performance.now(), job.advance(PIECE_MS / backlog.msPerUnit), 0);
    laps.push(lap().then((ms) => report(performance.now(), ms)));
    // Waiting only for the oldest keeps the GPU fed. The race also hears of a failure in the others.
    if (laps.length === PIECES) await Promise.race([laps.shift(), ...laps]);
    backlog.review(performance.now());
  }
  await Promise.all(laps);
  signal?.throwIfAborted();
}
