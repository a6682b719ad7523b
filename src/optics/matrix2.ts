// The little of 2×2 algebra that WGSL has built in and the twins need.

/** Row by row. */
export type Matrix2 = [number, number, number, number];
export type Pair = [number, number];

export const determinant = (m: Matrix2): number => m[0] * m[3] - m[1] * m[2];

export const transpose = (m: Matrix2): Matrix2 => [m[0], m[2], m[1], m[3]];

export const apply = (m: Matrix2, v: Pair): Pair => [m[0] * v[0] + m[1] * v[1], m[2] * v[0] + m[3] * v[1]];

/** m · x + n · y */
export const mix = (m: Matrix2, x: number, n: Matrix2, y: number): Matrix2 => [
  m[0] * x + n[0] * y,
  m[1] * x + n[1] * y,
  m[2] * x + n[2] * y,
  m[3] * x + n[3] * y,
];

export const product = (m: Matrix2, n: Matrix2): Matrix2 => [
  m[0] * n[0] + m[1] * n[2],
  m[0] * n[1] + m[1] * n[3],
  m[2] * n[0] + m[3] * n[2],
  m[2] * n[1] + m[3] * n[3],
];

/** Zero for a singular matrix. */
export function inverse(m: Matrix2): Matrix2 {
  const factor = 1 / (determinant(m) || Number.POSITIVE_INFINITY);
  return [m[3] * factor, -m[1] * factor, -m[2] * factor, m[0] * factor];
}
