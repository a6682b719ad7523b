// Checks of a batch's arguments.

import { distance, type Vec3 } from '../optics/vector.ts';
import { checkVector, unitHint } from './arguments.ts';
import type { AnyVec3 } from './types.ts';

function checkPacked(values: Float64Array, name: string): Float64Array {
  const fail = (cause: string): never => {
    throw new RangeError(`${name} must hold packed x, y, z: ${cause}`);
  };
  if (typeof values !== 'object' || values === null)
    return fail(`it is ${typeof values === 'string' ? 'a string' : values}`);
  if ('x' in values) return Float64Array.from(checkVector(values as AnyVec3, name));
  if ('direction' in values)
    fail('a batch takes no { direction }. Pass a point far along it, such as the direction times 1e20');
  const first: unknown = values[0];
  if (typeof first === 'object' && first !== null) {
    const flatten = 'x' in first ? 'flatMap(({ x, y, z }) => [x, y, z])' : 'flatMap((row) => [...row])';
    fail(`it is a list of vectors. Pass Float64Array.from(${name}.${flatten})`);
  }
  if (values.length % 3 !== 0) fail(`its length ${values.length} is no multiple of 3`);
  return typeof first === 'string' ? Float64Array.from(values) : values;
}

/** An input of one row serves every row. */
export function checkRows(
  sources: Float64Array,
  observers: Float64Array,
): { from: Float64Array; to: Float64Array; rows: number } {
  const [from, to] = [checkPacked(sources, 'sources'), checkPacked(observers, 'observers')];
  const rows = (from.length === 3 ? to.length : from.length) / 3;
  if (to.length !== 3 && to.length !== 3 * rows) {
    throw new RangeError(`sources has ${from.length / 3} rows, but observers has ${to.length / 3}`);
  }
  return { from, to, rows };
}

export function outputFor(size: number, out: Float64Array = new Float64Array(size)): Float64Array {
  if (out.length !== size) throw new RangeError(`out must have length ${size}, but has ${out.length}`);
  return out;
}

/** Throws if every finite row of an input looks like kilometres. A few such rows are left to come out as NaN. */
export function checkUnits(from: Float64Array, to: Float64Array, center: Vec3, radius: number): void {
  for (const [values, name] of [
    [from, 'sources'],
    [to, 'observers'],
  ] as const) {
    let hint = '';
    for (let at = 0; at < values.length; at += 3) {
      const range = distance([values[at], values[at + 1], values[at + 2]], center);
      if (!Number.isFinite(range)) continue;
      hint = unitHint(range, radius);
      if (!hint) break;
    }
    if (hint) throw new RangeError(`all of ${name} lie deep inside the body${hint}`);
  }
}
