// Directions, in bins: each hemisphere's half of an octahedron, flattened to a square grid.

import layout from '../../../shaders/world/culling.wgsl?layout';
import { angleBetween, normalize, type Vector } from '../../optics/vector.ts';

const { BIN_GRID } = layout.constants;
export const BINS = 2 * BIN_GRID * BIN_GRID;
/** Covers the f32 rounding of the shader's directions and positions. */
export const SLACK = 1e-3;

/** Twin of direction_bin in shaders/world/culling.wgsl. */
export function directionBin(x: number, y: number, z: number): number {
  const scale = 0.49999 / (Math.abs(x) + Math.abs(y) + Math.abs(z));
  const row = Math.floor(((x - z) * scale + 0.5) * BIN_GRID);
  return ((y < 0 ? BIN_GRID : 0) + row) * BIN_GRID + Math.floor(((x + z) * scale + 0.5) * BIN_GRID);
}

/** The cone around each bin. Its edges are arcs between its corners, so the corners are farthest. */
const CONES = Array.from({ length: BINS }, (_, bin) => {
  const at = (across: number, down: number): Vector => {
    const u = (2 * ((bin % BIN_GRID) + across)) / BIN_GRID - 1;
    const v = (2 * ((Math.floor(bin / BIN_GRID) % BIN_GRID) + down)) / BIN_GRID - 1;
    const y = 1 - Math.max(Math.abs(u), Math.abs(v));
    return normalize([(u + v) / 2, bin < BINS / 2 ? y : -y, (u - v) / 2]);
  };
  const axis = at(0.5, 0.5);
  const angle = SLACK + Math.max(...[at(0, 0), at(0, 1), at(1, 0), at(1, 1)].map((at) => angleBetween(axis, at)));
  return { bin, axis, angle };
});

/** For each bin, all the cones, nearest first, with the sine of the least angle between the two. */
const NEIGHBOURS = CONES.map((from) =>
  CONES.map(({ bin, axis, angle }) => {
    const apart = Math.min(angleBetween(from.axis, axis) - from.angle - angle, Math.PI / 2);
    const [x, y, z] = axis;
    return { bin, x, y, z, cos: Math.cos(angle), sin: Math.sin(angle), apart: Math.sin(apart) };
  }).sort((a, b) => a.apart - b.apart),
);

/**
 * Fills `found` with the bins that a cone may touch, and returns how many there are. The cone has a unit
 * axis, and the sine of its half angle. From a sine of 1 on, it is all directions.
 */
export function binsTouched(x: number, y: number, z: number, sin: number, found: Uint8Array): number {
  if (!(sin < 1)) {
    for (let bin = 0; bin < BINS; bin++) found[bin] = bin;
    return BINS;
  }
  const cos = Math.sqrt(1 - sin * sin);
  let count = 0;
  for (const cone of NEIGHBOURS[directionBin(x, y, z)]) {
    if (cone.apart > sin) break;
    if (x * cone.x + y * cone.y + z * cone.z > cos * cone.cos - sin * cone.sin) found[count++] = cone.bin;
  }
  return count;
}
