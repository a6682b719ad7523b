// Scenes of concave mirrors.

import { degrees, type Vector } from '../../optics/vector.ts';
import { builtIn } from '../environment.ts';
import type { Bowl, Light, Ring, Scene, Sphere } from '../schema.ts';
import { type Finish, GOLD, lacquer, resting, rounded } from './props.ts';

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
  zenith: [0.012, 0.024, 0.06],
  horizon: [0.2, 0.2, 0.26],
  glow: { direction: [-1, 0, 0.6], color: [3, 2, 1.1] },
  clouds: 0.3,
};

const spot = (
  position: Vector,
  target: Vector,
  angle: number,
  softness: number,
  color: Vector,
  intensity: number,
): Light => ({
  type: 'spot',
  position,
  target,
  angle,
  softness,
  color,
  intensity,
});

export const RING: Scene = {
  version: 1,
  camera: { position: [0.7, 5.9, 6.6], target: [0.25, 0.25, -0.1], fovY: 38 },
  floor: { height: 0, albedo: [0.42, 0.42, 0.46], pattern: { type: 'grid', size: 0.9, albedo: [0.27, 0.27, 0.31] } },
  sky: EVENING,
  lights: [spot([-3.5, 1.55, 0.9], [1, 0.2, -0.2], 42, 0.9, [1, 0.86, 0.66], 75)],
  spheres: [],
  rings: [band([0, 0, 0], 2, 0.8, GOLD)],
};

/** Beads on the floor, all round a band of radius 1.3 but for a gap at the front. A band alone has no thickness. */
const BEADS = Array.from({ length: 17 }, (_, index): Sphere => {
  const turn = 1.75 + 0.3295 * index;
  return resting(rounded(1.56 * Math.cos(turn)), rounded(1.56 * Math.sin(turn)), 0.255, GOLD);
});

export const JEWEL: Scene = {
  version: 1,
  camera: { position: [0.3, 4.5, 5.7], target: [0.1, 0.1, 0.2], fovY: 33 },
  floor: { height: 0, albedo: [0.1, 0.014, 0.02] },
  ...builtIn('city', 0.45),
  lights: [{ type: 'point', position: [-2.25, 1.2, -0.1], color: [1, 0.9, 0.75], intensity: 36 }],
  spheres: [...BEADS, resting(0.586, 1.7, 0.49, { type: 'glass', ior: 1.58, tint: [0.1, 0.95, 0.45] })],
  rings: [band([0, 0, 0], 1.3, 0.44, GOLD)],
  display: { glare: 2 },
};

const PORCELAIN = lacquer([0.85, 0.84, 0.8]);

/** Porcelain lined with gold. The drink is a bowl so shallow that it is flat. */
export const CUP: Scene = {
  version: 1,
  camera: { position: [0.6, 7, 5.6], target: [0.4, 1, 0], fovY: 40 },
  floor: { height: 0, albedo: [0.1, 0.17, 0.24], pattern: { type: 'grid', size: 0.7, albedo: [0.3, 0.38, 0.45] } },
  sky: EVENING,
  lights: [{ type: 'point', position: [-2.5, 3, -0.6], color: [1, 0.93, 0.82], intensity: 24 }],
  spheres: [],
  rings: [
    band([0, 1, 0], 1.5, 0.8, GOLD),
    band([0, 0.05, 0], 1.52, 1.75, PORCELAIN),
    band([1.98, 1, -0.14], 0.47, 0.28, GOLD, [0, 0, 1]),
  ],
  bowls: [dish(1.05, 150, 1.5, { type: 'matte', albedo: [0.3, 0.15, 0.07] }), dish(0, 11, 2.5, PORCELAIN)],
  display: { bounces: 2 },
};

/** The handle is a ring that goes through the wall, where the drink hides the rest of it. */
export const COFFEE: Scene = {
  version: 1,
  camera: { position: [0.5, 6.6, 5.4], target: [0.25, 1.15, 0.1], fovY: 37 },
  floor: { height: 0, albedo: [0.025, 0.07, 0.09] },
  ...builtIn('city', 0.2),
  lights: [{ type: 'point', position: [-2.3, 3.1, 0.7], color: [1, 0.9, 0.75], intensity: 28 }],
  spheres: [],
  rings: [
    band([0, 1.45, 0], 1.5, 0.67, GOLD),
    band([0, 0.05, 0], 1.52, 2.05, PORCELAIN),
    band([1.86, 0.97, -0.17], 0.6, 0.34, GOLD, [0, 0, 1]),
  ],
  bowls: [dish(1.5, 150, 1.5, { type: 'matte', albedo: [0.24, 0.11, 0.045] }), dish(0, 11, 2.5, PORCELAIN)],
};

export const BURNING_MIRROR: Scene = {
  version: 1,
  camera: { position: [-2.6, 2.3, 10], target: [0.3, 1.6, 0], fovY: 36 },
  floor: { height: 0, albedo: [0.3, 0.3, 0.32], pattern: { type: 'grid', size: 1, albedo: [0.12, 0.12, 0.13] } },
  sky: {
    zenith: [0.006, 0.01, 0.028],
    horizon: [0.03, 0.045, 0.09],
    glow: { direction: [-1, 0, 0], color: [0.3, 0.2, 0.15] },
  },
  haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0, height: 14 },
  lights: [spot([-4.2, 3.2, 0], [2.7, 1.75, 0], 12.4, 0.1, [0.8, 0.88, 1], 420)],
  spheres: [],
  bowls: [
    {
      center: [-1.5, 1.9, 0],
      axis: [-1, 0.035, 0],
      radius: 4.5,
      angle: 21,
      material: { type: 'mirror', reflectance: [1, 0.56, 0.16] },
    },
  ],
};
