// The work that the GPU has been given and has not yet done.
//
// The only evidence is when each piece was submitted, and when it was reported done. A report may come 25 ms
// late, or wait for Firefox's next poll, so work is submitted by an estimate of the pace. As in TCP's congestion
// control, the estimate falls when work is delivered sooner, and rises only when work piles up.

import { clamp } from '../../optics/vector.ts';
import type { Job } from './job.ts';

const LONGEST_DELAY_MS = 25;
const POLL_MS = 105;
/** Reports this close together may be one burst, whose order says nothing of the GPU's progress. */
const BURST_MS = 2;
/** The pace is measured over runs of pieces. The longer the run, the less a late report matters. */
const MEMORY_MS = 300;
/** Pieces that come further apart than this are missing frames, on any display. */
const MISSED_FRAME_MS = 20;

interface Piece {
  units: number;
  submitted: number;
  /** Later than that, if it is known to have waited for the piece before. */
  started: number;
  /** Infinity until then. */
  reported: number;
}

/** The milliseconds for each unit at which these pieces, run in turn, would be done at `end`. */
function paceToEnd(pieces: Piece[], end: number): number {
  let [units, pace] = [0, Number.POSITIVE_INFINITY];
  for (const piece of pieces.toReversed()) {
    units += piece.units;
    pace = Math.min(pace, (end - (piece === pieces[0] ? piece.started : piece.submitted)) / units);
  }
  return pace;
}

export class Backlog {
  /** Milliseconds for each unit of the current kind of work, its fixed costs included. */
  pace: number;
  /** The soonest that any work was reported. */
  delay = LONGEST_DELAY_MS;
  /** Reports come in bursts, a poll apart. */
  polled = false;
  /** The pace began as a cautious guess and the GPU has not been filled since, so it may fall quickly. */
  slowStart = true;
  /** A piece of the current kind of work has been reported, so the pace is no longer just expected. */
  timed = false;
  #expectedAt = 0;
  #unitsPerSample = 1;
  #done: Piece[] = [];
  #pending: Piece[] = [];
  /** When the last piece that was reported is thought to have ended. */
  #ended = 0;

  constructor(pace: number) {
    this.pace = pace;
  }

  /** How many pieces are not yet reported. */
  get inFlight(): number {
    return this.#pending.filter(({ reported }) => !Number.isFinite(reported)).length;
  }

  /** Another kind of work follows, with a pace of its own. What is pending keeps its estimated time. */
  expect(pace: number, unitsPerSample: number): void {
    for (const piece of this.#pending) piece.units *= this.pace / pace;
    [this.pace, this.#unitsPerSample, this.#done] = [pace, unitsPerSample, []];
    [this.timed, this.#expectedAt] = [false, performance.now()];
  }

  /** Submits about `ms` of a job, and resolves when the GPU has reported it done. */
  submit(job: Job, ms: number, queue: GPUQueue): Promise<void> {
    const submitted = performance.now();
    const units = Math.max(job.advance(Math.max(ms / this.pace, 1)), 1);
    const piece = { units, submitted, started: submitted, reported: Number.POSITIVE_INFINITY };
    this.#pending.push(piece);
    return queue.onSubmittedWorkDone().then(() => {
      piece.reported = performance.now();
      this.delay = Math.min(this.delay, piece.reported - submitted);
    });
  }

  /** Learns from new reports, and returns how long the GPU will still be busy: for ever, if one is overdue. */
  review(): number {
    const now = performance.now();
    const settled = this.inFlight > 0 ? now - BURST_MS : now;
    const count = this.#pending.findLastIndex(({ reported }) => reported <= settled) + 1;
    if (count > 0) this.#learn(this.#pending.splice(0, count));
    if (this.inFlight > 1 && now > this.#endOf(this.#pending.slice(0, 1)) + POLL_MS) return Number.POSITIVE_INFINITY;
    return Math.max(this.#endOf(this.#pending) - now, 0);
  }

  #endOf(pieces: Piece[]): number {
    return pieces.reduce((free, { submitted, units }) => Math.max(free, submitted) + units * this.pace, this.#ended);
  }

  #learn(pieces: Piece[]): void {
    const { reported, submitted, units } = pieces[pieces.length - 1];
    const inBurst = (piece: Piece): boolean => Math.abs(piece.reported - reported) < BURST_MS;
    const burst = pieces.some((piece) => inBurst(piece) && piece.submitted < submitted - 1.5 * LONGEST_DELAY_MS);
    this.polled = (this.polled || burst) && !this.#done.some((piece) => piece.reported > reported - POLL_MS / 2);
    pieces[0].started = Math.max(pieces[0].submitted, this.#ended);
    const run = [...this.#done.filter((piece) => piece.reported > reported - MEMORY_MS), ...pieces];
    // The run was done by `end`, and the next piece was not.
    const end = reported - (this.polled ? 0 : this.delay);
    const next = this.#pending.find((piece, index) => index === 0 && !inBurst(piece) && piece.submitted < end);
    const lower = Math.max(next ? paceToEnd([...run, next], end) : 0, paceToEnd(run, end - POLL_MS));
    // What seems to be delay may be work, so it excuses at most half of the time.
    const upper = Math.max(paceToEnd(run, end), paceToEnd(run, reported + 0.1) / 2);
    const saturated = lower > upper / 2;
    if (saturated && run.length > 3) this.slowStart = false;

    // A poll does not tell how long the GPU stood idle before it. Only more work can.
    const wanted = this.polled && !saturated ? upper * (this.slowStart ? 1 / 3 : 0.85) : upper;
    // Rows of sky say little of the rows below them, so it takes a whole sample to lower the pace by much.
    const samples = pieces.reduce((sum, piece) => sum + piece.units, 0) / this.#unitsPerSample;
    const fall = this.slowStart ? (this.polled ? 4 : 1.5) : 1.5 ** Math.min(samples, 1);
    const rise = lower > this.pace ? (2 * lower) / this.pace : next && upper * units > MISSED_FRAME_MS ? 1.2 : 1;
    this.pace = clamp(wanted, this.pace / fall, this.pace * rise);

    const earliest = next ? end - (this.polled ? next.units * this.pace : 0) : 0;
    this.#ended = clamp(this.#endOf(pieces), earliest, end);
    this.#done = run;
    this.timed = submitted >= this.#expectedAt;
  }
}
