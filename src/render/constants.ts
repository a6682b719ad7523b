// Whole numbers that both languages need. Every shader is compiled with these in front.

import { LIMITS } from '../scene/limits.ts';

/** Spheres' ids fit in a byte, and these two follow them. */
export const FLOOR = LIMITS.spheres;
export const NOTHING = FLOOR + 1;
/** Directions are binned on a square grid for each hemisphere. */
export const BIN_GRID = 8;
export const BINS = 2 * BIN_GRID * BIN_GRID;
/** Points along a ray for each path of light through haze, in each sample. */
export const HAZE_STEPS = 3;
export const GLINT_WORKGROUP = 64;
export const CHECKER = 1;
export const GRID = 2;

export const constantsWgsl = Object.entries({ FLOOR, NOTHING, BIN_GRID, BINS, HAZE_STEPS, GLINT_WORKGROUP, GRID })
  .map(([name, value]) => `const ${name} = ${value}u;`)
  .join('\n');
