// The sizes of the queues of vertices, and of the rounds that fill them: see shaders/integrator/queue.wesl.

import active from '../../../shaders/film/active.wesl?layout';
import vertex from '../../../shaders/integrator/vertex.wesl?layout';
import batch from '../../../shaders/scene/batch.wesl?layout';
import type { Size } from '../../scene/camera.ts';
import type { SceneSummary } from '../world/summary.ts';
import { pixelsOf } from './size.ts';

export const { BATCH_WORKGROUP } = batch.constants;
export const { MAX_STEPS } = active.constants;
export const ACTIVE_STEP_BYTES = 16;
const { Vertex, Approach } = vertex.structs;

/** A preview's coarse part has a queue of its own, so that it leaves the vertices of the fine part alone. */
export type QueueName = 'queue' | 'coarse_queue';

/** The bytes of the largest queue and the smallest. A vertex takes 64, or 112 in haze. */
const [LARGEST_QUEUE, SMALLEST_QUEUE] = [48 * 2 ** 20, 4 * 2 ** 20];
/** A round leaves at least this much room for each path. */
const LEAST_VERTICES_PER_PATH = 2;

/** The bytes of a film's queue. With bounces each path also has a walk, so the queue is smaller. */
export function queueBytes(name: QueueName, size: Size, hasBounces: boolean): number {
  const largest = name === 'queue' && !hasBounces ? LARGEST_QUEUE : LARGEST_QUEUE / 4;
  return Math.min(SMALLEST_QUEUE + (name === 'queue' ? 2 : 1) * Vertex.size * pixelsOf(size), largest);
}

/** The room that each path gets in a queue, until a picture has shown that it needs more. */
export const expectedVertices = ({ features }: SceneSummary): number =>
  (features.includes('GLASS') || features.includes('FILMS') ? 3 : LEAST_VERTICES_PER_PATH) *
  (features.includes('HAZE') ? 1.5 : 1);

/** The most paths of one round. It is 0 if the queue has no room even for one workgroup. */
export function roundLength(bytes: number, summary?: SceneSummary, verticesPerPath = LEAST_VERTICES_PER_PATH): number {
  const vertexBytes = Vertex.size + (summary?.features.includes('HAZE') ? Approach.size : 0);
  // The queue's header takes the room of one vertex.
  return BATCH_WORKGROUP * Math.floor((bytes / vertexBytes - 1) / verticesPerPath / BATCH_WORKGROUP);
}
