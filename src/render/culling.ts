// Lists of the spheres that a ray may meet, so that a shadow test does not try them all. Every list
// errs on the side of too many, so the picture is the same as without them.
//
// Word 0 points to the list of all spheres. Then, for each sphere and each bin of directions, a word
// points to the spheres that a ray from anywhere on that sphere, in any such direction, may meet.

import type { Vec3, Vector } from '../optics/vector.ts';
import { angleBetween, clamp, distance, length, normalize, subtract } from '../optics/vector.ts';
import { BIN_GRID, BINS } from './constants.ts';

export interface Ball {
  center: Vec3;
  radius: number;
}

/** The buffer's size in words. Where it would overflow, a longer list that is already there is shared. */
export const LIST_WORDS = 2 ** 19;
/** Kept for the lists between lights and spheres, which change more often than the rest. */
const PAIR_WORDS = 2 ** 16;
/** Covers the f32 rounding of the shader's directions and positions. */
const SLACK = 1e-3;

const scratch = new Float32Array(1);
const scratchBits = new Uint32Array(scratch.buffer);

/** A float that the sphere is no nearer than, with its id in the low byte. Entries sort as numbers. */
function entryOf(gap: number, id: number): number {
  scratch[0] = Math.max(gap, 0);
  return ((scratchBits[0] & 0xffffff00) | id) >>> 0;
}

const END = entryOf(1e30, 0);

/** Twin of direction_bin in shaders/intersection.wgsl. */
export function directionBin([x, y, z]: Vector): number {
  const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
  const cell = (coordinate: number): number => Math.floor(((coordinate / size) * 0.49999 + 0.5) * BIN_GRID);
  return ((y < 0 ? BIN_GRID : 0) + cell(x - z)) * BIN_GRID + cell(x + z);
}

/** The cone around each bin. Its edges are arcs between its corners, so the corners are farthest. */
const BIN_CONES = Array.from({ length: BINS }, (_, bin) => {
  const at = (across: number, down: number): Vector => {
    const u = (2 * ((bin % BIN_GRID) + across)) / BIN_GRID - 1;
    const v = (2 * ((Math.floor(bin / BIN_GRID) % BIN_GRID) + down)) / BIN_GRID - 1;
    const y = 1 - Math.max(Math.abs(u), Math.abs(v));
    return normalize([(u + v) / 2, bin < BINS / 2 ? y : -y, (u - v) / 2]);
  };
  const [x, y, z] = at(0.5, 0.5);
  const angle = Math.max(...[at(0, 0), at(0, 1), at(1, 0), at(1, 1)].map((corner) => angleBetween([x, y, z], corner)));
  return { x, y, z, cos: Math.cos(angle + SLACK), sin: Math.sin(angle + SLACK) };
});

/** Appends a list and returns its place. The shader reads one entry ahead, so an empty list has two ends. */
function append(words: number[], entries: number[]): number {
  const place = words.length;
  words.push(...entries, END);
  if (entries.length === 0) words.push(END);
  return place;
}

/** The part of the buffer that depends on the spheres alone. */
export function directionLists(spheres: Ball[]): Uint32Array<ArrayBuffer> {
  const words: number[] = Array(1 + spheres.length * BINS).fill(0);
  words[0] = append(
    words,
    spheres.map((_, id) => entryOf(0, id)),
  );
  const empty = append(words, []);
  const neighbourhoods = spheres.map((origin) => {
    const others = spheres.flatMap((other, id) => {
      if (other === origin) return [];
      const offset = subtract(other.center, origin.center);
      const [x, y, z] = normalize(offset);
      const reach = (origin.radius + other.radius) * (1 + SLACK);
      const sin = reach / length(offset);
      return [{ x, y, z, sin, cos: Math.sqrt(1 - sin * sin), entry: entryOf(length(offset) - reach, id) }];
    });
    others.sort((a, b) => a.entry - b.entry);
    return {
      others,
      all: append(
        words,
        others.map(({ entry }) => entry),
      ),
    };
  });
  neighbourhoods.forEach(({ others, all }, id) => {
    BIN_CONES.forEach((bin, index) => {
      const entries: number[] = [];
      for (const { x, y, z, sin, cos, entry } of others) {
        if (sin >= 1 || x * bin.x + y * bin.y + z * bin.z > cos * bin.cos - sin * bin.sin) entries.push(entry);
      }
      const fits = words.length + entries.length < LIST_WORDS - PAIR_WORDS && entries.length < others.length;
      words[1 + id * BINS + index] = entries.length === 0 ? empty : fits ? append(words, entries) : all;
    });
  });
  return Uint32Array.from(words);
}

/** A test of whether a sphere touches the hull of two balls, which holds every segment between them. */
function hullTest(from: Ball, to: Ball): (sphere: Ball) => boolean {
  const span = distance(from.center, to.center);
  const [axisX, axisY, axisZ] = normalize(subtract(to.center, from.center));
  // The hull is the union of balls along the axis, whose radius grows at this rate.
  const flare = clamp((to.radius - from.radius) / span || 0, -1, 1);
  const lean = flare / Math.sqrt(1 - flare * flare + 1e-30);
  const smallest = Math.abs(flare) === 1 ? Math.max(from.radius, to.radius) : 0;
  // In scalars: the largest scene runs this a million times.
  return ({ center, radius }) => {
    const x = center[0] - from.center[0];
    const y = center[1] - from.center[1];
    const z = center[2] - from.center[2];
    const along = x * axisX + y * axisY + z * axisZ;
    const aside2 = Math.abs(x * x + y * y + z * z - along * along);
    const nearest = clamp(along + Math.sqrt(aside2) * lean, 0, span);
    const reach = (radius + Math.max(from.radius + flare * nearest, smallest)) * (1 + SLACK);
    return aside2 + (along - nearest) * (along - nearest) <= reach * reach;
  };
}

/** The spheres that may stand between each light and mirror, for the buffer from word `start` on. */
export function betweenLists(
  spheres: Ball[],
  pairs: { sphere: number; source: Ball }[],
  start: number,
  everything: number,
): { words: Uint32Array<ArrayBuffer>; places: number[] } {
  const words: number[] = [];
  const empty = append(words, []);
  const places = pairs.map(({ sphere, source }) => {
    const touches = hullTest(spheres[sphere], source);
    const entries: number[] = [];
    for (let id = 0; id < spheres.length; id++) if (id !== sphere && touches(spheres[id])) entries.push(entryOf(0, id));
    if (start + words.length + entries.length >= LIST_WORDS) return everything;
    return start + (entries.length === 0 ? empty : append(words, entries));
  });
  return { words: Uint32Array.from(words), places };
}
