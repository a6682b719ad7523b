// Converts linear RGB from a file's primaries to those of Rec. 709, which the renderer works in.

import { mat3, vec3 } from 'gl-matrix';
import type { Panorama } from './panorama.ts';

/** CIE x and y of red, green, blue and white. */
export type Chromaticities = readonly number[];

const D65 = [0.3127, 0.329];
const ACES_WHITE = [0.32168, 0.33767];

/** By their names in the Color Interop Forum's ids. */
export const COLOR_SPACES: Record<string, Chromaticities> = {
  rec709: [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, ...D65],
  rec2020: [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, ...D65],
  p3d65: [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, ...D65],
  adobergb: [0.64, 0.33, 0.21, 0.71, 0.15, 0.06, ...D65],
  ap0: [0.7347, 0.2653, 0, 1, 0.0001, -0.077, ...ACES_WHITE],
  ap1: [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, ...ACES_WHITE],
  ciexyzd65: [1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3],
};

/** From XYZ to the cone responses of the Bradford transform, by columns. */
const BRADFORD = mat3.fromValues(0.8951, -0.7502, 0.0389, 0.2664, 1.7135, -0.0685, -0.1614, 0.0367, 1.0296);

const product = (...matrices: mat3[]): mat3 => matrices.reduce((a, b) => mat3.multiply(mat3.create(), a, b));
const inverse = (matrix: mat3): mat3 => mat3.invert(mat3.create(), matrix) ?? new Float32Array(9).fill(Number.NaN);
const applied = (matrix: mat3, vector: vec3): vec3 => vec3.transformMat3(vec3.create(), vector, matrix);
const diagonal = ([x, y, z]: vec3): mat3 => mat3.fromValues(x, 0, 0, 0, y, 0, 0, 0, z);
const whiteOf = ([, , , , , , x, y]: Chromaticities): vec3 => [x / y, 1, (1 - x - y) / y];
const areSame = (a: Chromaticities, b: Chromaticities): boolean => b.every((value, k) => Math.abs(a[k] - value) < 1e-3);

function toXyz(space: Chromaticities): mat3 {
  const [rx, ry, gx, gy, bx, by] = space;
  const primaries = mat3.fromValues(rx, ry, 1 - rx - ry, gx, gy, 1 - gx - gy, bx, by, 1 - bx - by);
  return product(primaries, diagonal(applied(inverse(primaries), whiteOf(space))));
}

/** Undefined for numbers that span no colour space. Some programs write zeros when they know of none. */
export const ifValid = (space: Chromaticities): Chromaticities | undefined =>
  space.length === 8 && [...toXyz(space)].every(Number.isFinite) ? space : undefined;

/** The luminance of each primary. */
export function luminanceWeights(space = COLOR_SPACES.rec709): number[] {
  const matrix = toXyz(space);
  return [matrix[1], matrix[4], matrix[7]];
}

/** In place. One space's white becomes the other's, and a colour outside the new gamut is clipped. */
export function convert({ data }: Panorama, space: Chromaticities, into = COLOR_SPACES.rec709): void {
  if (areSame(space, into)) return;
  // The white of XYZ only scales its axes, and says nothing of the light.
  const whites = [into, areSame(space, COLOR_SPACES.ciexyzd65) ? into : space];
  const [to, from] = whites.map((white) => applied(BRADFORD, whiteOf(white)));
  const adaptation = product(inverse(BRADFORD), diagonal(vec3.divide(vec3.create(), to, from)), BRADFORD);
  const matrix = product(inverse(toXyz(into)), adaptation, toXyz(space));
  for (let at = 0; at < data.length; at += 4) {
    const [red, green, blue] = [data[at], data[at + 1], data[at + 2]];
    for (let k = 0; k < 3; k++)
      data[at + k] = Math.max(matrix[k] * red + matrix[k + 3] * green + matrix[k + 6] * blue, 0);
  }
}
