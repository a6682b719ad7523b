// Rough costs, in nanoseconds on a CPU adapter. Only their proportions matter: the frame loop measures
// the scale. They let it size the first piece of a scene that it has not seen.

import type { DrawnBody } from '../world/bodies.ts';
import { glassOf } from '../world/glass.ts';
import { shadowRaysOf } from '../world/lights.ts';
import { memoized } from '../world/memoized.ts';
import type { Pair } from '../world/pairs.ts';
import type { SceneSummary } from '../world/summary.ts';

export const TONE_MAP_COST = 50;
export const UPSAMPLE_COST = 80;
/** The cost of going through a path's vertices once more, to look something up or to end the sample. */
export const RESOLVE_COST = 60;
/** The cost of a pixel in one level of an à-trous filter. */
export const FILTER_COST = 250;
export const UPSCALE_COST = 15;
/** The costs of solving one glint path, and of splatting it. The splat is serial, and so gains little from a GPU. */
export const GLINT_COST = 5000;
export const SPLAT_COST = 3000;

/** What a pair costs, in solves of a mirror ball. */
function solvesOf({ body, transmits }: Pair, bodies: DrawnBody[]): number {
  if (transmits) return glassOf(bodies[body].body)?.abbe ? 13 : 4.5;
  return bodies[body]?.shape.reflections ?? 1;
}

const rayCost = ({ bodies }: SceneSummary): number => 60 + 8 * Math.sqrt(bodies.length);

/** The cost of one glint's bokeh at a pixel, where about half of all paths give a glint. */
export const bokehCost = (summary: SceneSummary): number => 100 + rayCost(summary) + 4 * summary.bodies.length;

/** The work of a path, in segments of the plainest kind. */
function segmentsOf({ features }: SceneSummary): number {
  const branching =
    (features.includes('SHINY_FLOOR') ? 1.6 : 1) * (features.includes('GLASS') || features.includes('FILMS') ? 2.5 : 1);
  return branching * (features.includes('PLANETS') || features.includes('ROUGH') ? 2 : 1);
}

/** The cost of following a pixel's path. */
const pathCost = (summary: SceneSummary): number =>
  segmentsOf(summary) * (330 + 10 * summary.bodies.length + (summary.features.includes('HAZE') ? 150 : 0));

/** A photon's first ray is tested against every body. */
export const photonCost = (summary: SceneSummary): number => 1.3 * pathCost(summary) + 20 * summary.bodies.length;

/** The cost of each kernel for one pixel. */
export type PixelCosts = Record<'paths' | 'previewPaths' | 'direct' | 'directInHaze' | 'connected' | 'bounces', number>;

function workOutCosts(summary: SceneSummary): PixelCosts {
  const { scene, bodies, features, pairs, pairSamples } = summary;
  const [ray, solve] = [rayCost(summary), rayCost(summary) + 35];
  const transmitting = pairs.map((ofLight) => ofLight.filter(({ transmits }) => transmits).length);
  const sampledShare = ({ transmits }: Pair, light: number): number =>
    Math.min(pairSamples / (transmits ? transmitting[light] : pairs[light].length - transmitting[light]), 1);
  let [shadowRays, solves] = [0, 0];
  for (const [index, light] of scene.lights.entries()) {
    solves += pairs[index].reduce((sum, pair) => sum + solvesOf(pair, bodies) * sampledShare(pair, index), 0);
    shadowRays += shadowRaysOf(light, scene);
  }
  const factor = features.includes('PLANETS') || features.includes('PAPER') ? 2 : 1;
  const [onSurfaces, inHaze] = [features.includes('SHINY_FLOOR') ? 1.3 : 1, Number(features.includes('HAZE'))];
  return {
    paths: pathCost(summary),
    // A preview's paths take fewer branches through glass.
    previewPaths: (features.includes('GLASS') ? 0.7 : 1) * pathCost(summary),
    direct: factor * onSurfaces * (RESOLVE_COST + shadowRays * ray),
    directInHaze: factor * inHaze * (450 + 4 * scene.lights.length * ray),
    connected: factor * (onSurfaces + 3 * inHaze) * solves * solve,
    bounces: bounceCost(summary),
  };
}

export const pixelCosts = memoized(workOutCosts);

/** Few paths go on for more than three bounces, except in haze. */
function bounceCost({ bodies, bounces, features }: SceneSummary): number {
  if (bounces === 0) return 0;
  const vertices = Math.min(bounces, features.includes('HAZE') ? 10 : 3) + 1;
  const heavy = features.filter((name) => ['HAZE', 'PLANETS', 'SHELLS', 'GLASS'].includes(name)).length;
  return vertices * (1 + heavy) * (450 + 12 * bodies.length);
}
