// Checks of the library's arguments. Each error names the argument at fault.

import { length, normalize, type Vec3, type Vector } from '../optics/vector.ts';
import type { End } from './types.ts';

/** A checked end: a position, or the unit direction of one that is infinitely far. */
export interface Place {
  vector: Vector;
  distant: boolean;
  /** How far the rounding of its coordinates may have moved it. */
  rounding: number;
}

/** A few units in the last place, in the precision that the vector was stored in. */
export function roundingOf(vector: Vec3): number {
  return 4 * (vector instanceof Float32Array ? 2 ** -23 : Number.EPSILON) * length(vector);
}

export function checkVector(value: Vec3, name: string): Vector {
  if (value?.length !== 3) throw new RangeError(`${name} must hold three numbers`);
  const vector: Vector = [value[0], value[1], value[2]];
  if (!vector.every(Number.isFinite)) throw new RangeError(`${name} must be finite, but is [${vector.join(', ')}]`);
  return vector;
}

export function checkDirection(value: Vec3, name: string): Vector {
  const vector = checkVector(value, name);
  if (length(vector) === 0) throw new RangeError(`${name} must not be zero`);
  return normalize(vector);
}

export function checkRadius(radius: number, name: string): number {
  if (Number.isFinite(radius) && radius > 0) return radius;
  throw new RangeError(`${name} must be finite and greater than 0, but is ${radius}`);
}

export function checkEnd(end: End, name: string): Place {
  if (typeof end === 'object' && end !== null && 'direction' in end) {
    return { vector: checkDirection(end.direction, `${name}.direction`), distant: true, rounding: 0 };
  }
  return { vector: checkVector(end, name), distant: false, rounding: roundingOf(end) };
}
