// How a curved mirror concentrates light, and what a pixel sees of that on a caustic, where the light is
// infinite but its mean is not. Symbols as in docs/mathematics.md. Twin of shaders/optics/caustic.wesl.

import { TINY } from './solver.ts';
import { clamp } from './vector.ts';

/** Bounds on the half-width of a caustic, in J. Near a fold f32 resolves J only to about the first. */
const MIN_CAUSTIC_WIDTH = 1e-3;
const MAX_CAUSTIC_WIDTH = 0.5;

/** A reflection on a circle of radius 1, in the circle's plane. */
interface CircleReflection {
  /** 1 on the outer face, −1 on the inner. */
  face: number;
  cosIncidence: number;
  /** One over the legs to the source and to the receiver; 0 for a distant end. */
  inverseLegs: [number, number];
}

const reducedLeg = (reflection: CircleReflection): number =>
  1 / (reflection.inverseLegs[0] + reflection.inverseLegs[1] + TINY);

/** The Jacobians J: the beam's spread in the circle's plane, and on a sphere across it, relative to a flat mirror's. */
export function jacobians(reflection: CircleReflection): [number, number] {
  const power = 2 * reflection.face * reducedLeg(reflection);
  return [1 + power / reflection.cosIncidence, 1 + power * reflection.cosIncidence];
}

/**
 * The squares of J at the distance `width` from a fold, and from a cusp. They follow
 * from the third and fourth derivatives of the path's length along the circle.
 */
function causticWidthsSquared(reflection: CircleReflection, width: number): [number, number] {
  const c = reflection.cosIncidence;
  const [s, r] = reflection.inverseLegs.map((inverse) => Math.min(inverse, 1e3));
  const [secondS, secondR] = [c * (c * s - 1), c * (c * r - 1)];
  const third = 3 * Math.sqrt(Math.abs(1 - c * c)) * Math.abs(secondS * s - secondR * r);
  const fourth = 3 * (secondS * secondS * s + secondR * secondR * r);
  const slope = c * Math.min(width, 1) * r;
  const scale = Math.min(reducedLeg(reflection) / (c * c), 1e6) ** 2;
  return [2 * third * slope * scale, Math.cbrt(4.5 * fourth * slope * slope) ** 2 * scale];
}

/**
 * 1 / |J|, except within `halfWidth` of zero. There it is a polynomial with the same integral, both across a
 * fold and around a focal line. With `fading` at 1 the polynomial falls to zero at the caustic,
 * beyond which there is no light, so a fold's edge is smooth in a single sample.
 */
export function softenedInverse(J: number, halfWidth: number, fading: number): number {
  const J0 = clamp(halfWidth, MIN_CAUSTIC_WIDTH, MAX_CAUSTIC_WIDTH);
  if (Math.abs(J) >= J0) return 1 / Math.abs(J);
  const u = (J / J0) ** 2;
  return ((1 - fading) * (3 - 2 * u) + fading * u * (10 - 9 * u)) / J0;
}

/**
 * Irradiance relative to a flat mirror's, over a footprint that is `width` across the beam. On a sphere,
 * `offAxis` is the point's distance from the line through the centre and the source.
 */
export function concentration(
  reflection: CircleReflection,
  width: number,
  spherical: boolean,
  offAxis: number,
): number {
  const [inPlane, across] = jacobians(reflection);
  const [fold, cusp] = causticWidthsSquared(reflection, width).map((square) => square + TINY);
  const gain = softenedInverse(inPlane, Math.sqrt(fold + cusp), fold / (fold + cusp));
  // That line is a caustic too. Near the mirror's own axis it merges with the cusp.
  const toLine = (width * reducedLeg(reflection) * reflection.inverseLegs[1]) / (offAxis + TINY);
  return spherical ? gain * softenedInverse(across, Math.min(toLine, Math.sqrt(cusp)), 0) : gain;
}
