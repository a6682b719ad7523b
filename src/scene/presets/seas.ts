// Seas with waves.

import type { Light, Scene, Sphere } from '../schema.ts';
import { CHROME, GOLD } from './props.ts';
import { SHORE } from './titan.ts';

const [titan, ...hills] = SHORE.spheres;

/** Titan's shore in a breeze, in km. Cassini saw slopes of 6° ± 1° on Punga Mare (Barnes et al. 2014). */
export const TITAN_WAVES: Scene = {
  ...SHORE,
  camera: { position: [1.6, 0.022, -3.9], target: [1.59, 0.022, -4.05], fovY: 50 },
  spheres: [{ ...titan, material: { ...titan.material, waves: { slope: 6, length: 0.016 } } } as Sphere, ...hills],
  lights: [{ ...SHORE.lights[0], direction: [-0.22, 0.2, -1] } as Light],
  display: { bounces: 3, exposure: -0.5 },
};

/** In metres. By Cox and Munk (1954), slopes of 8° come with a wind of 3 m/s. */
export const SUNSET: Scene = {
  version: 1,
  camera: { position: [0, 2.2, 11], target: [0, 1.7, 0], fovY: 36 },
  floor: { height: 0, albedo: [0.004, 0.03, 0.045], finish: 'glossy', waves: { slope: 8, length: 3.2 } },
  sky: {
    zenith: [0.035, 0.07, 0.17],
    horizon: [0.2, 0.15, 0.2],
    glow: { direction: [-0.1, 0, -1], color: [2.2, 0.62, 0.1] },
    clouds: 0.6,
  },
  lights: [{ type: 'distant', direction: [-0.1, 0.1, -1], color: [1, 0.4, 0.1], intensity: 0.2, angularDiameter: 1 }],
  spheres: [
    { center: [2.3, 0.55, 1], radius: 1.05, material: CHROME },
    { center: [-3.1, 0.2, 2.4], radius: 0.45, material: GOLD },
  ],
};
