// The paper's own form and frame: the source at angle π/2, the observer at θ, with s = sin θ and
// k = cos θ. Symbols as in docs/mathematics.md. Twin of shaders/optics/paper.wesl.

import { type AlhazenEnd, type AlhazenReflection, ON_SURFACE, TINY, trisect, visible } from './solver.ts';
import { add, addScaled, distance, dot, length, normalize, reject, scale } from './vector.ts';

/** cos x on the four branches, in the paper's order. With ±acos they make its eight. */
export type Cosines = [number, number, number, number];

/** Every radicand here is non-negative, except by rounding. */
const safeSqrt = (x: number): number => Math.sqrt(Math.max(x, 0));

/** The paper's sum of a complex cube root and its conjugate, (√E1 / 6) cos(acos(E2 / 2E1^1.5) / 3). */
function resolvent(E1: number, E2: number): number {
  const size = safeSqrt(E1) + TINY;
  const halfAngle = safeSqrt(Math.min(0.5 + (0.25 * E2) / (size * size * size), 1));
  const sixth = trisect(halfAngle);
  return (size / 6) * (2 * sixth * sixth - 1);
}

function fourCosines(shift: number, E5: number, base: number, E6: number): Cosines {
  const inner = safeSqrt(base - E6) / 2;
  const outer = safeSqrt(base + E6) / 2;
  return [shift - E5 / 2 - inner, shift - E5 / 2 + inner, shift + E5 / 2 - outer, shift + E5 / 2 + outer];
}

export function bothFiniteCosines(s: number, k: number, c: number, b: number): Cosines {
  const k2 = k * k;
  const bk = b * k;
  // 1 − s, 1 − c², b − cs and E0, in forms that do not cancel near the surface.
  const versine = s > 0 ? k2 / (1 + s) : 1 - s;
  const rise = (1 - c) * (1 + c);
  const lean = b - c + c * versine;
  const E0 = -(1 - b + (1 - c)) * (2 + b + c) - 2 * b * c * versine;
  const E1 = 24 * k2 * (b * lean + 2 * rise) + E0 * E0;
  const E2 = 72 * E0 * k2 * (b * lean - 4 * rise) + 432 * k2 * (lean * lean + bk * bk * rise) + 2 * E0 * E0 * E0;
  const E4 = resolvent(E1, E2);
  const E5 = safeSqrt((bk * bk) / 4 - E0 / 6 + E4) + TINY;
  const E6 = (bk * bk * bk - bk * E0 - 4 * k * lean) / (4 * E5);
  return fourCosines(bk / 4, E5, (bk * bk) / 2 - E0 / 3 - E4, E6);
}

export function oneFiniteCosines(s: number, k: number, c: number): Cosines {
  const c2 = c * c;
  const C = k * k - s * s;
  const S = 2 * s * k;
  const G = 40 - 32 * c2 + c2 * c2 + 24 * C * (1 - c2);
  const D0 = 1152 * (c2 - 4) * (c2 - 1) * (1 + C) + 864 * c2 * S * S;
  const D3 = resolvent(G, 2 * (c2 - 4) * (c2 - 4) * (c2 - 4) + D0 / 8);
  const D4 = safeSqrt((4 - c2) / 6 + D3);
  return fourCosines(0, D4, (4 - c2) / 3 - D3, (c * S) / (2 * D4));
}

/**
 * The index of the physical branch: the paper's test on the sign of ∂E7/∂θ, solved exactly, so that it works in f32
 * too. The sign changes where E7 touches zero, which is where x and −x are both roots.
 */
export function branch(s: number, c: number, b: number): 2 | 3 {
  return s < (c * (b - Math.sqrt(b * b + 8))) / 4 ? 3 : 2;
}

/** The paper's solution for any placement in space. */
export function solve(source: AlhazenEnd, observer: AlhazenEnd): AlhazenReflection {
  // With the nearer end at π/2, cos x stays away from 1, where it says little about x: at grazing incidence,
  // acos would lose up to 2e-4 rad even in f64.
  const [top, side] = observer.clearance < source.clearance ? [observer, source] : [source, observer];
  const hc = Math.max(top.clearance, 0);
  const hb = Math.max(side.clearance, 0);
  const s = dot(top.direction, side.direction);
  const sideways = reject(side.direction, top.direction);
  const k = length(sideways);
  const cosines = hb === 1 ? oneFiniteCosines(s, k, 1 - hc) : bothFiniteCosines(s, k, 1 - hc, 1 - hb);
  const cosX = cosines[branch(s, 1 - hc, 1 - hb)];
  const sin2 = distance(top.direction, side.direction) ** 2 / 4;
  const cos2 = length(add(top.direction, side.direction)) ** 2 / 4;
  return {
    normal: normalize(addScaled(scale(top.direction, safeSqrt(1 - cosX * cosX)), normalize(sideways), cosX)),
    visible: top.clearance > ON_SURFACE && visible(sin2, cos2, hc, hb),
  };
}
