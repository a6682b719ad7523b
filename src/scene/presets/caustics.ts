// Scenes of concave mirrors.

import { degrees, type Vector } from '../../optics/vector.ts';
import type { Bowl, Ring, Scene } from '../schema.ts';
import { COPPER, type Finish, GOLD, lacquer, resting, rounded, SILVER } from './props.ts';

const UP: Vector = [0, 1, 0];

const band = (base: Vector, radius: number, height: number, material: Finish, axis = UP): Ring => ({
  base,
  axis,
  radius,
  height,
  material,
});

/** A bowl that faces up, by its lowest point and the radii of its sphere and its rim. */
const dish = (y: number, radius: number, rim: number, material: Finish): Bowl => ({
  center: [0, y + radius, 0],
  axis: UP,
  radius,
  angle: rounded(degrees(Math.asin(rim / radius))),
  material,
});

const EVENING: Scene['sky'] = {
  zenith: [0.03, 0.04, 0.07],
  horizon: [0.12, 0.13, 0.18],
  glow: { direction: [-1, 0, 0.6], color: [2.4, 1.5, 0.8] },
  clouds: 0.9,
};

export const RING: Scene = {
  version: 1,
  camera: { position: [0.5, 6.6, 6.6], target: [0.15, 0, -0.1], fovY: 38 },
  floor: { height: 0, albedo: [0.5, 0.47, 0.46] },
  sky: EVENING,
  lights: [{ type: 'point', position: [-3.5, 1.9, 1.3], color: [1, 0.9, 0.76], intensity: 26 }],
  spheres: [resting(2.6, 1.9, 0.32, SILVER)],
  rings: [band([0, 0, 0], 1.9, 0.75, GOLD)],
};

const PORCELAIN = lacquer([0.85, 0.84, 0.8]);

/** Porcelain lined with gold. The drink is a bowl so shallow that it is flat. */
export const CUP: Scene = {
  version: 1,
  camera: { position: [0.6, 7.4, 5], target: [0.45, 1.05, 0], fovY: 38 },
  floor: { height: 0, albedo: [0.1, 0.17, 0.24], pattern: { type: 'grid', size: 0.7, albedo: [0.3, 0.38, 0.45] } },
  sky: EVENING,
  lights: [{ type: 'point', position: [-3.4, 3.9, 0.4], color: [1, 0.93, 0.82], intensity: 42 }],
  spheres: [],
  rings: [
    band([0, 1, 0], 1.5, 0.8, GOLD),
    band([0, 0.05, 0], 1.52, 1.75, PORCELAIN),
    band([1.98, 1, -0.14], 0.47, 0.28, GOLD, [0, 0, 1]),
  ],
  bowls: [dish(1.05, 150, 1.5, { type: 'matte', albedo: [0.34, 0.19, 0.1] }), dish(0, 11, 2.5, PORCELAIN)],
};

export const BURNING_MIRROR: Scene = {
  version: 1,
  camera: { position: [-2.4, 2.6, 10], target: [0.4, 1.7, 0], fovY: 36 },
  floor: { height: 0, albedo: [0.3, 0.3, 0.32], pattern: { type: 'grid', size: 1, albedo: [0.12, 0.12, 0.13] } },
  sky: { zenith: [0.004, 0.007, 0.018], horizon: [0.02, 0.03, 0.06] },
  haze: { extinction: [0.035, 0.035, 0.035], albedo: [1, 1, 1], anisotropy: 0, height: 14 },
  lights: [
    {
      type: 'spot',
      position: [-4, 4.1, 0],
      target: [3, 1.9, 0],
      angle: 13,
      softness: 0.12,
      color: [1, 0.82, 0.55],
      intensity: 330,
    },
  ],
  spheres: [resting(-2.2, 1.2, 0.4, COPPER)],
  bowls: [{ center: [-0.6, 1.75, 0], axis: [-1, -0.04, 0], radius: 3.6, angle: 27, material: SILVER }],
};
