// Rough costs, in nanoseconds on a CPU adapter. Only their proportions matter: the frame loop measures
// the scale. They let it size the first piece of a scene that it has not seen.

import type { Size } from '../../scene/camera.ts';
import type { DrawnBody } from '../world/bodies.ts';
import { glassOf } from '../world/glass.ts';
import { shadowRaysOf } from '../world/lights.ts';
import type { Pair } from '../world/pairs.ts';
import type { SceneSummary } from '../world/summary.ts';
import type { Costs } from './quality.ts';
import { samplesFor } from './sampling.ts';

export const TONE_MAP_COST = 50;
/** One level. */
export const DENOISE_COST = 250;
export const STRETCH_COST = 15;
export const PATH_COST = 8000;

/** What a pair costs, in solves of a mirror ball. */
function solvesOf({ body, transmits }: Pair, bodies: DrawnBody[]): number {
  if (transmits) return glassOf(bodies[body].body)?.abbe ? 24 : 8;
  return bodies[body]?.shape.reflections ?? 1;
}

export function pixelCost({ scene, bodies, features, pairs, pairSamples }: SceneSummary): number {
  const [ray, solve] = [60, 95].map((cost) => cost + 8 * Math.sqrt(bodies.length));
  const transmitting = pairs.map((ofLight) => ofLight.filter(({ transmits }) => transmits).length);
  const sampledShare = ({ transmits }: Pair, light: number): number =>
    Math.min(pairSamples / (transmits ? transmitting[light] : pairs[light].length - transmitting[light]), 1);
  let [onSurface, inHaze] = [250 + 10 * bodies.length, 600];
  for (const [index, light] of scene.lights.entries()) {
    const solves = pairs[index].reduce((sum, pair) => sum + solvesOf(pair, bodies) * sampledShare(pair, index), 0);
    onSurface += shadowRaysOf(light, scene) * ray + solves * solve;
    inHaze += 4 * ray + 3 * solves * solve;
  }
  const total = (features.includes('SHINY_FLOOR') ? 2 : 1) * onSurface + (features.includes('HAZE') ? inHaze : 0);
  return (features.includes('PLANETS') || features.includes('PAPER') ? 2 : 1) * total;
}

/** Few paths go on for more than three bounces, except in haze. */
export function bounceCost({ bodies, bounces, features }: SceneSummary): number {
  if (bounces === 0) return 0;
  const vertices = Math.min(bounces, features.includes('HAZE') ? 10 : 3) + 1;
  const heavy = features.filter((name) => ['HAZE', 'PLANETS', 'NON_SPHERES', 'GLASS'].includes(name)).length;
  return vertices * (1 + heavy) * (450 + 12 * bodies.length);
}

/** `sampled` is what `withSampledPairs` makes of the summary. */
export function costsOf(summary: SceneSummary, sampled: SceneSummary, { width, height }: Size): Costs {
  const traceOf = (drawn: SceneSummary): number => width * height * (pixelCost(drawn) + bounceCost(drawn));
  return {
    trace: traceOf(summary),
    sampledTrace: sampled === summary ? undefined : traceOf(sampled),
    glints: summary.glints.counts.map((paths) => paths * PATH_COST),
    toneMap: width * height * (summary.bounces > 0 ? 4 * TONE_MAP_COST + 5 * DENOISE_COST : TONE_MAP_COST),
    stretch: width * height * STRETCH_COST,
    samples: samplesFor(summary),
  };
}
