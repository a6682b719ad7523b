// Scenes of bubbles and thin glass.

import type { Vector } from '../../optics/vector.ts';
import { builtIn, withSunFollowing } from '../environment.ts';
import type { Scene, Sphere } from '../schema.ts';

const bubble = (center: Vector, radius: number, thickness: number): Sphere => ({
  center,
  radius,
  material: { type: 'film', ior: 1.33, thickness, drainage: 0.7 },
});

/** A film reflects only a few per cent, so its colours show against what is dark, under a bright sky. */
export const BUBBLES: Scene = withSunFollowing({
  version: 1,
  camera: { position: [0.3, 4.2, 6.6], target: [0, 0.95, 0.1], fovY: 30 },
  floor: { height: 0, albedo: [0.005, 0.007, 0.011] },
  ...builtIn('sky', 2.3),
  lights: [],
  spheres: [
    bubble([-0.3, 1.35, 0.3], 1.1, 760),
    bubble([1.9, 0, 0.6], 0.95, 1500),
    bubble([-2.4, 1.1, -0.6], 0.62, 620),
    bubble([1.55, 1.85, -0.9], 0.48, 900),
    bubble([-1.6, 0.55, 2], 0.34, 520),
  ],
  display: { glare: 1.5 },
});

/** After the picture in Whitted's "An improved illumination model for shaded display" (1980). */
export const WHITTED: Scene = {
  version: 1,
  camera: { position: [0, 2.3, 6.5], target: [0, 1.75, 0], fovY: 36 },
  floor: {
    height: 0,
    albedo: [0.62, 0.035, 0.02],
    pattern: { type: 'checker', size: 0.8, albedo: [0.78, 0.62, 0.04] },
  },
  sky: { zenith: [0.04, 0.17, 0.6], horizon: [0.09, 0.26, 0.7] },
  lights: [{ type: 'distant', direction: [-0.2, 1, 0.55], color: [1, 0.97, 0.9], intensity: 1.9 }],
  spheres: [
    { center: [-0.65, 2.2, 1.2], radius: 1.05, material: { type: 'film', ior: 1.5, tint: [0.94, 0.94, 0.94] } },
    { center: [1.15, 1.4, -0.7], radius: 0.95, material: { type: 'mirror', reflectance: [0.72, 0.72, 0.72] } },
  ],
};
