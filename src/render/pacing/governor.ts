// Chooses the level of a drag's previews: the best whose time is within its limit.

import type { Level } from './drawable.ts';
import type { Speed, Timing } from './speed.ts';

/** The limits: for several samples, for one while a cheaper level keeps half the width, and from there down. */
export const LIMIT_MS = { spare: 4, smooth: 1000 / 30, sharp: 1000 / 12 };
/** The shares of its limit that a better level must be within, so that noise changes nothing: at first, and again. */
const MARGIN = { better: 0.92, again: 0.85 };
/** Time that no smaller level would save is no reason to go smaller, so no limit is below this many times that. */
const OVER_FIXED = 4 / 3;
/** A level's time is its median over a trial, which is shorter while the level is new. */
const TRIAL_MS = { first: 500, later: 800 };
/** A preview counts for at most this much of a trial, so that one stall cannot decide it. */
const LONGEST_PREVIEW_MS = 180;

/** The index of the cheapest level that keeps half the width. */
export const halfOf = (levels: Level[]): number => levels.findLastIndex(({ width }) => width >= 0.5);

export class Governor {
  #speed: Speed;
  #held = { kind: '', index: -1, timed: false, isFallback: false };
  #trial: { ms: number; shownMs: number }[] = [];

  constructor(speed: Speed) {
    this.#speed = speed;
  }

  /** The timing of the level that is held, once it has had a trial. */
  get timing(): Timing | undefined {
    return this.#held.timed ? this.#speed.timingOf(this.#held.kind) : undefined;
  }

  /** Returns the index of a level. */
  choose(kind: string, levels: Level[]): number {
    const { fixed } = this.#speed.timingOf(kind);
    const [half, held] = [halfOf(levels), kind === this.#held.kind ? this.#held.index : -1];
    const fits = (level: Level, at: number): boolean => {
      const limit = Math.max(at < half ? LIMIT_MS.smooth : LIMIT_MS.sharp, OVER_FIXED * fixed);
      const better = this.#held.isFallback ? MARGIN.again : MARGIN.better;
      const margin = at < held ? better : 1;
      return this.#speed.msOf(kind, level.cost) <= margin * (level.samples > 1 ? LIMIT_MS.spare : limit);
    };
    const index = levels.findIndex((level, at) => fits(level, at) || at === levels.length - 1);
    if (index !== held)
      [this.#held, this.#trial] = [{ kind, index, timed: false, isFallback: held >= 0 && index > held }, []];
    return index;
  }

  /** A preview of the held level, which has this cost, seems to take `previewMs`. The next began `shownMs` later. */
  observe(cost: number, previewMs: number, shownMs: number): void {
    const [held, trial] = [this.#held, this.#trial];
    trial.push({ ms: previewMs, shownMs: Math.min(shownMs, LONGEST_PREVIEW_MS) });
    if (trial.reduce((sum, seen) => sum + seen.shownMs, 0) < TRIAL_MS[held.timed ? 'later' : 'first']) return;
    this.#speed.setPreviewTime(held.kind, cost, trial.sort((a, b) => a.ms - b.ms)[trial.length >> 1].ms);
    [held.timed, this.#trial] = [true, []];
  }
}
