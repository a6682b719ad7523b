import { Backlog } from './backlog.ts';
import type { Device, Job } from './job.ts';

/** Short enough for any watchdog. A CPU adapter has none, and when it is busy takes 10 ms to start each piece. */
const PIECE_MS = { hardware: 25, software: 100 };
/** Together they outlast the wait for Firefox's report. */
const PIECES = 6;

/**
 * Runs a job that gives way to no input, and resolves when the GPU has done it. The job has `sample` units in each
 * sample. Aborting `signal` makes it throw.
 */
export async function finish(
  job: Job,
  { device, software, pace }: Device,
  { sample, signal }: { sample: number; signal?: AbortSignal },
): Promise<void> {
  const backlog = new Backlog(pace);
  backlog.expect(pace, sample);
  const reports: Promise<void>[] = [];
  while (!job.done) {
    signal?.throwIfAborted();
    backlog.review();
    reports.push(backlog.submit(job, PIECE_MS[software ? 'software' : 'hardware'], device.queue));
    // Waiting only for the oldest keeps the GPU fed. The race also hears of a failure in the others.
    if (reports.length === PIECES) await Promise.race([reports.shift(), ...reports]);
  }
  await Promise.all(reports);
  signal?.throwIfAborted();
}
