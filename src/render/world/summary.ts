// What there is to draw in a scene. It is enough to estimate a picture's cost, and quick even for the largest scene.

import glints from '../../../shaders/glints/glass.wesl?layout';
import type { EnvironmentMap } from '../../environment/prepare.ts';
import type { Layer, Scene } from '../../scene/schema.ts';
import { type DrawnBody, drawnBodies, reflects } from './bodies.ts';
import { type Feature, featuresOf } from './features.ts';
import { glassOf } from './glass.ts';
import { hasShinyFloor } from './materials.ts';
import { hasManyPairs, type Pair, PREVIEW_PAIRS, pairsOf } from './pairs.ts';

/** Glints of three reflections are solved in scenes with at most this many mirrors. */
const SMALL_SCENE = 8;

export interface SceneSummary {
  scene: Scene;
  /** Of the scene's image. Without it, the scene's sky is drawn. */
  map?: EnvironmentMap;
  layer: Layer;
  features: Feature[];
  /** 0 for a layer that holds no indirect light. */
  bounces: number;
  /** Their indices here are their ids in the shaders. */
  bodies: DrawnBody[];
  mirrorSpheres: number;
  /** They are the first of those. */
  glassSpheres: number;
  mirrorShells: number;
  /** The mirrors that a glint of several reflections can use: the spheres, and a shiny floor. */
  chainMirrors: number;
  /** The most reflections that a glint's path has. */
  maxOrder: number;
  /** For each light, the mirrors that it may shine on. */
  pairs: Pair[][];
  /** One sample of the picture takes at most this many pairs of each light and kind. */
  pairSamples: number;
}

export function summarize(scene: Scene, layer: Layer, map?: EnvironmentMap): SceneSummary {
  const bounces = layer === 'all' || layer === 'indirect' ? (scene.display?.bounces ?? 0) : 0;
  const bodies = drawnBodies(scene);
  const mirrors = bodies.filter(reflects);
  const mirrorSpheres = mirrors.filter(({ shape }) => shape.solid).length;
  const chainMirrors = mirrorSpheres + Number(hasShinyFloor(scene));
  const isConnected = bounces > 0 || !['direct', 'glints', 'indirect'].includes(layer);
  const isInLayer = ({ refracts }: Pair): boolean => layer !== (refracts ? 'reflected' : 'refracted');
  return {
    scene,
    map,
    layer,
    features: featuresOf(scene),
    bounces,
    bodies,
    mirrorSpheres,
    glassSpheres: bodies.filter(({ body }) => glassOf(body)).length,
    mirrorShells: mirrors.length - mirrorSpheres,
    chainMirrors,
    maxOrder: chainMirrors <= SMALL_SCENE ? 3 : 2,
    pairs: scene.lights.map((light) => (isConnected ? pairsOf(scene, light, bodies).filter(isInLayer) : [])),
    pairSamples: Number.POSITIVE_INFINITY,
  };
}

/** For a preview that cannot afford every pair, and samples them by importance. With few pairs it is `summary`. */
export function withSampledPairs(summary: SceneSummary): SceneSummary {
  const { scene } = summary;
  return hasManyPairs(scene) ? { ...summary, pairSamples: Math.ceil(PREVIEW_PAIRS / scene.lights.length) } : summary;
}

/** How many paths have at most `order` reflections, in the numbering of the glints pass. */
export function pathCount({ chainMirrors, mirrorShells, glassSpheres, scene }: SceneSummary, order: number): number {
  let sequences = order > 0 ? 1 + 4 * mirrorShells + glints.constants.GLASS_PATHS * glassSpheres : 1;
  for (let k = 0; k < order; k++) sequences += chainMirrors * (chainMirrors - 1) ** k;
  return sequences * scene.lights.length;
}
