// A planet's made-up land and seas. Twin of shaders/optics/terrain.wesl.

import { smoothstep, type Vec3 } from './vector.ts';

export const USUAL_OCTAVES = 6;

function lattice(x: number, y: number, z: number): number {
  let bits = (Math.imul(x, 0x8da6b343) + Math.imul(y, 0xd8163841) + Math.imul(z, 0xcb1ab31f)) | 0;
  bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
  bits = Math.imul(bits ^ (bits >>> 12), 0x297a2d39);
  return (bits >>> 8) / 8388608 - 1;
}

/** Smooth noise in [−1, 1], with features one unit across. */
function noise(x: number, y: number, z: number): number {
  const along = (coordinate: number, at: (cell: number) => number): number => {
    const cell = Math.floor(coordinate);
    const blend = smoothstep(0, 1, coordinate - cell);
    return at(cell) * (1 - blend) + at(cell + 1) * blend;
  };
  return along(x, (i) => along(y, (j) => along(z, (k) => lattice(i, j, k))));
}

/**
 * Negative under a sea. `place` is a unit vector with z to the north and x to longitude 0. As on
 * Titan, the ground sinks towards the north pole.
 */
export function elevation(place: Vec3, octaves: number = USUAL_OCTAVES): number {
  let height = 0.46 - 0.4 * smoothstep(0.1, 0.9, place[2]);
  let [x, y, z] = [place[0] * 4 + 11, place[1] * 4 + 11, place[2] * 4 + 11];
  for (let octave = 0, amplitude = 0.5; octave < octaves; octave++, amplitude *= 0.55) {
    height += amplitude * noise(x, y, z);
    // Turning each octave hides the lattice.
    [x, y, z] = [2.3 * (0.8 * y + 0.6 * z), 2.3 * (0.8 * z - 0.6 * y), 2.3 * x];
  }
  return height;
}
