// The specular point on a sphere in closed form (Miller, Barnes and MacKenzie 2021), measured from
// the bisector of the two ends. Symbols as in docs/mathematics.md. Twin of shaders/optics/solver.wesl.

import { add, addScaled, dot, length, normalize, scale, subtract, type Vec3, type Vector } from './vector.ts';

/** A source or an observer, as the sphere's centre sees it. */
export interface AlhazenEnd {
  direction: Vec3;
  /** 1 − radius / distance: 0 on the surface, 1 infinitely far, negative inside. */
  clearance: number;
}

export interface AlhazenReflection {
  /** Finite, but meaningless, where the reflection is not visible. */
  normal: Vector;
  visible: boolean;
}

/** An end this far inside the sphere is on its surface, to within rounding. */
export const ON_SURFACE = -8 * Number.EPSILON;
/** Keeps divisors off zero, yet lies below the rounding error of whatever it is added to. */
export const TINY = 1e-50;
/** Below this cos²γ the ends are opposite, and their bisector is rounding noise. */
const OPPOSITE = 1e-30;

export function end(position: Vec3, center: Vec3, radius: number): AlhazenEnd {
  const offset = subtract(position, center);
  const distance = length(offset) || TINY * radius;
  return { direction: normalize(offset), clearance: (distance - radius) / distance };
}

/** cos(acos(x) / 3) on [0, 1]. A minimax polynomial, good to 1e-8, and one Newton step on 4y³ − 3y = x. */
export function trisect(x: number): number {
  const x2 = x * x;
  const low = 0.8660254134 + 0.166665327 * x + x2 * (-0.0480818168 + 0.0244188479 * x);
  const high = -0.0143644468 + 0.0077732833 * x + x2 * (-0.0030015916 + 0.0005649931 * x);
  const y = low + x2 * x2 * high;
  return y - (y * (4 * y * y - 3) - x) / (12 * y * y - 3);
}

/** 2γ ≤ acos b + acos c, squared so that it needs no root. */
export function visible(sin2: number, cos2: number, hc: number, hb: number): boolean {
  const excess = 2 * sin2 - (hb + hc - hb * hc);
  return excess * Math.abs(excess) <= hb * (2 - hb) * hc * (2 - hc) && cos2 > OPPOSITE;
}

/**
 * Ferrari's method on the bisector quartic. Returns V, where tan(φ/2) = d sin γ / V. Only the product pz is needed, so
 * one square root gives pr. Ferrari's other radical, √(z² + p²), needs none, since it equals (Az + (1 + q)p)/L.
 */
export function root(sin2: number, cos2: number, cosGamma: number, d: number, h: number): number {
  const p2 = d * d * sin2;
  const q = (1 - h) * cosGamma;
  // 1 − q and 1 − p² − q², in forms that do not cancel near the surface.
  const A = sin2 / (1 + cosGamma) + (h * cosGamma + TINY);
  const K = sin2 - p2 + cos2 * (h * (2 - h));
  const r2 = K * (1 / 3) + TINY;
  const pr = Math.sqrt(p2 * r2);
  const halfPz = pr * trisect(pr * (q / (r2 * r2)));
  const L = Math.sqrt(A * A + 4 * halfPz);
  // Only rounding can make this discriminant negative.
  const discriminant = Math.abs(0.5 * (A * A) - halfPz + (0.5 * (A * A) * A - (1 + q) * p2) / L);
  return 0.5 * (A + L) + Math.sqrt(discriminant);
}

/** The half-angle formulas, for tan(φ/2) = d sin γ / V, arranged to stay regular on the axis. */
function normal(along: Vec3, across: Vec3, sin2: number, cosGamma: number, d: number, V: number): Vector {
  const p2 = d * d * sin2;
  const total = V * V + p2;
  return addScaled(scale(along, ((0.5 / cosGamma) * (V * V - p2)) / total), across, (d * V) / total);
}

export function solve(source: AlhazenEnd, observer: AlhazenEnd): AlhazenReflection {
  const outside = source.clearance > ON_SURFACE && observer.clearance > ON_SURFACE;
  // Mirror an end that rounding has put just inside to just outside. One deep inside would overflow, so it gets 0.
  const hc = outside ? Math.abs(source.clearance) : 0;
  const hb = outside ? Math.abs(observer.clearance) : 0;
  const along = add(source.direction, observer.direction);
  const across = subtract(source.direction, observer.direction);
  const sin2 = 0.25 * dot(across, across);
  const cos2 = 0.25 * dot(along, along);
  const cosGamma = Math.sqrt(cos2) + TINY;
  const d = 0.5 * (hb - hc);
  const V = root(sin2, cos2, cosGamma, d, 0.5 * (hb + hc));
  return { normal: normal(along, across, sin2, cosGamma, d, V), visible: outside && visible(sin2, cos2, hc, hb) };
}

/** The specular point is center + radius · normal. */
export function reflect(source: Vec3, observer: Vec3, center: Vec3, radius: number): AlhazenReflection {
  return solve(end(source, center, radius), end(observer, center, radius));
}
