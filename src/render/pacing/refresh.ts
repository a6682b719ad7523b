import { clamp } from '../../optics/vector.ts';

const REMEMBERED = 60;

/** Finds the display's period from the times of its frames, of which some are late and some are skipped. */
export class Refresh {
  #intervals: number[] = [];
  #last = Number.NEGATIVE_INFINITY;

  note(frameTime: number): void {
    if (frameTime > this.#last) this.#intervals = [...this.#intervals.slice(1 - REMEMBERED), frameTime - this.#last];
    this.#last = frameTime;
  }

  /** Never longer than at 60 Hz, or slow pictures would pass for a slow display, and stay slow. */
  get period(): number {
    const sorted = this.#intervals.toSorted((a, b) => a - b);
    return clamp(sorted[Math.ceil(sorted.length / 5)] ?? Number.POSITIVE_INFINITY, 1000 / 240, 1000 / 60);
  }
}
