// The work that the GPU has been given and has not yet done. The only evidence is when each piece was submitted,
// and when it was reported done. Reports come late, so work is submitted by an estimate of the GPU's pace.
// As in BBR congestion control, the estimate is the fastest recent delivery, since lateness only adds time.

import { clamp } from '../../optics/vector.ts';
import type { Job } from './job.ts';
import { FIRST_SAMPLE, type Speed } from './speed.ts';

export interface Device {
  device: GPUDevice;
  speed: Speed;
  /** Multiplies the size of every piece. */
  pieceScale: number;
}

/** The kind under which the speed of the work in hand is kept. */
const IN_HAND = 'in hand';
/** Reports are remembered for long enough to even out their lateness, and briefly enough to follow a change of speed. */
const MEMORY_MS = 300;
/** Browsers round the clock. Work that seemed to take no time would bring the pace to zero. */
const CLOCK_STEP_MS = 0.1;
/** The pace is taken this much shorter than it was measured, since only more work can show that the GPU had room. */
const PROBE = 0.92;
/** A report changes the pace by at most this factor from what was expected, so a stall does little harm. */
const STEP = { up: 8, down: 4 };
/** What seems to be delay may be work, so at least this share of a piece's time counts as work. */
const LEAST_WORK = 1 / 4;
/** No work is added while a report is this much later than expected. Firefox polls for them every 100 ms. */
const OVERDUE_MS = 120;
/** Samples may be cheap in parts. Should the next part not be, a piece and the backlog take at most this long. */
const WORST_MS = { piece: 45, backlog: 500 };
/** The longest that a submit may be made in order to fill the GPU. Windows resets one that is busy for 2 s. */
const LONGEST_MS = 250;

/** `pace` is what was expected of it. A piece of earlier work has none, and teaches nothing. */
type Piece = { units: number; submitted: number; pace?: number };

export class Backlog {
  /** How much of the current work has been reported, in units. */
  reported = 0;
  /** The soonest that any piece was reported. */
  delay = 200;
  #gpu: Device;
  #pending: Piece[] = [];
  /** The pieces that were lately reported, the latest first. */
  #done: Piece[] = [];
  /** When the last piece that was reported is thought to have ended. */
  #ended = 0;
  #reportedAt = 0;
  #sampleCost = 0;
  #wholeSamples = 0;

  constructor(gpu: Device) {
    this.#gpu = gpu;
  }

  /** Milliseconds for each unit of the work in hand, its fixed costs included. */
  get pace(): number {
    return this.#gpu.speed.msOf(IN_HAND);
  }

  get #samplePace(): number {
    return this.#gpu.speed.msOf(FIRST_SAMPLE);
  }

  /**
   * Other work follows, at about this pace. If it is a picture's samples, `sampleCost` is what each is charged,
   * and the first `wholeSamples` of them leave no pixel out.
   */
  expect(pace: number, sampleCost = 0, wholeSamples = 0): void {
    // What is pending keeps its estimated time.
    this.#pending = this.#pending.map(({ units, submitted }) => ({ units: (units * this.pace) / pace, submitted }));
    this.#gpu.speed.setPace(IN_HAND, pace);
    [this.reported, this.#done] = [0, []];
    [this.#sampleCost, this.#wholeSamples] = [sampleCost, wholeSamples];
  }

  /** How long the GPU will still be busy: for ever, if it is wiser to wait for a report. */
  get ms(): number {
    const [now, pending] = [performance.now(), this.#pending];
    const overdue = now > this.#endOf(pending.slice(0, 1)) + this.delay + OVERDUE_MS;
    // Over a whole sample, the cheap parts and the others even out.
    const uneven = Math.min(
      pending.reduce((sum, { units }) => sum + units, 0),
      this.#sampleCost,
    );
    const waits = pending.length > 1 && (overdue || uneven * this.#samplePace > WORST_MS.backlog);
    return waits ? Number.POSITIVE_INFINITY : Math.max(this.#endOf(pending) - now, 0);
  }

  /** Submits a job in up to this many `parts` of about `ms` each, as one piece. Resolves at its report. */
  async submit(job: Job, ms: number, parts = 1): Promise<void> {
    const { device, speed, pieceScale } = this.#gpu;
    const [submitted, pace] = [performance.now(), this.#samplePace];
    const unitsPerMs = pieceScale / Math.max(this.pace, this.#sampleCost > 0 ? (pace * ms) / WORST_MS.piece : 0);
    // A pace that is a guess, or that was learnt from a cheap part, is no ground for overspending.
    const longest = this.reported > 0 && this.pace > pace / 2 ? LONGEST_MS : ms;
    let units = 0;
    for (let part = 0; part < parts && !job.done; part++)
      units += job.advance(Math.max(ms * unitsPerMs, 1), longest * unitsPerMs);
    this.#pending.push({ units: Math.max(units, 1), submitted, pace: this.pace });
    // The device's pace is that of a whole sample, but not of the opening passes, which may be far cheaper than the rest.
    const [from, to] = [(job.spent - units) / this.#sampleCost, job.spent / this.#sampleCost];
    const isTypical = from < this.#wholeSamples && to > 1 / 2;
    await device.queue.onSubmittedWorkDone();
    const piece = this.#pending.shift() as Piece;
    this.#learn(piece, performance.now());
    if (isTypical && piece.pace) speed.setPace(FIRST_SAMPLE, this.pace);
  }

  #endOf(pieces: Piece[]): number {
    return pieces.reduce((free, { submitted, units }) => Math.max(free, submitted) + units * this.pace, this.#ended);
  }

  #learn(piece: Piece, now: number): void {
    this.delay = Math.min(this.delay, now - piece.submitted);
    // After a long silence, what went before says little: the work may have become far slower.
    if (now - this.#reportedAt > MEMORY_MS) this.#done = [];
    this.#reportedAt = now;
    this.#done = [piece, ...this.#done.filter(({ submitted }) => submitted > piece.submitted - MEMORY_MS)];
    if (piece.pace) {
      // Each recent piece and all those after it were done since it was submitted, which bounds the pace.
      let units = 0;
      const bounds = this.#done.map((first) => {
        units += first.units;
        const ms = Math.max(now - first.submitted, CLOCK_STEP_MS);
        return Math.max(ms - this.delay, LEAST_WORK * ms) / units;
      });
      const slowest = STEP.up * Math.max(piece.pace, this.#samplePace);
      this.#gpu.speed.setPace(IN_HAND, clamp(PROBE * Math.min(...bounds), piece.pace / STEP.down, slowest));
      this.reported += piece.units;
    }
    this.#ended = Math.min(this.#endOf([piece]), now - this.delay);
  }
}
