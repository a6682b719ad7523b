import { Backlog, type Device } from './backlog.ts';
import type { Job } from './job.ts';
import { FIRST_SAMPLE } from './speed.ts';

const PIECE_MS = 45;
/** At most this many pieces, and this much work, are in flight. That outlasts the wait for a late report. */
const [PIECES, BACKLOG_MS] = [8, 270];

interface Finishing {
  /** The units in each of the job's samples. */
  sample: number;
  /** True if no sample leaves any pixel out. */
  isEven?: boolean;
  /** Aborting this makes the job throw. */
  signal?: AbortSignal;
  onProgress?(spent: number): void;
}

/** Runs a job that gives way to no input, and resolves when the GPU has done it. */
export async function finish(job: Job, gpu: Device, { sample, isEven, signal, onProgress }: Finishing): Promise<void> {
  // A copy, since the pace of a picture of another size says little of the canvas's.
  const backlog = new Backlog({ ...gpu, speed: gpu.speed.copy() });
  backlog.expect(gpu.speed.msOf(FIRST_SAMPLE), sample, isEven ? Number.POSITIVE_INFINITY : 1);
  const reports: Promise<void>[] = [];
  while (!job.done) {
    signal?.throwIfAborted();
    reports.push(backlog.submit(job, PIECE_MS));
    onProgress?.(job.spent);
    // Waiting only for the oldest keeps the GPU fed. The race also hears of a failure in the others.
    while (reports.length === PIECES || (reports.length > 1 && backlog.ms > BACKLOG_MS))
      await Promise.race([reports.shift(), ...reports]);
  }
  await Promise.all(reports);
  signal?.throwIfAborted();
}
