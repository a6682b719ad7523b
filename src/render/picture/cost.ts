// Rough costs, in nanoseconds on a CPU adapter. Only their proportions matter: the frame loop measures
// the scale. They let it size the first piece of a scene that it has not seen.

import type { Size } from '../../scene/camera.ts';
import type { DrawnBody } from '../world/bodies.ts';
import { glassOf } from '../world/glass.ts';
import { shadowRaysOf } from '../world/lights.ts';
import type { Pair } from '../world/pairs.ts';
import type { SceneSummary } from '../world/summary.ts';

export const TONE_MAP_COST = 50;
export const UPSAMPLE_COST = 80;
/** The cost of a pixel in one level of an à-trous filter. */
export const FILTER_COST = 250;
export const STRETCH_COST = 15;
/** The costs of solving one glint path, and of splatting it. The splat is serial, and so gains little from a GPU. */
export const PATH_COST = 5000;
export const SPLAT_COST = 3000;

/** What a pair costs, in solves of a mirror ball. */
function solvesOf({ body, transmits }: Pair, bodies: DrawnBody[]): number {
  if (transmits) return glassOf(bodies[body].body)?.abbe ? 24 : 8;
  return bodies[body]?.shape.reflections ?? 1;
}

const rayCost = ({ bodies }: SceneSummary): number => 60 + 8 * Math.sqrt(bodies.length);

/** The work of a path, in segments of the plainest kind. */
function segmentsOf({ features }: SceneSummary): number {
  const branching = (features.includes('SHINY_FLOOR') ? 1.6 : 1) * (features.includes('GLASS') ? 2.5 : 1);
  return branching * (features.includes('PLANETS') || features.includes('ROUGH') ? 2 : 1);
}

/** The cost of a pixel's path, with the sky's light but none of the lights'. */
export const viewCost = (summary: SceneSummary): number =>
  segmentsOf(summary) * (330 + 10 * summary.bodies.length + (summary.features.includes('HAZE') ? 150 : 0));

/** A photon's first ray is tested against every body. */
export const photonCost = (summary: SceneSummary): number => 1.3 * viewCost(summary) + 20 * summary.bodies.length;

/** The costs of the lights' light at one point of a surface, and along one ray through haze. */
export function lightCosts(summary: SceneSummary): { onSurface: number; inHaze: number } {
  const { scene, bodies, features, pairs, pairSamples } = summary;
  const [ray, solve] = [rayCost(summary), rayCost(summary) + 35];
  const transmitting = pairs.map((ofLight) => ofLight.filter(({ transmits }) => transmits).length);
  const sampledShare = ({ transmits }: Pair, light: number): number =>
    Math.min(pairSamples / (transmits ? transmitting[light] : pairs[light].length - transmitting[light]), 1);
  let [onSurface, inHaze] = [0, 450];
  for (const [index, light] of scene.lights.entries()) {
    const solves = pairs[index].reduce((sum, pair) => sum + solvesOf(pair, bodies) * sampledShare(pair, index), 0);
    onSurface += shadowRaysOf(light, scene) * ray + solves * solve;
    inHaze += 4 * ray + 3 * solves * solve;
  }
  const factor = features.includes('PLANETS') || features.includes('PAPER') ? 2 : 1;
  return { onSurface: factor * onSurface, inHaze: features.includes('HAZE') ? factor * inHaze : 0 };
}

/** The cost of a pixel in the trace. */
export function pixelCost(summary: SceneSummary): number {
  const { onSurface, inHaze } = lightCosts(summary);
  return viewCost(summary) + (summary.features.includes('SHINY_FLOOR') ? 1.3 : 1) * onSurface + inHaze;
}

/** Few paths go on for more than three bounces, except in haze. */
export function bounceCost({ bodies, bounces, features }: SceneSummary): number {
  if (bounces === 0) return 0;
  const vertices = Math.min(bounces, features.includes('HAZE') ? 10 : 3) + 1;
  const heavy = features.filter((name) => ['HAZE', 'PLANETS', 'NON_SPHERES', 'GLASS'].includes(name)).length;
  return vertices * (1 + heavy) * (450 + 12 * bodies.length);
}

/** The cost of a pixel on its way from the samples to the picture. */
export const developCost = ({ bounces }: SceneSummary): number =>
  bounces > 0 ? 3 * TONE_MAP_COST + 5 * FILTER_COST : TONE_MAP_COST;

export const glintsCost = ({ glints }: SceneSummary, order: number): number =>
  glints.counts[order] * (PATH_COST + SPLAT_COST);

/** The cost of one whole sample of a picture. */
export const sampleCost = (summary: SceneSummary, { width, height }: Size): number =>
  width * height * (pixelCost(summary) + bounceCost(summary)) + glintsCost(summary, summary.maxOrder);
