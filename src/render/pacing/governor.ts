// Chooses the level of a drag's previews: the best whose time is within its limit.

import { clamp } from '../../optics/vector.ts';
import type { Level } from './subject.ts';

/** The limits: for several samples, for one while a cheaper level keeps half the width, and from there down. */
export const LIMIT_MS = { spare: 4, smooth: 1000 / 30, sharp: 1000 / 12 };
/** A better level must be within the first share of its limit, and the held one the second, so noise changes nothing. */
const MARGIN = { better: 0.9, held: 1.05 };
/** Time that no smaller level would save is no reason to shrink, so no limit is below this many times that. */
const OVER_FIXED = 4 / 3;
/** A level's time is its median over a trial, which is shorter while the level is new. */
const TRIAL_MS = { first: 400, later: 800 };
/** A preview counts for at most this much of a trial, so that one stall cannot decide it. */
const LONGEST_PREVIEW_MS = 180;

/** A preview of this cost took `ms`, of which `fixed` does not depend on the cost. */
export type Timing = Record<'cost' | 'ms' | 'fixed', number>;

/** One level cannot tell what is fixed. The guess is high, since a step up that fails is undone, and tells it. */
const firstFixed = (ms: number): number => Math.min(ms / 2, LIMIT_MS.smooth / OVER_FIXED);

/** The index of the cheapest level that keeps half the width. */
export const halfOf = (levels: Level[]): number => levels.findLastIndex(({ width }) => width >= 0.5);

export class Governor {
  /** The latest timing for each kind of subject. */
  #timings = new Map<string, Timing>();
  #held = { kind: '', index: -1, timed: false };
  #trial: { ms: number; shownMs: number }[] = [];

  /** The timing of the level that is held, once it has had a trial. */
  get timing(): Timing | undefined {
    return this.#held.timed ? this.#timings.get(this.#held.kind) : undefined;
  }

  /** Returns the index of a level, and the time that it should take. `pace` stands in until the kind has been timed. */
  choose(kind: string, levels: Level[], pace: number): { index: number; ms: number } {
    const { cost, ms, fixed } = this.#timings.get(kind) ?? { cost: 1, ms: pace, fixed: 0 };
    // In case `fixed` is wrong, it may explain away only half.
    const timeOf = (level: Level): number =>
      Math.max(fixed + ((ms - fixed) * level.cost) / cost, (ms * level.cost) / cost / 2);
    const [half, held] = [halfOf(levels), kind === this.#held.kind ? this.#held.index : -1];
    const fits = (level: Level, at: number): boolean => {
      const limit = Math.max(at < half ? LIMIT_MS.smooth : LIMIT_MS.sharp, OVER_FIXED * fixed);
      const margin = at < held ? MARGIN.better : at === held ? MARGIN.held : 1;
      return timeOf(level) <= margin * (level.samples > 1 ? LIMIT_MS.spare : limit);
    };
    const index = levels.findIndex((level, at) => fits(level, at) || at === levels.length - 1);
    if (index !== held) [this.#held, this.#trial] = [{ kind, index, timed: false }, []];
    return { index, ms: timeOf(levels[index]) };
  }

  /** A preview of the held level, which has this cost, seems to take `previewMs`. The next began `shownMs` later. */
  observe(cost: number, previewMs: number, shownMs: number): void {
    const [held, trial] = [this.#held, this.#trial];
    trial.push({ ms: previewMs, shownMs: Math.min(shownMs, LONGEST_PREVIEW_MS) });
    if (trial.reduce((sum, seen) => sum + seen.shownMs, 0) < TRIAL_MS[held.timed ? 'later' : 'first']) return;
    const { ms } = trial.sort((a, b) => a.ms - b.ms)[trial.length >> 1];
    const before = this.#timings.get(held.kind);
    // The line through two levels' times gives the time at no cost, unless they are so close as to differ by noise.
    // That line also keeps a level that proved too slow from being tried again, until the device is faster.
    const apart = before && Math.abs(Math.log2(cost / before.cost)) > 0.3;
    const fixed = apart ? ms - (cost * (ms - before.ms)) / (cost - before.cost) : (before?.fixed ?? firstFixed(ms));
    this.#timings.set(held.kind, { cost, ms, fixed: clamp(fixed, -ms, ms) });
    [held.timed, this.#trial] = [true, []];
  }
}
