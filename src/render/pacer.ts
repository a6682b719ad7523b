// Cuts GPU work into pieces of about one frame's time, so that input is never queued behind more
// than that, and no watchdog fires. Work is counted in the units of cost.ts.

import { clamp } from '../optics/vector.ts';

/** The time that a piece, or a whole picture during a drag, should take. */
export const PIECE_MS = 28;
/** Work that need not give way to input comes in pieces this long, which no watchdog minds. */
export const LONG_PIECE_MS = 250;

/** What is known of a device's speed. */
export interface Speed {
  msPerUnit: number;
  /** How long an empty queue takes to report that it is done. Firefox polls every 100 ms. */
  latency: number;
}

/** Starts from a CPU adapter's speed: a first piece that is too small costs nothing. */
export async function initialSpeed(device: GPUDevice): Promise<Speed> {
  let latency = Number.POSITIVE_INFINITY;
  for (let trial = 0; trial < 2; trial++) {
    const start = performance.now();
    device.queue.submit([]);
    await device.queue.onSubmittedWorkDone();
    latency = Math.min(latency, performance.now() - start);
  }
  return { msPerUnit: 1e-6, latency };
}

export class Pacer {
  #device: GPUDevice;
  #speed: Speed;
  #pieceMs: number;
  #signal: AbortSignal | undefined;
  #msPerUnit: number;
  #pending = 0;
  #start = 0;
  #totals = { units: 0, ms: 0 };

  /** Aborting `signal` makes the next step throw. */
  constructor(device: GPUDevice, speed: Speed, pieceMs: number, signal?: AbortSignal) {
    this.#device = device;
    this.#speed = speed;
    this.#pieceMs = Math.max(pieceMs, speed.latency);
    this.#signal = signal;
    this.#msPerUnit = speed.msPerUnit;
  }

  /** The work that still fits into the current piece. */
  get allowance(): number {
    return this.#pieceMs / this.#msPerUnit - this.#pending;
  }

  /** Submits work, and waits for the GPU if that fills the piece. */
  async run(units: number, submit: () => void): Promise<void> {
    this.#signal?.throwIfAborted();
    if (this.#pending === 0) this.#start = performance.now();
    submit();
    this.#pending += units;
    if (this.allowance < 0.2 * this.#pending) await this.drain();
  }

  async drain(): Promise<void> {
    await this.#device.queue.onSubmittedWorkDone();
    if (this.#pending > 0) {
      // Clocks may tick only once a millisecond.
      const ms = Math.max(performance.now() - this.#start - this.#speed.latency, 1);
      this.#totals.units += this.#pending;
      this.#totals.ms += ms;
      // Cheap rows of sky say little of the rows below them, so pieces grow slowly. And a stall, such as
      // the browser drawing the page, says little of the work, so they shrink only so far.
      const slowest = Math.min(2 * this.#msPerUnit, 8 * this.#speed.msPerUnit);
      this.#msPerUnit = clamp(ms / this.#pending, 0.7 * this.#msPerUnit, slowest);
      this.#pending = 0;
    }
    this.#signal?.throwIfAborted();
  }

  /**
   * Call after a whole picture, whose mean speed sizes the next one. Its time includes whatever else
   * the GPU did meanwhile, so only a picture that took long can show that the device is slower.
   */
  remember(): void {
    const { units, ms } = this.#totals;
    const known = this.#speed.msPerUnit;
    if (units > 0 && (ms / units < known || ms > 2.5 * PIECE_MS)) {
      this.#speed.msPerUnit = Math.min(Math.sqrt((known * ms) / units), 1.2 * known);
    }
  }
}
