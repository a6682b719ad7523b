// The buffer of lists that shaders/world/culling.wgsl reads, and the two kinds of list in it.

import layout from '../../../shaders/world/culling.wgsl?layout';
import { clamp, distance, normalize, subtract } from '../../optics/vector.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { BINS, binsTouched, SLACK } from './bins.ts';

export const { LIST_WORDS } = layout.constants;
const { ID_BITS, END_BITS } = layout.constants;
const MOST = ID_BITS + 1;

const float = new Float32Array(1);
const floatBits = new Uint32Array(float.buffer);

/** A float that the body is no nearer than, with its id in the low bits. Entries sort as numbers. */
function entryOf(gap: number, id: number): number {
  float[0] = Math.max(gap, 0);
  return (floatBits[0] & ~ID_BITS) | id;
}

// Scratch, since the largest scene has 65,000 pairs of bodies.
const entries = new Uint32Array(MOST);
const cones = new Float64Array(4 * MOST);
const touched = new Uint8Array(BINS);
const counts = new Uint16Array(BINS);
const binned = new Uint32Array(BINS * MOST);

/** Writes lists to a stretch of the buffer. Where that is full, a longer list that is already there is shared. */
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
    [this.words, this.end, this.#limit, this.#bodies] = [words, start, limit, bodies];
    for (let id = 0; id < bodies.length; id++) entries[id] = entryOf(0, id);
    this.#empty = this.end + bodies.length;
    this.everything = this.#append(entries, 0, bodies.length);
  }

  /**
   * Fills the table at `table` with a list for each bin: the bodies that a ray from anywhere in `origin`, in
   * any such direction, may meet. It cannot meet the body `except`.
   */
  binned(table: number, origin: Ball, except = -1): void {
    let others = 0;
    for (let id = 0; id < this.#bodies.length; id++) {
      if (id === except) continue;
      const { center, radius } = this.#bodies[id];
      const [x, y, z] = [center[0] - origin.center[0], center[1] - origin.center[1], center[2] - origin.center[2]];
      const range = Math.sqrt(x * x + y * y + z * z);
      const reach = (origin.radius + radius) * (1 + SLACK);
      cones[4 * id] = x / range;
      cones[4 * id + 1] = y / range;
      cones[4 * id + 2] = z / range;
      cones[4 * id + 3] = reach / range;
      entries[others++] = entryOf(range * (1 - SLACK) - reach, id);
    }
    counts.fill(0);
    for (const entry of entries.subarray(0, others).sort()) {
      const at = 4 * (entry & ID_BITS);
      const found = binsTouched(cones[at], cones[at + 1], cones[at + 2], cones[at + 3], touched);
      for (let n = 0; n < found; n++) binned[touched[n] * MOST + counts[touched[n]]++] = entry;
    }
    let whole: number | undefined;
    for (let bin = 0; bin < BINS; bin++) {
      const isWhole = counts[bin] === others;
      this.words[table + bin] = (isWhole && whole) || this.#listOf(binned, bin * MOST, counts[bin]);
      if (isWhole) whole = this.words[table + bin];
    }
  }

  /** The list of the bodies that touch the hull of two balls, which holds every segment between them. */
  between(from: Ball, to: Ball, except = -1): number {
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
      const reach = (radius + Math.max(from.radius + flare * nearest, smallest)) * (1 + SLACK);
      if (aside2 + (along - nearest) * (along - nearest) <= reach * reach) entries[count++] = entryOf(0, id);
    }
    return this.#listOf(entries, 0, count);
  }

  #listOf(source: Uint32Array, first: number, count: number): number {
    if (count === 0) return this.#empty;
    return this.end + count < this.#limit ? this.#append(source, first, count) : this.everything;
  }

  #append(source: Uint32Array, first: number, count: number): number {
    const place = this.end;
    for (let n = 0; n < count; n++) this.words[place + n] = source[first + n] ^ END_BITS;
    this.words[place + count] = 0;
    this.end += count + 1;
    return place;
  }
}
