import { ON_SURFACE } from '../optics/solver.ts';
import { checkRadius, checkVector, roundingOf } from './arguments.ts';
import { BLOCK_ROWS, type Body, loadBlock, solveBlock, storeBlock } from './block.ts';
import type { Sphere } from './types.ts';

const body: Body = new Float64Array(5);

function rowsOf(values: Float64Array, name: string): number {
  if (values?.length % 3 === 0) return values.length / 3;
  throw new RangeError(`${name} must hold packed x, y, z: its length ${values?.length} is no multiple of 3`);
}

/**
 * The specular points of many pairs of ends, packed as x, y, z. An input of length 3 serves every
 * row. A hidden or invalid row is three NaNs. Given `out`, it allocates nothing for the rows.
 * @throws RangeError for a bad sphere, or for lengths that do not match.
 */
export function specularPoints(
  sources: Float64Array,
  observers: Float64Array,
  sphere: Sphere,
  out?: Float64Array,
): Float64Array {
  const center = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const sourceRows = rowsOf(sources, 'sources');
  const observerRows = rowsOf(observers, 'observers');
  const rows = sourceRows === 1 ? observerRows : sourceRows;
  if (observerRows !== 1 && observerRows !== rows) {
    throw new RangeError(`sources has ${sourceRows} rows, but observers has ${observerRows}`);
  }
  const points = out ?? new Float64Array(3 * rows);
  if (points.length !== 3 * rows) throw new RangeError(`out must have length ${3 * rows}, but has ${points.length}`);

  body.set(center);
  body[3] = radius;
  body[4] = ON_SURFACE - (2 * roundingOf(sphere.center)) / radius;
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rows - first);
    loadBlock(sources, sourceRows === 1 ? 0 : 3, observers, observerRows === 1 ? 0 : 3, body, first, count);
    solveBlock(count);
    storeBlock(points, body, first, count);
  }
  return points;
}
