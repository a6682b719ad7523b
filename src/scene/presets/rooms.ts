// Scenes with walls.

import type { Vector } from '../../optics/vector.ts';
import type { Plate, Scene } from '../schema.ts';
import { resting, SILVER } from './props.ts';

const wall = (center: Vector, axis: Vector, albedo: Vector): Plate => ({
  center,
  axis,
  width: 4,
  height: 4,
  material: { type: 'matte', albedo },
});

const WHITE: Vector = [0.73, 0.71, 0.68];

/** After the box of Goral, Torrance, Greenberg and Battaile (1984), with the two balls that Jensen (1996) put in it. */
export const CORNELL_BOX: Scene = {
  version: 1,
  camera: { position: [0, 2, 8.4], target: [0, 2, 0], fovY: 36 },
  lights: [
    {
      type: 'spot',
      position: [0, 3.74, 0.1],
      target: [0, 0, 0.1],
      angle: 90,
      softness: 0.3,
      radius: 0.2,
      color: [1, 0.88, 0.7],
      intensity: 9,
    },
  ],
  spheres: [resting(-0.85, -0.7, 0.75, SILVER), resting(0.95, 0.65, 0.72, { type: 'glass', ior: 1.5 })],
  plates: [
    wall([0, 0, 0], [0, 1, 0], WHITE),
    wall([0, 4, 0], [0, -1, 0], WHITE),
    wall([0, 2, -2], [0, 0, 1], WHITE),
    wall([-2, 2, 0], [1, 0, 0], [0.63, 0.065, 0.05]),
    wall([2, 2, 0], [-1, 0, 0], [0.14, 0.45, 0.091]),
  ],
  display: { bounces: 4 },
};
