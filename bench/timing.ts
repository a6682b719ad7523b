export type { Row } from '../src/ui/benchmark-dialog.ts';

export const rms = (values: number[]): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

export const figure = (value: number): number => Number(value.toPrecision(3));

/** A lower bound, so it is rounded down to two digits. */
export function moreThan(ratio: number): string {
  const step = 10 ** (Math.floor(Math.log10(ratio)) - 1);
  return `> ${figure(Math.floor(ratio / step) * step)}×`;
}

export const times = (ratio: number): string => `${ratio >= 100 ? Number(ratio.toPrecision(2)) : ratio.toFixed(2)}×`;

/**
 * Milliseconds for each job. The jobs take turns, so that a change in the machine's load touches all
 * alike, and each is credited with its best round. A job too quick for the clock is repeated.
 */
export async function race(jobs: (() => unknown)[], rounds: number, signal?: AbortSignal): Promise<number[]> {
  const best = jobs.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, job] of jobs.entries()) {
      // Also lets the page breathe.
      await new Promise((resolve) => setTimeout(resolve));
      signal?.throwIfAborted();
      const start = performance.now();
      let runs = 0;
      for (; performance.now() - start < 30; runs++) await job();
      // Round 0 is for compilers to warm up.
      if (round > 0) best[index] = Math.min(best[index], (performance.now() - start) / runs);
    }
  }
  return best;
}

/** How long an idle device takes to answer. Where it is polled, the first wait may end anywhere in the period. */
export async function answerMs({ queue }: GPUDevice): Promise<number> {
  await queue.onSubmittedWorkDone();
  const start = performance.now();
  queue.submit([]);
  await queue.onSubmittedWorkDone();
  return performance.now() - start;
}

/** A job for `race` that keeps the GPU busy for long enough to drown the wait for its answer. */
export async function calibrated(
  device: GPUDevice,
  submit: () => unknown,
): Promise<{ job: () => Promise<void>; repeats: number }> {
  let repeats = 1;
  const job = async (): Promise<void> => {
    for (let repeat = 0; repeat < repeats; repeat++) await submit();
    await device.queue.onSubmittedWorkDone();
  };
  await job();
  const latency = await answerMs(device);
  for (; ; repeats *= 2) {
    const start = performance.now();
    await job();
    if (performance.now() - start > Math.max(60, 10 * latency)) return { job, repeats };
  }
}
