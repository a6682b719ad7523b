// Scenes of glass balls.

import type { Vector } from '../../optics/vector.ts';
import { GLASSES } from '../glasses.ts';
import type { Glass, Scene } from '../schema.ts';
import { resting } from './props.ts';

/** The lower the Sun, the further off is the floor along its rays, and so the lower the index that focuses there. */
const marble = (tint: Vector, ior = 1.27): Glass => ({ type: 'glass', ior, tint });

/** A low Sun draws each marble's focus out into a flame of its colour. */
export const MARBLES: Scene = {
  version: 1,
  camera: { position: [2.4, 2.5, 8], target: [0.4, 0.45, 0.6], fovY: 32 },
  floor: { height: 0, albedo: [0.2, 0.2, 0.21], pattern: { type: 'checker', size: 0.9, albedo: [0.11, 0.11, 0.125] } },
  sky: {
    zenith: [0.03, 0.07, 0.2],
    horizon: [0.07, 0.11, 0.24],
    glow: { direction: [-0.75, 0, -0.6], color: [1.5, 0.5, 0.1] },
    clouds: 0.7,
  },
  lights: [{ type: 'distant', direction: [-0.62, 0.53, -0.72], color: [1, 0.76, 0.48], intensity: 5.5 }],
  spheres: [
    resting(-0.1, -0.7, 1, marble([1, 1, 1])),
    resting(-2.2, 0.2, 0.62, marble([1, 0.08, 0.1])),
    resting(2.2, -1.1, 0.68, marble([0.08, 0.4, 1])),
    resting(-1.3, 2.9, 0.36, marble([0.12, 0.95, 0.4])),
    resting(0.55, 2.6, 0.4, marble([1, 0.62, 0.06])),
  ],
};

/** A clear ball gathers a low lamp's light into the marble behind it, which fans it out over the floor. */
export const IN_A_ROW: Scene = {
  version: 1,
  camera: { position: [0.4, 3.7, 7.9], target: [0, 0.3, 0.3], fovY: 35 },
  floor: { height: 0, albedo: [0.1, 0.1, 0.105] },
  sky: {
    zenith: [0.02, 0.045, 0.13],
    horizon: [0.05, 0.08, 0.18],
    glow: { direction: [0.3, 0, -1], color: [0.9, 0.35, 0.1] },
    clouds: 0.7,
  },
  lights: [
    {
      type: 'spot',
      position: [0, 1.65, -3.3],
      target: [0, 0.6, -0.9],
      angle: 62,
      softness: 0.25,
      color: [1, 0.93, 0.82],
      intensity: 130,
    },
  ],
  spheres: [
    resting(0, -0.9, 0.75, marble([1, 1, 1], 1.33)),
    resting(0.1, 0.75, 0.42, marble([1, 0.62, 0.1], 1.33)),
    resting(-1.55, -1.45, 0.7, marble([1, 1, 1], 1.33)),
    resting(-2.4, -0.1, 0.4, marble([1, 0.14, 0.22], 1.33)),
    resting(1.55, -1.45, 0.7, marble([1, 1, 1], 1.33)),
    resting(2.4, -0.1, 0.4, marble([0.12, 0.55, 1], 1.33)),
  ],
  display: { glare: 1.5 },
};

/** The burning sphere of Ibn al-Haytham's treatise. Its low index draws the cone out. */
export const BURNING_GLASS: Scene = {
  version: 1,
  camera: { position: [2.2, 2.1, 8.6], target: [0.7, 1.35, 0], fovY: 31 },
  floor: { height: 0, albedo: [0.1, 0.1, 0.11], pattern: { type: 'grid', size: 0.8, albedo: [0.3, 0.3, 0.33] } },
  sky: {
    zenith: [0.008, 0.016, 0.05],
    horizon: [0.025, 0.045, 0.1],
    glow: { direction: [-0.6, 0, -1], color: [0.3, 0.13, 0.06] },
    clouds: 0.6,
  },
  haze: { extinction: [0.025, 0.025, 0.025], albedo: [1, 1, 1], anisotropy: 0.2, height: 12 },
  lights: [
    {
      type: 'spot',
      position: [-9, 5.6, 0],
      target: [-0.7, 1.9, 0],
      angle: 6.3,
      softness: 0.2,
      color: [1, 0.68, 0.32],
      intensity: 2600,
    },
  ],
  spheres: [{ center: [-0.7, 1.9, 0], radius: 1, material: { type: 'glass', ior: 1.22 } }],
};

/**
 * Kamal al-Din al-Farisi's model of a raindrop: a round flask of water in a dark room, and one beam of light. The
 * screen is far enough off for the two bows to stand apart.
 */
export const RAINBOW: Scene = {
  version: 1,
  camera: { position: [-1.75, 0.75, 4.3], target: [4.6, 2.5, -6], fovY: 40 },
  floor: { height: 0, albedo: [0.001, 0.0012, 0.0018], finish: 'glossy' },
  sky: { zenith: [0.004, 0.007, 0.02], horizon: [0.012, 0.02, 0.045] },
  lights: [
    {
      type: 'spot',
      position: [0, 0.7, -24],
      target: [0, 0.6, 0],
      angle: 1.46,
      softness: 0,
      color: [1, 1, 1],
      intensity: 3.2e6,
    },
  ],
  spheres: [{ center: [0, 0.6, 0], radius: 0.6, material: { type: 'glass', ...GLASSES.water } }],
  bowls: [
    {
      center: [0, 0.6, 0],
      axis: [0, 0, 1],
      radius: 25,
      angle: 100,
      material: { type: 'matte', albedo: [0.8, 0.8, 0.8] },
    },
  ],
};
