// Which bodies a ray may meet, so that it need not try them all. Every list errs on the side of too many,
// so the picture is the same as without them.
//
// The camera, each light and each body have a table, with a list for each bin of directions. Each pair of
// light and mirror has one list. Those of the bodies are kept for as long as no body moves.

import layout from '../../../shaders/world/culling.wgsl?layout';
import type { Scene } from '../../scene/schema.ts';
import { BINS } from './bins.ts';
import type { DrawnBody } from './bodies.ts';
import { ballOf, type Pair, sourceFor } from './lights.ts';
import { LIST_WORDS, ListWriter } from './lists.ts';

const { CAMERA_TABLE, LIGHT_TABLES, BODY_TABLES } = layout.constants;

/** Words for the buffer, from `start` on. */
export interface Stretch {
  start: number;
  words: Uint32Array<ArrayBuffer>;
}

export interface Culling {
  /** The same object for as long as its words are the same. */
  ofBodies: Stretch;
  ofEnds: Stretch;
  /** For each pair, the list of the bodies that may stand between the light and the mirror. */
  between: number[];
}

const scratch = new Uint32Array(LIST_WORDS);
let kept: { key: string; stretch: Stretch } | undefined;

/** A ray that leaves a solid body cannot meet it again. */
const ownId = (bodies: DrawnBody[], id: number): number | undefined => (bodies[id].shape.solid ? id : undefined);

function listsOfBodies(bodies: DrawnBody[]): Stretch {
  const key = bodies.map(({ kind, center, radius }) => `${kind},${center},${radius}`).join();
  if (kept?.key === key) return kept.stretch;
  const writer = new ListWriter(scratch, BODY_TABLES + bodies.length * BINS, LIST_WORDS, bodies);
  for (const [id, body] of bodies.entries()) writer.binned(BODY_TABLES + id * BINS, body, ownId(bodies, id));
  kept = { key, stretch: { start: BODY_TABLES, words: scratch.slice(BODY_TABLES, writer.end) } };
  return kept.stretch;
}

export function cull({ camera, lights }: Scene, bodies: DrawnBody[], pairs: Pair[]): Culling {
  const writer = new ListWriter(scratch, LIGHT_TABLES + lights.length * BINS, BODY_TABLES, bodies);
  scratch[0] = writer.everything;
  writer.binned(CAMERA_TABLE, { center: camera.position, radius: 0 });
  for (const [index, light] of lights.entries()) {
    const table = LIGHT_TABLES + index * BINS;
    if (light.type === 'distant') scratch.fill(writer.everything, table, table + BINS);
    else writer.binned(table, ballOf(light));
  }
  const between = pairs.map(({ light, mirror }) =>
    writer.between(bodies[mirror], sourceFor(lights[light], bodies[mirror], bodies), ownId(bodies, mirror)),
  );
  return { between, ofEnds: { start: 0, words: scratch.slice(0, writer.end) }, ofBodies: listsOfBodies(bodies) };
}
