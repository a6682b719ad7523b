// The batch kernel: `solve` of optics/solver.ts, tuned for many rows and tested against it. One solve is a long
// chain of dependent square roots and divisions. Here each stage loops over a block of rows, so that the processor
// can overlap the chains of several rows.

import { root, visible } from '../optics/solver.ts';

export const BLOCK_ROWS = 128;

/** The columns of a row in the scratch block. */
export const SIN2 = 0;
export const COS = 1;
export const D = 2;
export const H = 3;
export const V = 4;
const ALONG = 5;
const ACROSS = 8;
export const COLUMNS = 11;

export const block = new Float64Array(BLOCK_ROWS * COLUMNS);

/** A sphere's x, y, z and radius, and the least clearance that still counts as outside it. */
export type Body = Float64Array;

/** An input of one row serves all. */
export function loadBlock(
  sources: Float64Array,
  observers: Float64Array,
  body: Body,
  first: number,
  rows: number,
): void {
  const sourceStep = sources.length === 3 ? 0 : 3;
  const observerStep = observers.length === 3 ? 0 : 3;
  const cx = body[0];
  const cy = body[1];
  const cz = body[2];
  const inverseRadius = 1 / body[3];
  const lowest = body[4];
  for (let row = 0, at = 0; row < rows; row++, at += COLUMNS) {
    const s = (first + row) * sourceStep;
    const o = (first + row) * observerStep;
    const sx = (sources[s] - cx) * inverseRadius;
    const sy = (sources[s + 1] - cy) * inverseRadius;
    const sz = (sources[s + 2] - cz) * inverseRadius;
    const ox = (observers[o] - cx) * inverseRadius;
    const oy = (observers[o + 1] - cy) * inverseRadius;
    const oz = (observers[o + 2] - cz) * inverseRadius;
    const c = 1 / Math.sqrt(sx * sx + sy * sy + sz * sz);
    const b = 1 / Math.sqrt(ox * ox + oy * oy + oz * oz);
    // Mirror an end that rounding has put just inside to just outside.
    const hc = Math.abs(1 - c);
    const hb = Math.abs(1 - b);
    const alongX = sx * c + ox * b;
    const alongY = sy * c + oy * b;
    const alongZ = sz * c + oz * b;
    const acrossX = sx * c - ox * b;
    const acrossY = sy * c - oy * b;
    const acrossZ = sz * c - oz * b;
    const sin2 = 0.25 * (acrossX * acrossX + acrossY * acrossY + acrossZ * acrossZ);
    const cos2 = 0.25 * (alongX * alongX + alongY * alongY + alongZ * alongZ);
    const valid = c > 0 && b > 0 && 1 - c > lowest && 1 - b > lowest && visible(sin2, cos2, hc, hb);
    block[at + SIN2] = sin2;
    // An invalid row gets a NaN here, which propagates to all three coordinates of its point.
    block[at + COS] = Math.sqrt(valid ? cos2 : -1);
    block[at + D] = 0.5 * (hb - hc);
    block[at + H] = 0.5 * (hb + hc);
    block[at + ALONG] = alongX;
    block[at + ALONG + 1] = alongY;
    block[at + ALONG + 2] = alongZ;
    block[at + ACROSS] = acrossX;
    block[at + ACROSS + 1] = acrossY;
    block[at + ACROSS + 2] = acrossZ;
  }
}

export function solveBlock(rows: number): void {
  for (let at = 0; at < rows * COLUMNS; at += COLUMNS) {
    const cosGamma = block[at + COS];
    block[at + V] = root(block[at + SIN2], cosGamma * cosGamma, cosGamma, block[at + D], block[at + H]);
  }
}

export function storeBlock(points: Float64Array, body: Body, first: number, rows: number): void {
  const cx = body[0];
  const cy = body[1];
  const cz = body[2];
  const radius = body[3];
  for (let out = 3 * first, at = 0; at < rows * COLUMNS; out += 3, at += COLUMNS) {
    const cosGamma = block[at + COS];
    const d = block[at + D];
    const v = block[at + V];
    const p2 = d * d * block[at + SIN2];
    const factor = 1 / (cosGamma * (v * v + p2));
    const along = 0.5 * (v * v - p2) * factor * radius;
    const across = d * v * cosGamma * factor * radius;
    points[out] = cx + (block[at + ALONG] * along + block[at + ACROSS] * across);
    points[out + 1] = cy + (block[at + ALONG + 1] * along + block[at + ACROSS + 1] * across);
    points[out + 2] = cz + (block[at + ALONG + 2] * along + block[at + ACROSS + 2] * across);
  }
}
