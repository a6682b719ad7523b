// What the presets are made of.

import type { Vector } from '../../optics/vector.ts';
import type { Material, Ring, Scene, Sphere } from '../schema.ts';

/** Any material but a planet's. */
export type Finish = Ring['material'];

export const GOLD: Finish = { type: 'metal', metal: 'gold' };
export const COPPER: Finish = { type: 'metal', metal: 'copper' };
export const CHROME: Finish = { type: 'metal', metal: 'chrome' };
export const SILVER: Finish = { type: 'mirror', reflectance: [0.95, 0.95, 0.95] };
export const lacquer = (albedo: Vector): Finish => ({ type: 'glossy', albedo, ior: 1.5 });

export const resting = (x: number, z: number, radius: number, material: Material): Sphere => ({
  center: [x, radius, z],
  radius,
  material,
});

export const rounded = (value: number): number => Math.round(value * 1000) / 1000;

export const DUSK: Scene['sky'] = {
  zenith: [0.022, 0.034, 0.085],
  horizon: [0.055, 0.085, 0.17],
  glow: { direction: [0.25, 0, -1], color: [1.15, 0.34, 0.08] },
  clouds: 0.8,
};
