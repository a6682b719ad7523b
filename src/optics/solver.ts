// The specular point on a sphere in closed form (Miller, Barnes and MacKenzie 2021), measured from
// the bisector of the two ends. Symbols as in docs/mathematics.md. Twin of shaders/solver.wgsl.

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

/** cos(acos(x) / 3) on [0, 1]. The shader's polynomial, and one Halley step on 4y³ − 3y = x for f64. */
export function trisect(x: number): number {
  const high = 0.0238045536 + x * (-0.0125771929 + x * (0.0051134588 - x * 0.0010438449));
  const y = 0.8660254727 + x * (0.1666592635 + x * (-0.0479817798 + x * high));
  const residual = y * (4 * y * y - 3) - x;
  const slope = 12 * y * y - 3;
  return y - (residual * slope) / (slope * slope - 12 * y * residual);
}

/** 2γ ≤ acos b + acos c, squared so that it needs no root. */
export function visible(sin2: number, cos2: number, hc: number, hb: number): boolean {
  const excess = 2 * sin2 - (hb + hc - hb * hc);
  return excess * Math.abs(excess) <= hb * (2 - hb) * hc * (2 - hc) && cos2 > OPPOSITE;
}

/** Ferrari's method on the bisector quartic. Returns V, where tan(φ/2) = d sin γ / V. */
export function root(sinGamma: number, cosGamma: number, d: number, h: number): number {
  const sin2 = sinGamma * sinGamma;
  const p = Math.abs(d) * sinGamma;
  const q = (1 - h) * cosGamma;
  // 1 − q and 1 − p² − q², in forms that do not cancel near the surface.
  const A = sin2 / (1 + cosGamma) + h * cosGamma;
  const K = sin2 * (1 - d * d) + cosGamma * cosGamma * h * (2 - h);
  const r2 = K * (1 / 3) + TINY;
  const r = Math.sqrt(r2);
  const z = 2 * r * trisect((p * q) / (r * r2));
  const W = A + Math.sqrt(A * A + 2 * p * z);
  // Only rounding can make this discriminant negative.
  const discriminant = Math.abs(W * W - 4 * p * (z + Math.sqrt(z * z + p * p)));
  return 0.5 * (W + Math.sqrt(discriminant)) + TINY;
}

export function solve(source: AlhazenEnd, observer: AlhazenEnd): AlhazenReflection {
  const outside = source.clearance > ON_SURFACE && observer.clearance > ON_SURFACE;
  const hc = Math.max(source.clearance, 0);
  const hb = Math.max(observer.clearance, 0);
  const along = add(source.direction, observer.direction);
  const across = subtract(source.direction, observer.direction);
  const sin2 = 0.25 * dot(across, across);
  const cos2 = 0.25 * dot(along, along);
  const cosGamma = Math.sqrt(cos2) + TINY;
  const d = 0.5 * (hb - hc);
  const V = root(Math.sqrt(sin2), cosGamma, d, 0.5 * (hb + hc));
  // The half-angle formulas, arranged to stay regular on the axis.
  const k = d / V;
  const t2 = k * k * sin2;
  const factor = 1 / (cosGamma * (1 + t2));
  const normal = addScaled(scale(along, 0.5 * (1 - t2) * factor), across, k * cosGamma * factor);
  return { normal, visible: outside && visible(sin2, cos2, hc, hb) };
}

/** The specular point is center + radius · normal. */
export function reflect(source: Vec3, observer: Vec3, center: Vec3, radius: number): AlhazenReflection {
  return solve(end(source, center, radius), end(observer, center, radius));
}
