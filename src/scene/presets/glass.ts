// Scenes of glass balls.

import type { Vector } from '../../optics/vector.ts';
import { GLASSES } from '../glasses.ts';
import type { Glass, Scene } from '../schema.ts';
import { resting } from './props.ts';

const tinted = (tint: Vector, ior = 1.52): Glass => ({ type: 'glass', ior, tint });

/** A low Sun draws each marble's focus out into a long flame of its colour. */
export const MARBLES: Scene = {
  version: 1,
  camera: { position: [3.4, 2.5, 7.8], target: [0.7, 0.45, 0.5], fovY: 32 },
  floor: { height: 0, albedo: [0.4, 0.36, 0.32], pattern: { type: 'checker', size: 1.1, albedo: [0.25, 0.225, 0.2] } },
  sky: {
    zenith: [0.05, 0.1, 0.24],
    horizon: [0.3, 0.3, 0.36],
    glow: { direction: [-1, 0, -0.75], color: [2.6, 1.3, 0.45] },
    clouds: 0.5,
  },
  lights: [{ type: 'distant', direction: [-0.75, 0.5, -0.6], color: [1, 0.8, 0.55], intensity: 3.2 }],
  spheres: [
    resting(0, -0.6, 1, { type: 'glass', ior: 1.3, abbe: 30 }),
    resting(-1.7, 1, 0.62, tinted([1, 0.1, 0.12], 1.3)),
    resting(2.1, -1.3, 0.7, tinted([0.1, 0.4, 1], 1.3)),
    resting(0.1, 1.9, 0.45, tinted([0.12, 0.9, 0.35], 1.3)),
    resting(2.9, 0.7, 0.4, tinted([1, 0.6, 0.06], 1.3)),
  ],
};

/** The burning sphere of Ibn al-Haytham's treatise. */
export const BURNING_GLASS: Scene = {
  version: 1,
  camera: { position: [1.4, 2.3, 9.5], target: [0.7, 1.75, 0], fovY: 32 },
  floor: { height: 0, albedo: [0.2, 0.2, 0.22], pattern: { type: 'grid', size: 1, albedo: [0.08, 0.08, 0.09] } },
  sky: {
    zenith: [0.004, 0.007, 0.02],
    horizon: [0.02, 0.03, 0.06],
    glow: { direction: [-1, 0, 0], color: [0.25, 0.16, 0.1] },
  },
  haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0.2, height: 14 },
  lights: [
    {
      type: 'spot',
      position: [-9, 6.2, 0],
      target: [-0.6, 2.3, 0],
      angle: 6,
      softness: 0.15,
      color: [1, 0.8, 0.55],
      intensity: 3000,
    },
  ],
  spheres: [{ center: [-0.6, 2.3, 0], radius: 1, material: { type: 'glass', ior: 1.25 } }],
};

/** Kamal al-Din al-Farisi's model of a raindrop: a round flask of water, in a dark room with one beam of light. */
export const RAINBOW: Scene = {
  version: 1,
  camera: { position: [1.6, 1.9, 6], target: [0, 3, -6], fovY: 46 },
  floor: { height: 0, albedo: [0.03, 0.03, 0.035] },
  sky: { zenith: [0.004, 0.006, 0.014], horizon: [0.012, 0.016, 0.03] },
  lights: [
    {
      type: 'spot',
      position: [0, 0.8, -8.5],
      target: [0, 1, 0],
      angle: 4,
      softness: 0.02,
      color: [1, 1, 1],
      intensity: 120000,
    },
  ],
  spheres: [{ center: [0, 1, 0], radius: 0.6, material: { type: 'glass', ...GLASSES.water } }],
  bowls: [
    { center: [0, 1, 0], axis: [0, 0, 1], radius: 9, angle: 90, material: { type: 'matte', albedo: [0.8, 0.8, 0.8] } },
  ],
};
