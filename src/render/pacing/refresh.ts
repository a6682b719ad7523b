import { clamp } from '../../optics/vector.ts';

const REMEMBERED_FRAMES = 60;
const FASTEST_PERIOD = 1000 / 240;
/** If it could be longer, slow pictures would pass for a slow display, and stay slow. */
const SLOWEST_PERIOD = 1000 / 60;

/** Finds the display's period from the times of its frames. */
export class Refresh {
  period = SLOWEST_PERIOD;
  #intervals: number[] = [];
  #last = Number.NEGATIVE_INFINITY;

  note(frameTime: number): void {
    this.#intervals = [...this.#intervals.slice(1 - REMEMBERED_FRAMES), frameTime - this.#last];
    this.#last = frameTime;
    // Many frames may be skipped, and a few come early, so take the lower quartile.
    const sorted = new Float64Array(this.#intervals).sort();
    this.period = clamp(sorted[sorted.length >> 2], FASTEST_PERIOD, SLOWEST_PERIOD);
  }
}
