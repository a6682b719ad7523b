// What there is to draw in a scene: enough to tell its cost, and quick even for the largest.

import type { Layer, Scene } from '../../scene/schema.ts';
import type { Needs } from '../device/pipelines.ts';
import { type DrawnBody, drawnBodies, reflects } from './bodies.ts';
import { type Crowd, thinOut, UNCROWDED } from './crowd.ts';
import { type Effort, effortsOf } from './effort.ts';
import { needsOf } from './features.ts';
import { type Pair, pairsOf } from './pairs.ts';

/** Paths of three reflections are solved in scenes with at most this many mirrors. */
const SMALL_SCENE = 8;

export interface Survey extends Needs {
  scene: Scene;
  layer: Layer;
  /** Their places here are their ids in the shaders. */
  bodies: DrawnBody[];
  mirrorSpheres: number;
  mirrorShells: number;
  /** How many mirrors a glint's path can go from one to another of. */
  chainMirrors: number;
  /** The most reflections that a glint's path has. */
  maxOrder: number;
  pairs: Pair[];
  efforts: Effort[];
  /** What stands in for the pairs that are left out, if any are. */
  crowd?: Crowd;
}

export function surveyOf(scene: Scene, layer: Layer): Survey {
  const needs = needsOf(scene, layer);
  const bodies = drawnBodies(scene);
  const mirrors = bodies.filter(reflects);
  const mirrorSpheres = mirrors.filter(({ shape }) => shape.solid).length;
  const chainMirrors = mirrorSpheres + Number(needs.features.includes('SHINY_FLOOR'));
  const pairs = needs.features.includes('MIRRORED_LIGHT') ? pairsOf(scene, bodies) : [];
  return {
    ...needs,
    scene,
    layer,
    bodies,
    mirrorSpheres,
    mirrorShells: mirrors.length - mirrorSpheres,
    chainMirrors,
    maxOrder: chainMirrors <= SMALL_SCENE ? 3 : 2,
    pairs,
    efforts: effortsOf(scene, pairs),
  };
}

/** For a sketch that cannot afford every pair. It is the same survey where there are few. */
export function roughened(survey: Survey): Survey {
  if (survey.pairs.length <= UNCROWDED) return survey;
  const { pairs, crowd } = thinOut(survey.scene, survey.bodies, survey.pairs);
  return { ...survey, pairs, crowd, efforts: effortsOf(survey.scene, pairs) };
}

/** How many paths have at most `order` reflections, in the numbering of the glints pass. */
export function pathCount({ chainMirrors, mirrorShells, scene }: Survey, order: number): number {
  let sequences = order > 0 ? 1 + 4 * mirrorShells : 1;
  for (let k = 0; k < order; k++) sequences += chainMirrors * (chainMirrors - 1) ** k;
  return sequences * scene.lights.length;
}
