// Rough costs, in nanoseconds on a CPU adapter. Only their proportions matter: the pacer measures
// the scale. They let it size the first piece of a scene that it has not seen.

import { HAZE_STEPS } from './constants.ts';
import type { World } from './world.ts';

export const DEVELOP_COST = 50;
export const PATH_COST = 8000;

export function pixelCost({ spheres, scene, pairs, features }: World): number {
  const count = spheres.length;
  const lighting = scene.lights.length * (30 + 10 * count) + pairs.length * (95 + 8 * Math.sqrt(count));
  const surfaces = (features.includes('SHINY_FLOOR') ? 2 : 1) * (250 + 15 * count + lighting);
  const haze = features.includes('HAZE') ? 1200 + 2 * HAZE_STEPS * lighting : 0;
  return (features.includes('PLANETS') || features.includes('PAPER') ? 2 : 1) * (surfaces + haze);
}
