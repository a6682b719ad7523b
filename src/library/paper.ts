// The paper's frame: the source is at angle π/2 and distance R/c from the centre, the observer at
// angle thetaObs and distance R/b. As in the paper, an angle comes back even where the sphere hides
// the reflection, which is where π/2 − thetaObs > acos b + acos c.

import { bothFiniteCosines, branch, type Cosines, oneFiniteCosines } from '../optics/paper.ts';
import { clamp } from '../optics/vector.ts';

const QUARTER_TURN = Math.PI / 2;

/** Checks the arguments' ranges, and converts any that a script passed as strings. */
function checked(...given: [number, number, number]): number[] {
  const [thetaObs, c, b] = given.map((value) =>
    typeof value === 'string' ? Number((value as string).trim() || Number.NaN) : value,
  );
  if (!(Math.abs(thetaObs) <= QUARTER_TURN))
    throw new RangeError(`thetaObs must be in [−π/2, π/2], but is ${thetaObs}`);
  if (!(c >= 0 && c <= 1)) throw new RangeError(`c must be in [0, 1], but is ${c}`);
  if (!(b >= 0 && b <= 1)) throw new RangeError(`b must be in [0, 1], but is ${b}`);
  return [thetaObs, c, b];
}

const angleOf = (cosine: number): number => Math.acos(clamp(cosine, -1, 1));

function eightBranches(cosines: Cosines): number[] {
  const angles = cosines.map(angleOf);
  return [...angles, ...angles.map((angle) => -angle)];
}

/** The angle of the specular point, for two ends at finite distance. */
export function bothFinite(thetaObs: number, c: number, b: number): number {
  [thetaObs, c, b] = checked(thetaObs, c, b);
  // acos loses half the digits of an angle near 0. With the nearer end at π/2 it stays far from there.
  if (b > c) return QUARTER_TURN + thetaObs - bothFinite(thetaObs, b, c);
  const s = Math.sin(thetaObs);
  return angleOf(bothFiniteCosines(s, Math.cos(thetaObs), c, b)[branch(s, c, b)]);
}

/** The angle of the specular point, for an observer infinitely far. */
export function oneFinite(thetaObs: number, c: number): number {
  [thetaObs, c] = checked(thetaObs, c, 0);
  const s = Math.sin(thetaObs);
  return angleOf(oneFiniteCosines(s, Math.cos(thetaObs), c)[branch(s, c, 0)]);
}

/** All eight branches: the four of +acos in the paper's order, then their negatives. */
export function bothFiniteBranches(thetaObs: number, c: number, b: number): number[] {
  [thetaObs, c, b] = checked(thetaObs, c, b);
  return eightBranches(bothFiniteCosines(Math.sin(thetaObs), Math.cos(thetaObs), c, b));
}

/** All eight branches: the four of +acos in the paper's order, then their negatives. */
export function oneFiniteBranches(thetaObs: number, c: number): number[] {
  [thetaObs, c] = checked(thetaObs, c, 0);
  return eightBranches(oneFiniteCosines(Math.sin(thetaObs), Math.cos(thetaObs), c));
}
