import { divergence } from '../optics/radiometry.ts';
import { ON_SURFACE, root, TINY, visible } from '../optics/solver.ts';
import { norm } from '../optics/vector.ts';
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

/** The source, the observer and the centre, each as x, y, z, and w = 1 unless it is distant. */
const given = new Float64Array(12);
const SOURCE = 0;
const OBSERVER = 4;
const CENTER = 8;

/** Stores a plain array of three finite numbers. Anything else takes the slower way, through the checks. */
function storePlain(value: unknown, at: number): boolean {
  if (!(Array.isArray(value) && value.length === 3)) return false;
  const { 0: x, 1: y, 2: z } = value;
  if (!(Number.isFinite(x) && Number.isFinite(y) && Number.isFinite(z))) return false;
  given[at] = x;
  given[at + 1] = y;
  given[at + 2] = z;
  given[at + 3] = 1;
  return true;
}

function store({ vector, distant }: Pick<Place, 'vector' | 'distant'>, at: number): void {
  given.set([...vector, distant ? 0 : 1], at);
}

/** How far rounding may have moved these ends against the centre. */
const roundingBetween = ({ center }: Sphere<AnyVec3>, ...ends: End<AnyVec3>[]): number =>
  ends.reduce((sum: number, end) => sum + checkEnd(end, '').rounding, roundingOf(center, checkVector(center, '')));

/**
 * Where light from `source` reflects off a sphere to `observer`, or null if the sphere hides it.
 * @throws RangeError for an end inside the sphere, a non-finite number, a zero direction or a radius ≤ 0.
 */
export function specularPoint(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  sphere: Sphere<AnyVec3>,
): Reflection | null {
  if (!storePlain(source, SOURCE)) store(checkEnd(source, 'source'), SOURCE);
  if (!storePlain(observer, OBSERVER)) store(checkEnd(observer, 'observer'), OBSERVER);
  if (!storePlain(sphere?.center, CENTER))
    store({ vector: checkVector(sphere?.center, 'sphere.center'), distant: false }, CENTER);
  const radius = checkRadius(sphere.radius, 'sphere.radius');

  // This is `solve` of optics/solver.ts in scalars: its small arrays would take longer than the root.
  const cx = given[CENTER];
  const cy = given[CENTER + 1];
  const cz = given[CENTER + 2];
  const sw = given[SOURCE + 3];
  const sx = given[SOURCE] - sw * cx;
  const sy = given[SOURCE + 1] - sw * cy;
  const sz = given[SOURCE + 2] - sw * cz;
  const ow = given[OBSERVER + 3];
  const ox = given[OBSERVER] - ow * cx;
  const oy = given[OBSERVER + 1] - ow * cy;
  const oz = given[OBSERVER + 2] - ow * cz;
  const sourceDistance = norm(sx, sy, sz);
  const observerDistance = norm(ox, oy, oz);
  let hc = (sourceDistance - sw * radius) / sourceDistance;
  let hb = (observerDistance - ow * radius) / observerDistance;
  if (!(hc >= 0)) hc = clearanceOf(sourceDistance, radius, roundingBetween(sphere, source), 'source', 'sphere');
  if (!(hb >= 0)) hb = clearanceOf(observerDistance, radius, roundingBetween(sphere, observer), 'observer', 'sphere');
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

  const s = sw === 0 ? Number.POSITIVE_INFINITY : norm(sx - radius * nx, sy - radius * ny, sz - radius * nz);
  const r = ow === 0 ? Number.POSITIVE_INFINITY : norm(ox - radius * nx, oy - radius * ny, oz - radius * nz);
  // Read off the longer leg, whose direction the rounding of the point disturbs less.
  const ex = s > r ? sx : ox;
  const ey = s > r ? sy : oy;
  const ez = s > r ? sz : oz;
  const rise = ex * nx + ey * ny + ez * nz - (s > r ? sw : ow) * radius;
  const reach = norm(ey * nz - ez * ny, ez * nx - ex * nz, ex * ny - ey * nx);
  const touching =
    Math.max(s, r) <= 1e-5 * (radius + Math.abs(cx) + Math.abs(cy) + Math.abs(cz)) &&
    Math.max(s, r) <= roundingBetween(sphere, source, observer);
  const cosine = touching ? 1 : Math.max(rise, 0) / norm(rise, reach, 0);
  return {
    point: [cx + radius * nx, cy + radius * ny, cz + radius * nz],
    normal: [nx, ny, nz],
    incidence: touching ? 0 : Math.atan(reach / Math.max(rise, 0)),
    pathLength: s + r,
    divergence: divergence(1 / (radius / s + radius / r), cosine),
  };
}
