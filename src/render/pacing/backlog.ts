// The work that the GPU has been given and has not yet done. The only evidence is when each piece was submitted,
// and when it was reported done. Reports come late, so work is submitted by an estimate of the GPU's pace.
// As in BBR congestion control, the estimate is the fastest recent delivery, since lateness only adds time.

import { clamp } from '../../optics/vector.ts';
import type { Job } from './job.ts';

/** A report comes at most this late, unless the browser polls for it. */
const LONGEST_DELAY_MS = 25;
/** Firefox polls every 100 ms. The reports of one poll come within `BURST_MS`. */
const POLL_MS = 105;
const BURST_MS = 2;
const OVERSPEND_MS = 40;
const CLOCK_STEP_MS = 0.1;
/** Slow start ends only on the evidence of this many pieces. */
const FEWEST_PIECES = 4;
/** Long enough to hold a prompt report, and short enough to follow a change of speed. */
const MEMORY_MS = 220;
/** One report changes the pace by at most this factor, so a stall of the page does little harm. */
const STEP = { prompt: 2, polled: 4 };
/** What seems to be delay may be work, so at least this share of a piece's time counts as work. */
const LEAST_WORK = 1 / 8;
/** A poll does not tell how long the GPU stood idle. Only more work can, so the pace is taken this much shorter. */
const PROBE = { slowStart: 1 / 3, steady: 0.85 };
/** Cheap rows and passes say little of the next ones, so the pace falls by only this factor for each sample. */
const FALL_PER_SAMPLE = 1.5;

type Piece = Record<'units' | 'submitted' | 'reported', number>;

/** The slowest pace at which these pieces, run in turn, could all be done by `end`. */
function paceToEnd(pieces: Piece[], end: number): number {
  let units = 0;
  let pace = Number.POSITIVE_INFINITY;
  for (const piece of pieces.toReversed()) {
    units += piece.units;
    pace = Math.min(pace, (end - piece.submitted) / units);
  }
  return pace;
}

export class Backlog {
  /** Milliseconds for each unit of the current kind of work, its fixed costs included. */
  pace: number;
  /** The soonest that any work was reported. */
  delay = LONGEST_DELAY_MS;
  polled = false;
  /** The pace began as a cautious guess, and the GPU has not been kept busy since. */
  slowStart = true;
  /** The slowest pace that was lately measured on a busy GPU. */
  #peakPace = 0;
  #unitsPerSample = 1;
  #pending: Piece[] = [];
  #done: Piece[] = [];
  /** When the last piece that was reported is thought to have ended. */
  #ended = 0;

  constructor(pace: number) {
    this.pace = pace;
  }

  get unreported(): number {
    return this.#pending.filter(({ reported }) => !Number.isFinite(reported)).length;
  }

  /** Another kind of work follows, with a pace of its own. What is pending keeps its estimated time. */
  expect(pace: number, unitsPerSample: number): void {
    for (const piece of this.#pending) piece.units *= this.pace / pace;
    this.pace = pace;
    this.#peakPace = 0;
    this.#unitsPerSample = unitsPerSample;
    this.#done = [];
  }

  /** Submits about `ms` of a job, and resolves when the GPU has reported it done. */
  submit(job: Job, ms: number, queue: GPUQueue): Promise<void> {
    const submitted = performance.now();
    const units = Math.max(job.advance(Math.max(ms / this.pace, 1), OVERSPEND_MS / this.pace), 1);
    const piece = { units, submitted, reported: Number.POSITIVE_INFINITY };
    this.#pending.push(piece);
    return queue.onSubmittedWorkDone().then(() => {
      piece.reported = performance.now();
      this.delay = Math.min(this.delay, piece.reported - submitted);
    });
  }

  /** Learns from new reports, and returns how long the GPU will still be busy: for ever, if one is overdue. */
  review(): number {
    const reported = this.#pending.splice(0, this.#pending.length - this.unreported);
    if (reported.length > 0) this.#learn(reported);
    const now = performance.now();
    const overdue = this.#pending.length > 1 && now > this.#endOf(this.#pending.slice(0, 1)) + POLL_MS;
    return overdue ? Number.POSITIVE_INFINITY : Math.max(this.#endOf(this.#pending) - now, 0);
  }

  #endOf(pieces: Piece[]): number {
    return pieces.reduce((free, { submitted, units }) => Math.max(free, submitted) + units * this.pace, this.#ended);
  }

  #learn(pieces: Piece[]): void {
    const { submitted, reported } = pieces[pieces.length - 1];
    this.polled = reported - pieces[0].reported < BURST_MS && submitted - pieces[0].submitted > 1.5 * LONGEST_DELAY_MS;
    this.#done = [...this.#done.filter((piece) => piece.reported > reported - MEMORY_MS), ...pieces];
    const end = reported - (this.polled ? 0 : this.delay);
    const measured = Math.max(paceToEnd(this.#done, end), LEAST_WORK * paceToEnd(this.#done, reported + CLOCK_STEP_MS));

    // At `end`, these pieces were done and the next was not. If it had waited half its time, the GPU was busy.
    const next = this.#pending.find((piece) => piece.submitted < end);
    const busy = next !== undefined && end - next.submitted > (measured * next.units) / 2;
    if (busy && this.#done.length >= FEWEST_PIECES) this.slowStart = false;

    const probe = this.polled && !busy ? PROBE[this.slowStart ? 'slowStart' : 'steady'] : 1;
    const step = this.polled ? STEP.polled : STEP.prompt;
    const samples = pieces.reduce((sum, { units }) => sum + units, 0) / this.#unitsPerSample;
    this.#peakPace /= FALL_PER_SAMPLE ** Math.min(samples, 1);
    this.pace = clamp(measured * probe, Math.max(this.pace / step, this.#peakPace / FALL_PER_SAMPLE), this.pace * step);
    if (busy) this.#peakPace = Math.max(this.#peakPace, Math.min(this.pace, measured));

    // A poll may have come at any point of the next piece.
    const earliest = next ? end - (this.polled ? next.units * this.pace : 0) : 0;
    this.#ended = clamp(this.#endOf(pieces), earliest, end);
  }
}
