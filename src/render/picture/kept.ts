// What a picture leaves in the film for later ones, and which changes of the scene leave it true.

import type { Size } from '../../scene/camera.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { isSameBut, type Motion } from '../world/motion.ts';
import type { SceneSummary } from '../world/summary.ts';
import type { QueueName } from './queues.ts';

/** A photon map, with the scene and the picture that it was made for. */
export type PhotonMap = { summary: SceneSummary; size: Size; photons: number };

export interface Kept extends Partial<Record<QueueName, number>> {
  /** The scene that all this is true of. */
  summary?: SceneSummary;
  /** The G-buffer's width in pixels, if it has none of the lights' light. A queue's entry is the width of its vertices. */
  gbuffer?: number;
  photonMap?: PhotonMap;
  /** The part of the floor where the map of its light has its detail, and the texels along the map's side. */
  floorMap?: { region: Ball; side: number };
}

export function keptAfter(motion: Motion | undefined, kept: Kept): Kept {
  const { gbuffer, queue, coarse_queue, photonMap, floorMap } = kept;
  if (motion === 'lights') return { gbuffer, queue, coarse_queue };
  // The photons' light in haze is true of only one view.
  return motion === 'camera' ? { floorMap, ...(!photonMap?.summary.scene.haze && { photonMap }) } : {};
}

/** What is still true of a new scene. One that has not changed is the same but for its lights, and but for its camera. */
export function keptFor(summary: SceneSummary, kept: Kept): Kept {
  const motions = (['lights', 'camera'] as const).filter((motion) => isSameBut(motion, summary, kept.summary));
  if (motions.length === 2) return { ...kept, summary };
  return Object.assign({ summary }, ...motions.map((motion) => keptAfter(motion, kept)));
}
