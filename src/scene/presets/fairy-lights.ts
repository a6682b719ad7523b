// Baubles under a string of lights, with the focus on one of them.

import { dot, normalize, subtract, type Vector } from '../../optics/vector.ts';
import { builtIn } from '../environment.ts';
import type { Light, Material, Scene } from '../schema.ts';
import { GOLD, resting, rounded, SILVER } from './props.ts';

const lacquered = (reflectance: Vector): Material => ({ type: 'mirror', reflectance });

const COLORS: Vector[] = [
  [1, 0.45, 0.1],
  [1, 0.6, 0.22],
  [1, 0.14, 0.08],
  [1, 0.6, 0.2],
  [0.2, 0.75, 0.7],
  [1, 0.5, 0.12],
  [1, 0.68, 0.34],
];

/** Lights along a string that sags between two hooks. */
function string(from: Vector, to: Vector, sag: number, count: number, intensity: number): Light[] {
  return Array.from({ length: count }, (_, n) => {
    const share = (n + 0.5) / count;
    const position = from.map((start, axis) => start + share * (to[axis] - start)) as Vector;
    // No two bulbs of a real string hang alike.
    position[1] += 0.16 * Math.sin(5.1 * n) - 4 * sag * share * (1 - share);
    return {
      type: 'point',
      position: position.map(rounded) as Vector,
      color: COLORS[(n + count) % COLORS.length],
      intensity,
    };
  });
}

const [position, target, subject]: Vector[] = [
  [0.3, 1.25, 6.5],
  [0, 1.05, 0],
  [-0.35, 0.9, 0.55],
];

export const FAIRY_LIGHTS: Scene = {
  version: 1,
  camera: {
    position,
    target,
    fovY: 30,
    aperture: 0.5,
    focus: rounded(dot(subtract(subject, position), normalize(subtract(target, position)))),
    subject,
    blades: 7,
  },
  floor: { height: 0, albedo: [0.3, 0.27, 0.27], finish: 'mirror' },
  ...builtIn('dawn', 0.06, 180),
  lights: [
    ...string([-7.5, 4.6, -9], [7, 4.2, -7], 2.1, 12, 0.27),
    ...string([-10, 3, -14], [10, 6.5, -16], 1.7, 9, 0.3),
    ...string([-5, 4.2, 1.5], [5, 4.6, 3], 1.2, 9, 2.2),
  ],
  spheres: [
    resting(-0.4, 0, 0.85, lacquered([0.88, 0.085, 0.07])),
    resting(1.25, -1.6, 0.7, GOLD),
    resting(-2.3, -2.6, 0.72, SILVER),
    resting(1.05, 1.1, 0.34, SILVER),
    resting(3.1, -4.2, 0.75, lacquered([0.06, 0.5, 0.3])),
    resting(-1.6, 2.2, 0.3, GOLD),
  ],
  display: { glare: 3 },
};
