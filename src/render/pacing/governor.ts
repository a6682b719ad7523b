// Chooses the quality of each preview of a drag, from the time that the last ones took.

import { clamp } from '../../optics/vector.ts';
import { type Costs, costOf, ladderOf, type Quality } from './quality.ts';

/** A drag has this long to find its size. After that, each size is kept for a while. */
const SETTLING_MS = 800;
const HOLD_MS = 1050;
/** Previews of one quality are timed for this long before they are judged. */
const TRIAL_MS = 150;
/** Once a size has proved too slow, a quality is taken up only at this share of its time limit. */
const MARGIN = 0.85;
/** A size that takes this many times its limit is given up at once. */
const EMERGENCY = 3;
/** A CPU adapter also draws the page, at any size of preview. */
const SOFTWARE_LIMIT_MS = 36;

/** On hardware: 60 frames a second above half the width, 30 above a quarter, and then whatever still responds. */
const limitOf = ({ shrink }: Quality): number => (shrink < 2 ? 18 : shrink < 4 ? 33 : 100);

interface Timing {
  ms: number;
  cost: number;
}

export class Governor {
  /** The part of a preview's time that the last change of size left as it was. */
  fixedMs = 0;
  #software: boolean;
  #held: { quality: Quality; rung: number; rungs: number } | undefined;
  /** Until a drag has been timed, it is that of one unit. */
  #timing: Timing = { ms: 0, cost: 1 };
  /** That of the quality before this one. */
  #before: Timing | undefined;
  #readings: { time: number; ms: number }[] = [];
  #margin = 1;
  /** When the current quality's trial ended. */
  #judgedAt: number | undefined;
  #startedAt = 0;
  #resizedAt = 0;

  constructor(software: boolean) {
    this.#software = software;
  }

  /** A drag begins. The latest `pace` counts if no drag has been timed, or if the device has got much faster. */
  start(now: number, pace: number): void {
    const { ms, cost } = this.#timing;
    if (cost === 1 || this.fixedMs + pace * cost < 0.6 * ms) this.#timing = { ms: this.fixedMs + pace * cost, cost };
    [this.#startedAt, this.#readings, this.#before] = [now, [], undefined];
  }

  /** Previews of the current quality, which has this cost, now seem to take so long. */
  observe(now: number, { ms, cost }: Timing): void {
    const readings = this.#readings;
    readings.push({ time: now, ms });
    if (readings.length < 3 || now - readings[0].time < TRIAL_MS) return;
    const median = readings.map((reading) => reading.ms).sort((a, b) => a - b)[readings.length >> 1];
    readings.shift();
    // While the time is still rising, it would make the next step down seem to have bought nothing.
    if (ms > 1.15 * median) return;
    // Later, a difference could as well be a change in the device's speed.
    this.#judgedAt ??= now;
    const before = now - this.#judgedAt < 2 * TRIAL_MS ? this.#before : undefined;
    if (before && Math.abs(Math.log2(cost / before.cost)) > 0.5)
      this.fixedMs = clamp(median - (cost * (median - before.ms)) / (cost - before.cost), 0, median);
    // Nothing is cheaper than the last rung, so all of its time is fixed.
    if (this.#held && this.#held.rung === this.#held.rungs - 1) this.fixedMs = median;
    [this.#timing, this.fixedMs] = [{ ms: median, cost }, Math.min(this.fixedMs, median)];
  }

  /** The milliseconds that a preview should take. Fixed costs are trusted to hide at most a fourfold rise. */
  estimate(costs: Costs, quality: Quality): number {
    const { ms, cost } = this.#timing;
    const [ratio, fixed] = [costOf(costs, quality) / cost, quality.samples > 1 ? 0 : this.fixedMs];
    return Math.max(fixed + (ms - fixed) * ratio, (ms * ratio) / 4);
  }

  /** Extra samples must fit into `spareMs`. The result is the same object for as long as the quality is kept. */
  choose(now: number, costs: Costs, spareMs: number): Quality {
    const load = (quality: Quality): number => {
      // Time that no smaller size would save is no reason to shrink.
      const limit = Math.max(this.#software ? SOFTWARE_LIMIT_MS : limitOf(quality), 1.35 * this.fixedMs);
      return this.estimate(costs, quality) / (quality.samples > 1 ? spareMs : limit);
    };
    const ladder = ladderOf(costs);
    const goesOn = now > this.#startedAt && this.#held?.rungs === ladder.length;
    const held = goesOn && this.#held && this.#held.quality.order < costs.glints.length ? this.#held : undefined;
    // Estimates hold only near what was timed, so a drag grows by at most twice its width at once.
    const most = held ? 4.5 * costOf(costs, held.quality) : Number.POSITIVE_INFINITY;
    const fits = (quality: Quality): boolean =>
      costOf(costs, quality) <= most && load(quality) <= (quality.samples > 1 ? MARGIN : this.#margin);
    const rung = ladder.findIndex((quality, index) => fits(quality) || index === ladder.length - 1);
    if (held) {
      const resizes = ladder[rung].shrink !== held.quality.shrink;
      const free = !resizes || now - this.#startedAt < SETTLING_MS || now - this.#resizedAt >= HOLD_MS;
      const wanted = rung < held.rung || (rung > held.rung && load(held.quality) > 1);
      if (!wanted || (!free && load(held.quality) < EMERGENCY)) return held.quality;
      if (resizes) this.#resizedAt = now;
      if (resizes && rung > held.rung) this.#margin = MARGIN;
      this.#before = resizes && this.#timing.cost > 1 ? this.#timing : undefined;
      [this.#readings, this.#judgedAt] = [[], undefined];
    }
    this.#held = { quality: ladder[rung], rung, rungs: ladder.length };
    return ladder[rung];
  }
}
