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

// A call goes through small stages, which pass their numbers in `slots`. The engine then inlines all that each
// stage calls, and boxes no number. Small arrays would take longer than the root.
const slots = new Float64Array(20);
/** Each end is x, y, z, then 1 unless it is distant, then its distance and its clearance. */
const SOURCE = 0;
const OBSERVER = 6;
const FINITE = 3;
const DISTANCE = 4;
const CLEARANCE = 5;
const CENTER = 12;
const RADIUS = 16;
const NORMAL = 17;

/** Stores a plain array of three finite numbers. Anything else takes the slower way, through the checks. */
function storePlain(value: unknown, at: number): boolean {
  if (!(Array.isArray(value) && value.length === 3)) return false;
  const x = value[0];
  const y = value[1];
  const z = value[2];
  if (typeof x !== 'number' || typeof y !== 'number' || typeof z !== 'number' || !Number.isFinite(x + y + z))
    return false;
  slots[at] = x;
  slots[at + 1] = y;
  slots[at + 2] = z;
  slots[at + FINITE] = 1;
  return true;
}

function store({ vector, distant }: Pick<Place, 'vector' | 'distant'>, at: number): void {
  slots.set([...vector, distant ? 0 : 1], at);
}

/** Measures an end from the centre, and returns whether it is outside. */
function centerEnd(at: number): boolean {
  const w = slots[at + FINITE];
  slots[at] -= w * slots[CENTER];
  slots[at + 1] -= w * slots[CENTER + 1];
  slots[at + 2] -= w * slots[CENTER + 2];
  const distance = norm(slots[at], slots[at + 1], slots[at + 2]);
  slots[at + DISTANCE] = distance;
  slots[at + CLEARANCE] = (distance - w * slots[RADIUS]) / distance;
  return slots[at + CLEARANCE] >= 0;
}

/** `solve` of optics/solver.ts. Returns whether the point is visible. */
function findNormal(): boolean {
  const sourceScale = 1 / slots[SOURCE + DISTANCE];
  const observerScale = 1 / slots[OBSERVER + DISTANCE];
  const sx = slots[SOURCE] * sourceScale;
  const sy = slots[SOURCE + 1] * sourceScale;
  const sz = slots[SOURCE + 2] * sourceScale;
  const ox = slots[OBSERVER] * observerScale;
  const oy = slots[OBSERVER + 1] * observerScale;
  const oz = slots[OBSERVER + 2] * observerScale;
  const hc = slots[SOURCE + CLEARANCE];
  const hb = slots[OBSERVER + CLEARANCE];
  const sin2 = 0.25 * ((sx - ox) * (sx - ox) + (sy - oy) * (sy - oy) + (sz - oz) * (sz - oz));
  const cos2 = 0.25 * ((sx + ox) * (sx + ox) + (sy + oy) * (sy + oy) + (sz + oz) * (sz + oz));
  if (!visible(sin2, cos2, hc, hb)) return false;
  const cosGamma = Math.sqrt(cos2) + TINY;
  const d = 0.5 * (hb - hc);
  const V = root(sin2, cos2, cosGamma, d, 0.5 * (hb + hc));
  const along = (0.5 / cosGamma) * (V * V - d * d * sin2);
  const x = (sx + ox) * along + (sx - ox) * d * V;
  const y = (sy + oy) * along + (sy - oy) * d * V;
  const z = (sz + oz) * along + (sz - oz) * d * V;
  // The first is their length but for rounding, which grows as the ends come to be opposite.
  const factor = 1 / (cos2 > 0.25 ? V * V + d * d * sin2 : norm(x, y, z));
  slots[NORMAL] = x * factor;
  slots[NORMAL + 1] = y * factor;
  slots[NORMAL + 2] = z * factor;
  return true;
}

function legLength(at: number): number {
  if (slots[at + FINITE] === 0) return Number.POSITIVE_INFINITY;
  const radius = slots[RADIUS];
  return norm(
    slots[at] - radius * slots[NORMAL],
    slots[at + 1] - radius * slots[NORMAL + 1],
    slots[at + 2] - radius * slots[NORMAL + 2],
  );
}

function reflectionFound(): Reflection {
  const radius = slots[RADIUS];
  const nx = slots[NORMAL];
  const ny = slots[NORMAL + 1];
  const nz = slots[NORMAL + 2];
  // Read off the longer leg, whose direction the rounding of the point disturbs less. That is the farther end's.
  const end = slots[SOURCE + CLEARANCE] > slots[OBSERVER + CLEARANCE] ? SOURCE : OBSERVER;
  const x = slots[end];
  const y = slots[end + 1];
  const z = slots[end + 2];
  const rise = Math.max(x * nx + y * ny + z * nz - slots[end + FINITE] * radius, 0);
  const reach = norm(y * nz - z * ny, z * nx - x * nz, x * ny - y * nx);
  const s = legLength(SOURCE);
  const r = legLength(OBSERVER);
  return {
    point: [slots[CENTER] + radius * nx, slots[CENTER + 1] + radius * ny, slots[CENTER + 2] + radius * nz],
    normal: [nx, ny, nz],
    incidence: Math.atan(reach / rise),
    pathLength: s + r,
    divergence: divergence(1 / (radius / s + radius / r), rise / norm(rise, reach, 0)),
  };
}

/** How far rounding may have moved these ends against the centre. */
const roundingBetween = ({ center }: Sphere<AnyVec3>, ...ends: End<AnyVec3>[]): number =>
  ends.reduce((sum: number, end) => sum + checkEnd(end, '').rounding, roundingOf(center, checkVector(center, '')));

/** For an end that is not outside: throws, unless only rounding puts it inside. */
function putOnSurface(at: number, end: End<AnyVec3>, sphere: Sphere<AnyVec3>, name: string): void {
  const rounding = roundingBetween(sphere, end);
  slots[at + CLEARANCE] = clearanceOf(slots[at + DISTANCE], slots[RADIUS], rounding, name, 'sphere');
}

/** Two ends at the point itself have no angle but what rounding gives them. */
function withoutNoise(found: Reflection, rounding: number): Reflection {
  const [s, r] = [legLength(SOURCE), legLength(OBSERVER)];
  if (Math.max(s, r) > rounding) return found;
  return { ...found, incidence: 0, divergence: divergence(1 / (slots[RADIUS] / s + slots[RADIUS] / r), 1) };
}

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
  slots[RADIUS] = checkRadius(sphere.radius, 'sphere.radius');
  if (!centerEnd(SOURCE)) putOnSurface(SOURCE, source, sphere, 'source');
  if (!centerEnd(OBSERVER)) putOnSurface(OBSERVER, observer, sphere, 'observer');
  if (!findNormal()) return null;
  const found = reflectionFound();
  // No rounding comes near this, so most calls need not work theirs out.
  const size = slots[RADIUS] + Math.abs(slots[CENTER]) + Math.abs(slots[CENTER + 1]) + Math.abs(slots[CENTER + 2]);
  return found.pathLength > 2e-5 * size ? found : withoutNoise(found, roundingBetween(sphere, source, observer));
}
