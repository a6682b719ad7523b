import { Backlog } from './backlog.ts';
import type { Job } from './job.ts';

/** Each is short enough for any watchdog, and together they outlast the wait for Firefox's report. */
const PIECE_MS = 25;
const PIECES = 6;

/**
 * Runs a job that gives way to no input, and resolves when the GPU has done it. It starts from an estimate of
 * the `pace`, and has `sample` units in each sample. Aborting `signal` makes it throw.
 */
export async function finish(
  job: Job,
  queue: GPUQueue,
  { pace, sample, signal }: { pace: number; sample: number; signal?: AbortSignal },
): Promise<void> {
  const backlog = new Backlog(pace);
  backlog.expect(pace, sample);
  const reports: Promise<void>[] = [];
  while (!job.done) {
    signal?.throwIfAborted();
    backlog.review();
    reports.push(backlog.submit(job, PIECE_MS, queue));
    // Waiting only for the oldest keeps the GPU fed. The race also hears of a failure in the others.
    if (reports.length === PIECES) await Promise.race([reports.shift(), ...reports]);
  }
  await Promise.all(reports);
  signal?.throwIfAborted();
}
