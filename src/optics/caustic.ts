// How a curved mirror concentrates light, and what a pixel sees of that on a caustic, where the light is
// infinite but its mean is not. Symbols as in docs/mathematics.md. Twin of shaders/optics/caustic.wgsl.

import { TINY } from './solver.ts';
import { clamp } from './vector.ts';

/** f32 knows a J near a fold only to about the first, and beyond the second no J is taken for a caustic. */
const SHARPEST = 1e-3;
const BLUNTEST = 0.5;

/** A reflection in the plane of its circle, whose radius is 1. */
export interface Bend {
  /** 1 on the outer face, −1 on the inner. */
  face: number;
  cosIncidence: number;
  /** One over each leg; 0 for a distant end. */
  sourceNearness: number;
  receiverNearness: number;
}

const reducedLeg = (bend: Bend): number => 1 / (bend.sourceNearness + bend.receiverNearness + TINY);

/** The beam's spread in the circle's plane, and on a sphere across it, relative to a flat mirror's. */
export function spreads(bend: Bend): [number, number] {
  const reach = 2 * bend.face * reducedLeg(bend);
  return [1 + reach / bend.cosIncidence, 1 + reach * bend.cosIncidence];
}

/**
 * The squares of the J that a receiver reaches by moving `width` off a fold, and off a cusp. They follow
 * from the third and fourth derivatives of the path's length along the circle.
 */
function reachesSquared(bend: Bend, width: number): [number, number] {
  const c = bend.cosIncidence;
  const [s, r] = [bend.sourceNearness, bend.receiverNearness].map((nearness) => Math.min(nearness, 1e3));
  const [secondS, secondR] = [c * (c * s - 1), c * (c * r - 1)];
  const third = 3 * Math.sqrt(Math.abs(1 - c * c)) * Math.abs(secondS * s - secondR * r);
  const fourth = 3 * (secondS * secondS * s + secondR * secondR * r);
  const slope = c * Math.min(width, 1) * r;
  const scale = Math.min(reducedLeg(bend) / (c * c), 1e6) ** 2;
  return [2 * third * slope * scale, Math.cbrt(4.5 * fourth * slope * slope) ** 2 * scale];
}

/**
 * 1 / |J|, except within `reach` of zero. There it is a polynomial with the same integral, both across a
 * fold and around a focal line. By the share `fading`, it is one that falls to zero at the caustic,
 * beyond which the light is gone: that makes a fold's edge smooth in a single sample.
 */
export function softenedInverse(J: number, reach: number, fading: number): number {
  const J0 = clamp(reach, SHARPEST, BLUNTEST);
  if (Math.abs(J) >= J0) return 1 / Math.abs(J);
  const u = (J / J0) ** 2;
  return ((1 - fading) * (3 - 2 * u) + fading * u * (10 - 9 * u)) / J0;
}

/**
 * Irradiance relative to a flat mirror's, over a footprint that is `width` across the beam. On a sphere,
 * `offAxis` is the point's distance from the line through the centre and the source.
 */
export function concentration(bend: Bend, width: number, spherical: boolean, offAxis: number): number {
  const [inPlane, across] = spreads(bend);
  const [fold, cusp] = reachesSquared(bend, width).map((reach) => reach + TINY);
  const gain = softenedInverse(inPlane, Math.sqrt(fold + cusp), fold / (fold + cusp));
  // That line is a caustic too. Near the mirror's own axis it merges with the cusp.
  const toLine = (width * reducedLeg(bend) * bend.receiverNearness) / (offAxis + TINY);
  return spherical ? gain * softenedInverse(across, Math.min(toLine, Math.sqrt(cusp)), 0) : gain;
}
