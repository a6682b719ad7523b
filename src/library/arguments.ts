// Checks of the library's arguments. Each error names the argument at fault, and where it can, the cure.

import { length, normalize, type Vec3, type Vector } from '../optics/vector.ts';
import type { AnyVec3, End } from './types.ts';

/** A checked end: a position, or the unit direction of one that is infinitely far. */
export interface Place {
  vector: Vector;
  distant: boolean;
  /** How far the rounding of its coordinates may have moved it. */
  rounding: number;
}

/** A few units in the last place, in the precision that the vector was stored in. */
export function roundingOf(given: AnyVec3, vector: Vec3): number {
  return 4 * (given instanceof Float32Array ? 2 ** -23 : Number.EPSILON) * length(vector);
}

function refuseStrings(values: unknown[], name: string): void {
  const text = values.find((value) => typeof value === 'string');
  if (text !== undefined)
    throw new RangeError(`${name} has the string "${text}" for a number. Convert it with Number().`);
}

export function checkNumber(value: number, name: string): number {
  if (Number.isFinite(value)) return value;
  refuseStrings([value], name);
  throw new RangeError(`${name} must be a finite number, but is ${value}`);
}

export function checkVector(value: AnyVec3, name: string): Vector {
  const list = value as Vec3;
  const named = value as Exclude<AnyVec3, Vec3>;
  const vector: Vector = list?.length === 3 ? [list[0], list[1], list[2]] : [named?.x, named?.y, named?.z];
  if (Number.isFinite(vector[0]) && Number.isFinite(vector[1]) && Number.isFinite(vector[2])) return vector;
  if (vector.includes(undefined as never) || typeof value === 'string') {
    throw new RangeError(`${name} must hold three numbers, as [x, y, z] or { x, y, z }`);
  }
  refuseStrings(vector, name);
  throw new RangeError(`${name} must be finite, but is [${vector.join(', ')}]`);
}

export function checkDirection(value: AnyVec3, name: string): Vector {
  const vector = checkVector(value, name);
  if (length(vector) === 0) throw new RangeError(`${name} must not be zero`);
  return normalize(vector);
}

export function checkRadius(radius: number, name: string): number {
  if (Number.isFinite(radius) && radius > 0) return radius;
  refuseStrings([radius], name);
  throw new RangeError(`${name} must be finite and greater than 0, but is ${radius}`);
}

export function checkEnd(end: End<AnyVec3>, name: string): Place {
  if (typeof end === 'object' && end !== null && 'direction' in end) {
    return { vector: checkDirection(end.direction, `${name}.direction`), distant: true, rounding: 0 };
  }
  const vector = checkVector(end, name);
  return { vector, distant: false, rounding: roundingOf(end, vector) };
}

/** A sentence to append to an "is inside" error, if the end seems to be in kilometres and the planet in metres. */
export function unitHint(distance: number, radius: number): string {
  const fits = radius > 1e5 && distance < 0.5 * radius && 1000 * distance > 0.99 * radius;
  return fits ? '. Is it in kilometres? The body is in metres, so multiply by 1000.' : '';
}
