// Rough costs, in nanoseconds on a CPU adapter. Only their proportions matter: the frame loop measures
// the scale. They let it size the first piece of a scene that it has not seen.

import haze from '../../../shaders/world/haze-samples.wgsl?layout';
import type { Size } from '../../scene/camera.ts';
import type { Costs } from '../pacing/quality.ts';
import { raysOf } from '../world/lights.ts';
import { pathCount, type World } from '../world/world.ts';
import { samplesFor } from './sampling.ts';

export const DEVELOP_COST = 50;
/** One level. */
export const SMOOTHING_COST = 250;
export const STRETCH_COST = 15;
export const PATH_COST = 8000;

export function pixelCost({ bodies, scene, pairs, features }: World): number {
  const count = bodies.length;
  const solves = pairs.length + 4 * pairs.filter(({ shell }) => shell).length;
  const rays = scene.lights.reduce((sum, light) => sum + raysOf(light, scene), 0);
  const lighting = rays * (60 + 8 * Math.sqrt(count)) + solves * (95 + 8 * Math.sqrt(count));
  const surfaces = (features.includes('SHINY_FLOOR') ? 2 : 1) * (250 + 10 * count + lighting);
  const inHaze = features.includes('HAZE') ? 1200 + 2 * haze.constants.HAZE_STEPS * lighting : 0;
  return (features.includes('PLANETS') || features.includes('PAPER') ? 2 : 1) * (surfaces + inHaze);
}

/** Few paths go on for more than three bounces, except in haze. */
export function bounceCost({ bodies, bounces, features }: World): number {
  if (bounces === 0) return 0;
  const events = Math.min(bounces, features.includes('HAZE') ? 10 : 3) + 1;
  const heavy = features.filter((name) => ['HAZE', 'PLANETS', 'SHELLS'].includes(name)).length;
  return events * (1 + heavy) * (450 + 12 * bodies.length);
}

export function costsOf(world: World, { width, height }: Size): Costs {
  return {
    trace: width * height * (pixelCost(world) + bounceCost(world)),
    glints: Array.from({ length: world.maxOrder + 1 }, (_, order) => pathCount(world, order) * PATH_COST),
    develop: width * height * (world.bounces > 0 ? 4 * DEVELOP_COST + 5 * SMOOTHING_COST : DEVELOP_COST),
    stretch: width * height * STRETCH_COST,
    samples: samplesFor(world),
  };
}
