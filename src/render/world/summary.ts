// What there is to draw in a scene. It is enough to estimate a picture's cost, and quick even for the largest scene.

import type { EnvironmentMap } from '../../environment/prepare.ts';
import type { Layer, Scene } from '../../scene/schema.ts';
import { type DrawnBody, drawnBodies } from './bodies.ts';
import { FEATURES, type Feature, featuresOf } from './features.ts';
import { type GlintPaths, glintPathsOf } from './glints.ts';
import { KINDS, kindsOf } from './kinds.ts';
import { memoized } from './memoized.ts';
import { type Pair, PREVIEW_PAIRS, pairsOf } from './pairs.ts';

export interface SceneSummary {
  scene: Scene;
  /** The scene's environment image. Without it, the scene's sky is drawn. */
  map?: EnvironmentMap;
  layer: Layer;
  /** The kinds of light that the layer holds. */
  kinds: number;
  features: Feature[];
  /** True if the kinds include chained light, which needs photons. */
  hasPhotons: boolean;
  /** The number of bounces, which is 0 for a layer that holds no indirect light. */
  bounces: number;
  /** True if the camera has an aperture. */
  hasLens: boolean;
  /** A body's index here is its id in the shaders. */
  bodies: DrawnBody[];
  glints: GlintPaths;
  /** The most specular events that a glint's path has. */
  maxOrder: number;
  /** For each light, the specular bodies that it may shine on. */
  pairs: Pair[][];
  /** One sample of the picture takes at most this many pairs for each light and lobe. */
  pairSamples: number;
}

export function summarize(scene: Scene, layer: Layer, map?: EnvironmentMap): SceneSummary {
  const bounces = layer === 'all' || layer === 'indirect' ? (scene.display?.bounces ?? 0) : 0;
  const bodies = drawnBodies(scene);
  const kinds = kindsOf(scene, layer, bounces);
  const glints = glintPathsOf(scene, bodies);
  const isInLayer = ({ transmits }: Pair): boolean => layer !== (transmits ? 'reflected' : 'refracted');
  return {
    scene,
    map,
    layer,
    kinds,
    features: featuresOf({ ...scene, display: { ...scene.display, bounces } }),
    hasPhotons: (kinds & KINDS.CHAINED_LIGHT) !== 0,
    bounces,
    hasLens: FEATURES.LENS(scene),
    bodies,
    glints,
    maxOrder: glints.counts.length - 1,
    pairs: scene.lights.map((light) =>
      kinds & KINDS.CONNECTED_LIGHT ? pairsOf(scene, light, bodies).filter(isInLayer) : [],
    ),
    pairSamples: Number.POSITIVE_INFINITY,
  };
}

/** The summary for a preview that samples the pairs by importance. */
export const withSampledPairs = memoized(
  (summary: SceneSummary): SceneSummary => ({
    ...summary,
    pairSamples: Math.ceil(PREVIEW_PAIRS / summary.scene.lights.length),
  }),
);
