// Chooses the quality of a drag's previews: the best whose time is within its limit.

import { clamp } from '../../optics/vector.ts';
import type { Level } from './subject.ts';

/** A drag has this long to find its size. After that, each size is held, so that it does not flicker. */
const SETTLING_MS = 800;
const HOLD_MS = 1050;
/** A size that takes this many times its limit is given up, even while it is held. */
const EMERGENCY = 3;
/** A quality's time counts once its previews have had time to be reported, polled or not. */
const TRIAL_MS = 150;
/** A better quality is taken up only at this share of its limit, so that noise does not undo the step. */
const MARGIN = { sharp: 0.75, coarse: 0.9 };
/** Each step up that is undone all the same multiplies that share by this, for the rest of the drag. */
const BACK_OFF = 0.8;
/** Time that no smaller size would save is no reason to shrink, so no limit is below this many times that. */
const OVER_FIXED = 1.35;

/** On hardware: 60 frames a second above half the width, 30 above a quarter, and then whatever still responds. */
const hardwareLimit = ({ width }: Level): number => (width > 0.5 ? 18 : width > 0.25 ? 33 : 100);
/** A CPU adapter also draws the page, so it keeps its rate down to a twentieth of the width. */
const softwareLimit = ({ width }: Level): number => (width > 0.05 ? 36 : 100);

type Timing = Record<'ms' | 'cost', number>;

export class Governor {
  #limitOf: (quality: Level) => number;
  #held: { quality: Level; level: number; levels: number; since: number } | undefined;
  /** Until a drag has been timed, it is that of one unit. */
  #timing: Timing = { ms: 0, cost: 1 };
  /** That of the size before this one, unless the two are so close that they would differ only by noise. */
  #before: Timing | undefined;
  #intercept = 0;
  #startedAt = 0;
  #resizedAt = 0;
  /** Whether the last change of size was a step up, and how many of those this drag has undone. */
  #grew = false;
  #undone = 0;

  constructor(software: boolean) {
    this.#limitOf = software ? softwareLimit : hardwareLimit;
  }

  /** The part of a preview's time that the last change of size left as it was. */
  get fixedMs(): number {
    return clamp(this.#intercept, 0, this.#timing.ms);
  }

  /** A drag begins. The `pace` stands in until one has been timed. */
  start(now: number, pace: number): void {
    if (this.#timing.cost === 1) this.#timing.ms = pace;
    this.#startedAt = now;
    this.#held = this.#before = undefined;
    this.#undone = 0;
  }

  /** Previews of the held quality, which has this cost, now seem to take `ms`. */
  observe(now: number, ms: number, cost: number): void {
    if (!this.#held || now - this.#held.since < TRIAL_MS) return;
    const before = this.#before;
    // The line through two sizes' times gives the time at no cost. Later, a difference could be a change of speed.
    if (before && now - this.#resizedAt < 2 * TRIAL_MS + 3 * ms)
      this.#intercept = ms - (cost * (ms - before.ms)) / (cost - before.cost);
    // Nothing is cheaper than the last level, so all of its time is fixed.
    if (this.#held.level === this.#held.levels - 1) this.#intercept = ms;
    this.#timing = { ms, cost };
  }

  /** The milliseconds that a preview should take. In case `fixedMs` is wrong, it may explain away only half. */
  estimate(quality: Level): number {
    const { ms, cost } = this.#timing;
    const ratio = quality.cost / cost;
    // Each sample pays the fixed costs again.
    const fixed = quality.samples > 1 ? 0 : this.fixedMs;
    return Math.max(fixed + (ms - fixed) * ratio, (ms * ratio) / 2);
  }

  /** Extra samples must fit into `spareMs`. Returns an index into `levels`. */
  choose(now: number, levels: Level[], spareMs: number): number {
    // Another scene may have other levels.
    const applies = this.#held?.levels === levels.length;
    const held = applies ? this.#held : undefined;
    const load = (quality: Level): number => {
      const limit = Math.max(this.#limitOf(quality), OVER_FIXED * this.fixedMs);
      return this.estimate(quality) / (quality.samples > 1 ? spareMs : limit);
    };
    const margin = ({ width }: Level): number =>
      (width > 0.5 ? MARGIN.sharp : MARGIN.coarse) * BACK_OFF ** this.#undone;
    const fits = (quality: Level, at: number): boolean =>
      load(quality) <= (held && at < held.level ? margin(quality) : 1);
    const level = levels.findIndex((quality, index) => fits(quality, index) || index === levels.length - 1);
    if (level === held?.level) return held.level;
    if (held && levels[level].width !== held.quality.width) {
      const settled = now - this.#startedAt >= SETTLING_MS;
      const age = now - this.#resizedAt;
      if (settled && age < HOLD_MS && load(held.quality) < EMERGENCY) return held.level;
      if (settled && age < 2 * HOLD_MS && this.#grew && level > held.level) this.#undone++;
      this.#grew = level < held.level;
      this.#resizedAt = now;
      const apart = Math.abs(Math.log2(levels[level].cost / this.#timing.cost)) > 0.5;
      this.#before = apart && this.#timing.cost > 1 ? this.#timing : undefined;
    }
    this.#held = { quality: levels[level], level, levels: levels.length, since: now };
    return level;
  }
}
