// Says when the GPU has finished a piece of work and, where it offers timestamps, how long that took.

import { submit } from './commands.ts';

/** A piece with more passes, or more pieces in flight, goes untimed. */
const MOST_PASSES = 64;
const MOST_LAPS = 12;
const BYTES = 16 * MOST_PASSES;
/** Browsers round timestamps to about this. */
const TICK_MS = 0.1;

/** The time during which any pass ran. Passes may overlap, and the GPU may idle between them. */
export function busyMs(stamps: BigInt64Array): number | undefined {
  const spans = Array.from({ length: stamps.length / 2 }, (_, pass) =>
    [2 * pass, 2 * pass + 1].map((index) => Number(stamps[index] - stamps[0]) / 1e6),
  );
  // A driver may fail to write a timestamp, or reset its clock.
  if (stamps.includes(0n) || spans.some(([start, end]) => end < start)) return undefined;
  let [busy, reached] = [0, Number.NEGATIVE_INFINITY];
  for (const [start, end] of spans.sort(([a], [b]) => a - b)) {
    busy += Math.max(end - Math.max(start, reached), 0);
    reached = Math.max(reached, end);
  }
  return Math.max(busy, TICK_MS);
}

export class Stopwatch {
  #device: GPUDevice;
  #queries: { set: GPUQuerySet; resolved: GPUBuffer } | undefined;
  #spare: GPUBuffer[] = [];
  #passes = 0;

  constructor(device: GPUDevice) {
    this.#device = device;
    if (!device.features.has('timestamp-query')) return;
    const { QUERY_RESOLVE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
    const label = 'timestamps';
    const buffer = (usage: number): GPUBuffer => device.createBuffer({ label, size: BYTES, usage });
    const set = device.createQuerySet({ label, type: 'timestamp', count: 2 * MOST_PASSES });
    this.#queries = { set, resolved: buffer(QUERY_RESOLVE | COPY_SRC) };
    this.#spare = Array.from({ length: MOST_LAPS }, () => buffer(MAP_READ | COPY_DST));
  }

  /** The `timestampWrites` for the next pass. */
  stamp(): GPUComputePassTimestampWrites | undefined {
    const index = 2 * this.#passes++;
    if (!this.#queries || this.#passes > MOST_PASSES) return undefined;
    return { querySet: this.#queries.set, beginningOfPassWriteIndex: index, endOfPassWriteIndex: index + 1 };
  }

  /** Resolves when all that was submitted is done, with the milliseconds of the passes since the last lap, if known. */
  async lap(): Promise<number | undefined> {
    const [queries, count] = [this.#queries, 2 * this.#passes];
    this.#passes = 0;
    const staging = count > 0 && count <= 2 * MOST_PASSES ? this.#spare.pop() : undefined;
    if (!queries || !staging) return this.#device.queue.onSubmittedWorkDone();
    submit(this.#device, 'timestamps', (encoder) => {
      encoder.resolveQuerySet(queries.set, 0, count, queries.resolved, 0);
      encoder.copyBufferToBuffer(queries.resolved, 0, staging, 0, 8 * count);
    });
    await Promise.all([staging.mapAsync(GPUMapMode.READ), this.#device.queue.onSubmittedWorkDone()]);
    const ms = busyMs(new BigInt64Array(staging.getMappedRange(), 0, count));
    staging.unmap();
    this.#spare.push(staging);
    return ms;
  }
}
