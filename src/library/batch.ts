import { ON_SURFACE } from '../optics/solver.ts';
import { checkRadius, checkVector, roundingOf } from './arguments.ts';
import { BLOCK_ROWS, type Body, loadBlock, solveBlock, storeBlock } from './block.ts';
import { checkRows, checkUnits, outputFor } from './rows.ts';
import type { AnyVec3, Sphere } from './types.ts';

const body: Body = new Float64Array(5);

/**
 * The specular points of many pairs of ends, packed as x, y, z. An input of length 3 serves every
 * row. A hidden or invalid row is three NaNs. Given `out`, it allocates nothing for the rows.
 * @throws RangeError for a bad sphere, for lengths that do not match, or for kilometres throughout.
 */
export function specularPoints(
  sources: Float64Array,
  observers: Float64Array,
  sphere: Sphere<AnyVec3>,
  out?: Float64Array,
): Float64Array {
  const center = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const { from, to, rows } = checkRows(sources, observers);
  const points = outputFor(3 * rows, out);
  checkUnits(from, to, center, radius);

  body.set(center);
  body[3] = radius;
  body[4] = ON_SURFACE - (2 * roundingOf(sphere.center, center)) / radius;
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const count = Math.min(BLOCK_ROWS, rows - first);
    loadBlock(from, to, body, first, count);
    solveBlock(count);
    storeBlock(points, body, first, count);
  }
  return points;
}
