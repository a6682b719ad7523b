import { ON_SURFACE, root, TINY, visible } from '../optics/solver.ts';
import { checkRadius, checkVector, roundingOf } from './arguments.ts';
import type { Sphere } from './types.ts';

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
  const [cx, cy, cz] = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const sourceRows = rowsOf(sources, 'sources');
  const observerRows = rowsOf(observers, 'observers');
  const rows = sourceRows === 1 ? observerRows : sourceRows;
  if (observerRows !== 1 && observerRows !== rows) {
    throw new RangeError(`sources has ${sourceRows} rows, but observers has ${observerRows}`);
  }
  const points = out ?? new Float64Array(3 * rows);
  if (points.length !== 3 * rows) throw new RangeError(`out must have length ${3 * rows}, but has ${points.length}`);
  const lowest = ON_SURFACE - (2 * roundingOf(sphere.center)) / radius;
  const sourceStride = sourceRows === 1 ? 0 : 3;
  const observerStride = observerRows === 1 ? 0 : 3;
  for (let row = 0; row < rows; row++) {
    const i = row * sourceStride,
      j = row * observerStride;
    const sx = sources[i] - cx,
      sy = sources[i + 1] - cy,
      sz = sources[i + 2] - cz;
    const ox = observers[j] - cx,
      oy = observers[j + 1] - cy,
      oz = observers[j + 2] - cz;
    const is = 1 / Math.sqrt(sx * sx + sy * sy + sz * sz),
      io = 1 / Math.sqrt(ox * ox + oy * oy + oz * oz);
    let hc = 1 - radius * is,
      hb = 1 - radius * io;
    const ok = hc > lowest && hb > lowest;
    if (hc < 0) hc = 0;
    if (hb < 0) hb = 0;
    const ax = sx * is + ox * io,
      ay = sy * is + oy * io,
      az = sz * is + oz * io;
    const bx = sx * is - ox * io,
      by = sy * is - oy * io,
      bz = sz * is - oz * io;
    const sin2 = 0.25 * (bx * bx + by * by + bz * bz),
      cos2 = 0.25 * (ax * ax + ay * ay + az * az);
    const cos = Math.sqrt(cos2),
      d = 0.5 * (hb - hc);
    const k = d / root(Math.sqrt(sin2), cos, d, 0.5 * (hb + hc));
    const t2 = k * k * sin2;
    const f = ok && visible(sin2, cos2, hc, hb) ? radius / (cos * (1 + t2) + TINY) : Number.NaN;
    const fa = 0.5 * (1 - t2) * f,
      fb = k * cos * f;
    points[3 * row] = cx + ax * fa + bx * fb;
    points[3 * row + 1] = cy + ay * fa + by * fb;
    points[3 * row + 2] = cz + az * fa + bz * fb;
  }
  return points;
}
