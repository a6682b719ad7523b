// When the GPU was lost. The times outlive a reload, since the stored scene would otherwise reset the GPU again, and
// Chromium blocks WebGPU for a site after its second reset in two minutes.

const KEY = 'alhazen.losses';
/** For this long after a loss, work goes in pieces of this share of their usual size. */
const CAUTION = { ms: 24 * 3600_000, pieceScale: 1 / 16 };
/** Losses that are further apart are taken to have other causes, such as a laptop's sleep. */
const REPEAT_MS = 5 * 60_000;

function storedTimes(): number[] {
  try {
    return JSON.parse(localStorage.getItem(KEY) ?? '[]').filter(Number.isFinite);
  } catch {
    return [];
  }
}

export class Losses {
  /** The times of the last two losses, by `Date.now`. */
  #times = storedTimes();

  get pieceScale(): number {
    return this.#countWithin(CAUTION.ms) > 0 ? CAUTION.pieceScale : 1;
  }

  /** Smaller pieces did not help, so drawing the same again would only repeat the loss. */
  get repeated(): boolean {
    return this.#countWithin(REPEAT_MS) > 1;
  }

  add(): void {
    this.#keep([...this.#times.slice(-1), Date.now()]);
  }

  /** Allows one more try, in small pieces. */
  forgive(): void {
    this.#keep([Date.now()]);
  }

  #countWithin(ms: number): number {
    // The system's clock may have been set back.
    return this.#times.filter((time) => Math.abs(Date.now() - time) < ms).length;
  }

  #keep(times: number[]): void {
    this.#times = times;
    try {
      localStorage.setItem(KEY, JSON.stringify(times));
    } catch {
      // With storage switched off, no scene outlives a reload either.
    }
  }
}
