// A model of the GPU's queue: how long the work in flight will take, and how fast the device is.
//
// Nothing waits for the GPU's word, which in Firefox comes only every 100 ms. Work is submitted by
// prediction, and each report corrects that. Without timestamps a report gives only bounds: this much was
// done by now, and the next piece was not.

/** What is known of a device's speed. */
export interface Speed {
  /** Over whole pictures. */
  msPerUnit: number;
  /** How long an empty queue takes to report that it is done. */
  latency: number;
}

interface Piece {
  submitted: number;
  units: number;
  /** Of one sample of the whole picture. */
  share: number;
  reported?: number;
  /** From timestamps. */
  ms?: number;
}

/** The milliseconds for each unit at which the last of these pieces, run in turn, would end at `end`. */
function paceToEnd(pieces: Piece[], end: number, startOf: (piece: Piece) => number): number {
  let [units, pace] = [0, Number.POSITIVE_INFINITY];
  for (const piece of pieces.toReversed()) {
    units += piece.units;
    pace = Math.min(pace, (end - startOf(piece)) / units);
  }
  return pace;
}

const total = (pieces: Piece[], key: 'units' | 'share' | 'ms'): number =>
  pieces.reduce((sum, piece) => sum + (piece[key] ?? Number.NaN), 0);

export class Backlog {
  readonly speed: Speed;
  /** Of the latest work, which may be a cheap band of sky or have met a stall. */
  msPerUnit: number;
  #pieces: Piece[] = [];
  #lastReport = Number.NEGATIVE_INFINITY;
  /** When the last piece that was reported is thought to have ended. */
  #lastEnd = Number.NEGATIVE_INFINITY;

  /** It keeps `speed` up to date. */
  constructor(speed: Speed) {
    this.speed = speed;
    this.msPerUnit = speed.msPerUnit;
  }

  get inFlight(): number {
    return this.#pieces.length;
  }

  /** Returns the function to call when the GPU reports the piece done, with its duration if that is known. */
  add(now: number, units: number, share: number): (now: number, ms?: number) => void {
    const piece: Piece = { submitted: now, units: Math.max(units, 1), share };
    this.#pieces.push(piece);
    return (reported, ms) => Object.assign(piece, { reported, ms });
  }

  /** Learns from the reports since the last call, and returns how long the GPU will still be busy. */
  review(now: number): number {
    const done = this.#pieces.splice(0, this.#pieces.findLastIndex(({ reported }) => reported !== undefined) + 1);
    if (done.length > 0) this.#learn(done);
    // A piece that had ended by then would have been reported.
    const unfinishedAt = Math.max(this.#lastReport, now - this.speed.latency);
    return Math.max(this.#endOf(this.#pieces, unfinishedAt) - now, 0);
  }

  #endOf(pieces: Piece[], firstNotBefore: number): number {
    const after = (free: number, { submitted, units }: Piece): number =>
      Math.max(Math.max(free, submitted) + units * this.msPerUnit, firstNotBefore);
    return pieces.reduce(after, this.#lastEnd);
  }

  #learn(done: Piece[]): void {
    const reported = done[done.length - 1].reported as number;
    const timed = total(done, 'ms') / total(done, 'units');
    const measured = Number.isNaN(timed) ? this.#bounded(done, reported) : timed;
    const share = Math.min(total(done, 'share'), 1);
    // One slow piece may be a stall. It takes a second to show that the device is slower.
    const lasting = done.length > 1 ? measured : Math.min(measured, Math.max(this.msPerUnit, this.speed.msPerUnit));
    this.speed.msPerUnit *= (lasting / this.speed.msPerUnit) ** share;
    // Rows of sky say little of the rows below them, so parts of a picture grow slowly.
    this.msPerUnit = Math.max(measured, 0.6 * (1 - share) * this.msPerUnit);
    this.#lastEnd = Math.min(this.#endOf(done, reported - this.speed.latency), reported);
    this.#lastReport = reported;
  }

  /** The pace so far if the reports allow it, and otherwise one that they do. */
  #bounded(done: Piece[], reported: number): number {
    const [first] = done;
    const { latency } = this.speed;
    const latestStart = ({ submitted }: Piece): number => Math.max(submitted, this.#lastReport);
    const earliestStart = (piece: Piece): number =>
      piece === first ? Math.max(piece.submitted, this.#lastReport - latency) : latestStart(piece);
    // Clocks may tick only once a millisecond. And if the last report was held up, this one seems early.
    const credible = first.submitted < this.#lastReport ? this.msPerUnit / 2 : 1 / total(done, 'units');
    const slowest = Math.max(paceToEnd(done, reported, earliestStart), credible);
    const fastest = Math.max(
      paceToEnd([first], (first.reported ?? reported) - latency, latestStart),
      this.#pieces.length > 0 ? paceToEnd([...done, this.#pieces[0]], reported, latestStart) : 0,
    );
    return Math.min(slowest, fastest > this.msPerUnit ? 1.2 * fastest : this.msPerUnit);
  }
}
