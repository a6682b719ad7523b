// The buffer of lists that shaders/scene/culling.wesl reads, and the two kinds of list in it.

import layout from '../../../shaders/scene/culling.wesl?layout';
import { clamp, distance, normalize, subtract } from '../../optics/vector.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { type Bins, FINE_BINS, SLACK } from './bins.ts';

export const { LIST_WORDS } = layout.constants;
const { ID_BITS, END_BITS } = layout.constants;
const MAX_IDS = ID_BITS + 1;

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** A lower bound on the range to a body, as a float with the body's id in its low bits. Entries sort as numbers. */
function entryOf(minRange: number, id: number): number {
  float[0] = Math.max(minRange, 0);
  return (floatBits[0] & ~ID_BITS) | id;
}

// These arrays are reused by every call, since the largest scene has 65,000 pairs of bodies.
const entries = new Uint32Array(MAX_IDS);
const cones = new Float64Array(4 * MAX_IDS);
const starts = new Uint32Array(MAX_IDS + 1);
const counts = new Uint32Array(FINE_BINS.count);
const touched = new Uint16Array(FINE_BINS.count * MAX_IDS);

/** The shaders' `CountedList`. */
export type List = { start: number; count: number };

/** Writes lists to a part of the buffer. Where that is full, a longer list that is already there is shared. */
export class ListWriter {
  readonly words: Uint32Array<ArrayBuffer>;
  /** The next free word. */
  end: number;
  /** The list of all bodies. */
  readonly everything: number;
  #limit: number;
  #bodies: Ball[];
  #empty: number;

  constructor(words: Uint32Array<ArrayBuffer>, start: number, limit: number, bodies: Ball[]) {
    [this.words, this.#limit, this.#bodies] = [words, limit, bodies];
    [this.everything, this.#empty, this.end] = [start, start + bodies.length, start + bodies.length + 1];
    for (let id = 0; id < bodies.length; id++) words[start + id] = entryOf(0, id) ^ END_BITS;
    words[this.#empty] = 0;
  }

  /**
   * Fills the table at `table` with a list for each bin: the bodies that a ray from anywhere in `origin`, in
   * any such direction, may meet. It cannot meet the body `except`.
   */
  binned(table: number, bins: Bins, origin: Ball, except = -1): void {
    const bodies = this.#bodies;
    let others = 0;
    for (let id = 0; id < bodies.length; id++) {
      if (id === except) continue;
      const { center, radius } = bodies[id];
      const [x, y, z] = [center[0] - origin.center[0], center[1] - origin.center[1], center[2] - origin.center[2]];
      const range = Math.sqrt(x * x + y * y + z * z);
      const radii = (origin.radius + radius) * (1 + SLACK);
      cones[4 * id] = x / range;
      cones[4 * id + 1] = y / range;
      cones[4 * id + 2] = z / range;
      cones[4 * id + 3] = radii / range;
      entries[others++] = entryOf(range * (1 - SLACK) - radii, id);
    }
    entries.subarray(0, others).sort();
    counts.fill(0, 0, bins.count);
    for (let rank = 0; rank < others; rank++) {
      const at = 4 * (entries[rank] & ID_BITS);
      starts[rank + 1] = bins.touched(cones[at], cones[at + 1], cones[at + 2], cones[at + 3], touched, starts[rank]);
      for (let n = starts[rank]; n < starts[rank + 1]; n++) counts[touched[n]]++;
    }
    // Each count becomes the place of its list's next entry, or 0 where the bin shares a list.
    let whole: number | undefined;
    for (let bin = 0; bin < bins.count; bin++) {
      const [count, end] = [counts[bin], this.end];
      this.words[table + bin] = (count === others && whole) || this.#roomFor(count);
      if (count === others) whole = this.words[table + bin];
      counts[bin] = this.end > end ? end : 0;
    }
    for (let rank = 0; rank < others; rank++) {
      for (let n = starts[rank]; n < starts[rank + 1]; n++) {
        if (counts[touched[n]] > 0) this.words[counts[touched[n]]++] = entries[rank] ^ END_BITS;
      }
    }
  }

  /** The list of the bodies that touch the hull of two balls, which holds every segment between them. */
  between(from: Ball, to: Ball, except = -1): List {
    const span = distance(from.center, to.center);
    const [axisX, axisY, axisZ] = normalize(subtract(to.center, from.center));
    // The hull is the union of balls along the axis, whose radius grows at this rate.
    const flare = clamp((to.radius - from.radius) / span || 0, -1, 1);
    const lean = flare / Math.sqrt(1 - flare * flare + 1e-30);
    const smallest = Math.abs(flare) === 1 ? Math.max(from.radius, to.radius) : 0;
    const widest = Math.max(from.radius, to.radius);
    const [fromX, fromY, fromZ] = from.center;
    let count = 0;
    for (let id = 0; id < this.#bodies.length; id++) {
      const { center, radius } = this.#bodies[id];
      const [x, y, z] = [center[0] - fromX, center[1] - fromY, center[2] - fromZ];
      const along = x * axisX + y * axisY + z * axisZ;
      const aside2 = Math.abs(x * x + y * y + z * z - along * along);
      if (aside2 > 1.01 * (radius + widest) * (radius + widest) || id === except) continue;
      const nearest = clamp(along + Math.sqrt(aside2) * lean, 0, span);
      const radii = (radius + Math.max(from.radius + flare * nearest, smallest)) * (1 + SLACK);
      if (aside2 + (along - nearest) * (along - nearest) <= radii * radii) entries[count++] = entryOf(0, id);
    }
    const start = this.#roomFor(count);
    if (start === this.everything && count > 0) return { start, count: this.#bodies.length };
    for (let n = 0; n < count; n++) this.words[start + n] = entries[n] ^ END_BITS;
    return { start, count };
  }

  /** Allocates a list of this length, and marks its end. If there is no room, the list of all bodies serves. */
  #roomFor(count: number): number {
    if (count === 0) return this.#empty;
    if (this.end + count >= this.#limit) return this.everything;
    this.words[this.end + count] = 0;
    this.end += count + 1;
    return this.end - count - 1;
  }
}
