// How long work takes on this device. This is the only estimate of that: the backlog's reports feed it, and the sizes
// of submits, the levels of previews and the page's drifting light are all read from it.

import { clamp } from '../../optics/vector.ts';

/** Work of this cost took `ms`, of which `fixed` does not depend on the cost. */
export type Timing = Record<'cost' | 'ms' | 'fixed', number>;

/** The kind of work that stands in for any that has not been timed: a picture's first whole sample. */
export const FIRST_SAMPLE = 'first sample';
/** The first guess is a CPU adapter's, since a first piece of work that is too small costs little. */
const FIRST_GUESS: Timing = { cost: 1, ms: 1e-6, fixed: 0 };
/** One timing cannot tell what is fixed. The guess is high, since a step up that fails is undone, and tells it. */
const firstFixed = (ms: number): number => Math.min(ms / 2, 25);

export class Speed {
  #timings = new Map([[FIRST_SAMPLE, FIRST_GUESS]]);

  /** An estimate of its own, for work whose timings say little of this one's. */
  copy(): Speed {
    const copy = new Speed();
    copy.#timings = new Map(this.#timings);
    return copy;
  }

  timingOf(kind: string): Timing {
    return this.#timings.get(kind) ?? this.timingOf(FIRST_SAMPLE);
  }

  /** The milliseconds that work of this kind and cost should take. */
  msOf(kind: string, cost = 1): number {
    const { cost: timed, ms, fixed } = this.timingOf(kind);
    // In case `fixed` is wrong, it may explain away only half.
    return Math.max(fixed + ((ms - fixed) * cost) / timed, (ms * cost) / timed / 2);
  }

  /** Work that is cut into pieces of one length has no fixed part: each unit takes this many milliseconds. */
  setPace(kind: string, ms: number): void {
    this.#timings.set(kind, { cost: 1, ms, fixed: 0 });
  }

  /** Each preview of this kind and cost takes `ms`. */
  setPreviewTime(kind: string, cost: number, ms: number): void {
    const before = this.#timings.get(kind);
    // The line through two levels' times gives the time at no cost, unless they are so close as to differ by noise.
    // That line also keeps a level that proved too slow from being tried again, until the device is faster.
    const apart = before && Math.abs(Math.log2(cost / before.cost)) > 0.15;
    const fixed = apart ? ms - (cost * (ms - before.ms)) / (cost - before.cost) : (before?.fixed ?? firstFixed(ms));
    this.#timings.set(kind, { cost, ms, fixed: clamp(fixed, -ms, ms) });
    // A fast GPU ends a first sample before it can be timed well. Its pace is at most twice that of any preview.
    this.setPace(FIRST_SAMPLE, Math.min(this.msOf(FIRST_SAMPLE), (2 * ms) / cost));
  }
}
