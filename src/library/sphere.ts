import { divergence } from '../optics/radiometry.ts';
import { ON_SURFACE, root, TINY, visible } from '../optics/solver.ts';
import { norm, type Vector } from '../optics/vector.ts';
import { checkEnd, checkRadius, checkVector, type Place, roundingOf, unitHint } from './arguments.ts';
import type { AnyVec3, End, Reflection, Sphere } from './types.ts';

/** The clearance of an end at `distance` from the centre. Throws if more than rounding puts it inside. */
export function clearanceOf(
  distance: number,
  radius: number,
  rounding: number,
  name: string,
  body: string,
  unit = 1,
): number {
  const clearance = (distance - radius) / distance;
  if (clearance >= ON_SURFACE - rounding / radius) return Math.max(clearance, 0);
  throw new RangeError(`${name} is inside the ${body}${unitHint(distance * unit, radius * unit)}`);
}

const offsetOf = ({ vector, distant }: Place, center: Vector, axis: number): number =>
  distant ? vector[axis] : vector[axis] - center[axis];

/**
 * Where light from `source` reflects off a sphere to `observer`, or null if the sphere hides it.
 * @throws RangeError for an end inside the sphere, a non-finite number, a zero direction or a radius ≤ 0.
 */
export function specularPoint(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  sphere: Sphere<AnyVec3>,
): Reflection | null {
  const from = checkEnd(source, 'source');
  const to = checkEnd(observer, 'observer');
  const center = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const rounding = roundingOf(sphere.center, center);

  // This is `solve` of optics/solver.ts in scalars: its small arrays would take longer than the root.
  const sx = offsetOf(from, center, 0);
  const sy = offsetOf(from, center, 1);
  const sz = offsetOf(from, center, 2);
  const ox = offsetOf(to, center, 0);
  const oy = offsetOf(to, center, 1);
  const oz = offsetOf(to, center, 2);
  const sourceDistance = norm(sx, sy, sz);
  const observerDistance = norm(ox, oy, oz);
  const hc = from.distant ? 1 : clearanceOf(sourceDistance, radius, from.rounding + rounding, 'source', 'sphere');
  const hb = to.distant ? 1 : clearanceOf(observerDistance, radius, to.rounding + rounding, 'observer', 'sphere');
  const alongX = sx / sourceDistance + ox / observerDistance;
  const alongY = sy / sourceDistance + oy / observerDistance;
  const alongZ = sz / sourceDistance + oz / observerDistance;
  const acrossX = sx / sourceDistance - ox / observerDistance;
  const acrossY = sy / sourceDistance - oy / observerDistance;
  const acrossZ = sz / sourceDistance - oz / observerDistance;
  const sin2 = 0.25 * (acrossX * acrossX + acrossY * acrossY + acrossZ * acrossZ);
  const cos2 = 0.25 * (alongX * alongX + alongY * alongY + alongZ * alongZ);
  if (!visible(sin2, cos2, hc, hb)) return null;
  const cosGamma = Math.sqrt(cos2) + TINY;
  const d = 0.5 * (hb - hc);
  const V = root(sin2, cos2, cosGamma, d, 0.5 * (hb + hc));
  const along = (0.5 / cosGamma) * (V * V - d * d * sin2);
  const x = alongX * along + acrossX * d * V;
  const y = alongY * along + acrossY * d * V;
  const z = alongZ * along + acrossZ * d * V;
  const size = norm(x, y, z);
  const nx = x / size;
  const ny = y / size;
  const nz = z / size;

  const s = from.distant ? Number.POSITIVE_INFINITY : norm(sx - radius * nx, sy - radius * ny, sz - radius * nz);
  const r = to.distant ? Number.POSITIVE_INFINITY : norm(ox - radius * nx, oy - radius * ny, oz - radius * nz);
  // Read off the longer leg, whose direction the rounding of the point disturbs less.
  const ex = s > r ? sx : ox;
  const ey = s > r ? sy : oy;
  const ez = s > r ? sz : oz;
  const rise = ex * nx + ey * ny + ez * nz - ((s > r ? from : to).distant ? 0 : radius);
  const reach = norm(ey * nz - ez * ny, ez * nx - ex * nz, ex * ny - ey * nx);
  const touching = Math.max(s, r) <= from.rounding + to.rounding + rounding;
  const cosine = touching ? 1 : Math.max(rise, 0) / norm(rise, reach, 0);
  return {
    point: [center[0] + radius * nx, center[1] + radius * ny, center[2] + radius * nz],
    normal: [nx, ny, nz],
    incidence: touching ? 0 : Math.atan(reach / Math.max(rise, 0)),
    pathLength: s + r,
    divergence: divergence(1 / (radius / s + radius / r), cosine),
  };
}
