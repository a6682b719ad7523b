// Rival solvers in f64. Each replaces only the stage that finds the root, and shares the library's
// blocked set-up, visibility test and output, so that none is timed on slower plumbing.

import { BLOCK_ROWS, block, COLUMNS, COS, D, H, loadBlock, SIN2, storeBlock, V } from '../src/library/block.ts';
import { bothFiniteCosines, branch } from '../src/optics/paper.ts';
import { ON_SURFACE } from '../src/optics/solver.ts';

/** Specular points on the unit sphere. */
export type BatchSolver = (sources: Float64Array, observers: Float64Array, out: Float64Array) => void;

const UNIT_SPHERE = new Float64Array([0, 0, 0, 1, ON_SURFACE]);

const withRoots =
  (findRoots: (rows: number) => void): BatchSolver =>
  (sources, observers, out) => {
    for (let first = 0; first < out.length / 3; first += BLOCK_ROWS) {
      const rows = Math.min(BLOCK_ROWS, out.length / 3 - first);
      loadBlock(sources, observers, UNIT_SPHERE, first, rows);
      findRoots(rows);
      storeBlock(out, UNIT_SPHERE, first, rows);
    }
  };

/**
 * Newton's method on the bisector quartic from t = 0, written in w = t / p so that it needs no root.
 * A step of relative size 1e-8 leaves an error of about its square, which matches the closed form's.
 */
export const newton = withRoots((rows) => {
  for (let at = 0; at < rows * COLUMNS; at += COLUMNS) {
    const sin2 = block[at + SIN2];
    const cos = block[at + COS];
    const p2 = block[at + D] * block[at + D] * sin2;
    const linear = 2 * (sin2 / (1 + cos) + block[at + H] * cos);
    const cubic = (4 - linear) * p2;
    const quartic = p2 * p2;
    let w = 1 / linear;
    for (let step = w, count = 0; step > 1e-8 * w && count < 60; count++) {
      const w2 = w * w;
      step = (1 - w * (linear + w2 * (quartic * w - cubic))) / (linear + w2 * (4 * quartic * w - 3 * cubic));
      w += step;
    }
    block[at + V] = 1 / w;
  }
});

/** The largest real root of x³ + ax² + bx + c, by Cardano's or Viète's formula. */
function cubicRoot(a: number, b: number, c: number): number {
  const q = (a * a - 3 * b) / 9;
  const r = (2 * a * a * a - 9 * a * b + 27 * c) / 54;
  if (r * r < q * q * q) {
    const size = Math.sqrt(q);
    return 2 * size * Math.cos(Math.acos(-r / (q * size)) / 3) - a / 3;
  }
  const u = -Math.sign(r) * Math.cbrt(Math.abs(r) + Math.sqrt(r * r - q * q * q));
  return u + (u === 0 ? 0 : q / u) - a / 3;
}

const roots = new Float64Array(4);

/** Puts the real roots of x⁴ + ax³ + bx² + cx + d into `roots`, by Ferrari's method, and counts them. */
function quarticRoots(a: number, b: number, c: number, d: number): number {
  const p = b - 0.375 * a * a;
  const q = c + a * (0.125 * a * a - 0.5 * b);
  const r = d + a * (a * (b / 16 - (3 * a * a) / 256) - c / 4);
  const m = cubicRoot(p, (p * p) / 4 - r, (-q * q) / 8);
  const slope = Math.sqrt(2 * Math.abs(m));
  let count = 0;
  for (let sign = -1; sign <= 1; sign += 2) {
    const discriminant = -2 * (p + m + (sign * q) / slope);
    if (discriminant < -1e-12) continue;
    const spread = Math.sqrt(Math.abs(discriminant));
    roots[count++] = (sign * slope - spread) / 2 - a / 4;
    roots[count++] = (sign * slope + spread) / 2 - a / 4;
  }
  // The formulas alone lose digits, and half of them where two roots meet.
  for (let index = 0; index < count; index++) {
    const x = roots[index];
    const slopeAt = ((4 * x + 3 * a) * x + 2 * b) * x + c;
    if (slopeAt !== 0) roots[index] = x - ((((x + a) * x + b) * x + c) * x + d) / slopeAt;
  }
  return count;
}

/** The usual method: all roots of a general quartic, then the one whose path is shortest. */
export const allRoots = withRoots((rows) => {
  for (let at = 0; at < rows * COLUMNS; at += COLUMNS) {
    const sin2 = block[at + SIN2];
    const cos = block[at + COS];
    const d = block[at + D];
    const h = block[at + H];
    const p2 = d * d * sin2;
    const A = sin2 / (1 + cos) + h * cos;
    const c = 1 - h + d;
    const b = 1 - h - d;
    let shortest = Number.POSITIVE_INFINITY;
    for (let index = quarticRoots(-2 * A, 0, 2 * (2 - A) * p2, -p2 * p2) - 1; index >= 0; index--) {
      const v = roots[index];
      const scale = 1 / (v * v + p2);
      const level = (v * v - p2) * cos * scale;
      const lean = 2 * v * d * sin2 * scale;
      // Each leg less its end's distance from the centre, so that a far end keeps its digits.
      const toSource = c - 2 * (level + lean);
      const toObserver = b - 2 * (level - lean);
      const length =
        toSource / (1 + Math.sqrt(Math.abs(1 + c * toSource))) +
        toObserver / (1 + Math.sqrt(Math.abs(1 + b * toObserver)));
      if (length < shortest) {
        shortest = length;
        block[at + V] = v;
      }
    }
  }
});

/** The paper's form, with the nearer end at π/2. */
export const paperForm = withRoots((rows) => {
  for (let at = 0; at < rows * COLUMNS; at += COLUMNS) {
    const sin = Math.sqrt(block[at + SIN2]);
    const cos = block[at + COS];
    const d = Math.abs(block[at + D]);
    const c = 1 - block[at + H] + d;
    const b = Math.max(c - 2 * d, 0);
    const s = cos * cos - sin * sin;
    const cosX = bothFiniteCosines(s, 2 * sin * cos, c, b)[branch(s, c, b)];
    const sinX = Math.sqrt(Math.abs(1 - cosX * cosX));
    // The point is π/2 − x from the nearer end, and so γ − (π/2 − x) from the bisector.
    const tanHalf = (sin * sinX - cos * cosX) / (1 + cos * sinX + sin * cosX);
    block[at + V] = d * sin * tanHalf === 0 ? 1 : (d * sin) / tanHalf;
  }
});
