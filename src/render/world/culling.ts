// Which bodies a ray may meet, so that it need not try them all. Every list errs on the side of too many,
// so the picture is the same as without them.
//
// The camera, each light and each body have a table, with a list for each bin of directions. Each pair of
// light and mirror has one list. Those of the bodies take long to make, so they are kept while at most one
// body moves. That one is loose: it is in all of them, and its own table is made afresh, like a light's.

import layout from '../../../shaders/world/culling.wgsl?layout';
import type { Scene } from '../../scene/schema.ts';
import { COARSE_BINS, FINE_BINS } from './bins.ts';
import type { DrawnBody } from './bodies.ts';
import type { Crowd } from './crowd.ts';
import { ballOf, sourceFor } from './lights.ts';
import { LIST_WORDS, type List, ListWriter } from './lists.ts';
import type { Pair } from './pairs.ts';

const { END_TABLES, BODY_TABLES } = layout.constants;
const BINS = COARSE_BINS.count;

/** Words for the buffer, from `start` on. */
export interface Stretch {
  start: number;
  words: Uint32Array<ArrayBuffer>;
}

export interface Culling {
  /** The same object for as long as its words are the same. */
  ofBodies: Stretch;
  /** To be written after those. */
  ofEnds: Stretch[];
  /** For each pair, the list of the other bodies that may stand between the light and the mirror. */
  between: List[];
  /** The side of the ends' grid of bins. */
  endGrid: number;
}

/** Up to this many, making all the lists again costs less than a loose body does. */
const FEW_BODIES = 16;

const scratch = new Uint32Array(LIST_WORDS);
let kept: { bodies: DrawnBody[]; loose?: number; stretch: Stretch } | undefined;

/** A ray that leaves a solid body cannot meet it again. */
const ownId = (bodies: DrawnBody[], id: number): number | undefined => (bodies[id].shape.solid ? id : undefined);

const isSame = (a: DrawnBody, b?: DrawnBody): boolean =>
  a.kind === b?.kind && a.radius === b.radius && a.center.every((value, axis) => value === b.center[axis]);

function listsOfBodies(bodies: DrawnBody[]): { loose?: number; stretch: Stretch } {
  const before = kept?.bodies.length === bodies.length ? kept.bodies : [];
  const moved = [...bodies.keys()].filter((id) => !isSame(bodies[id], before[id]));
  const wasKept = kept?.bodies === before && moved.every((id) => id === kept?.loose);
  if (kept && wasKept) return Object.assign(kept, { bodies });
  const loose = moved.length === 1 && bodies.length > FEW_BODIES ? moved[0] : undefined;
  const balls = bodies.map((body, id) => (id === loose ? { ...body, radius: Number.POSITIVE_INFINITY } : body));
  const writer = new ListWriter(scratch, BODY_TABLES + bodies.length * BINS, LIST_WORDS, balls);
  for (const [id, body] of bodies.entries())
    writer.binned(BODY_TABLES + id * BINS, COARSE_BINS, body, ownId(bodies, id));
  kept = { bodies, loose, stretch: { start: BODY_TABLES, words: scratch.slice(BODY_TABLES, writer.end) } };
  return kept;
}

export function cull({ camera, lights }: Scene, bodies: DrawnBody[], pairs: Pair[], crowd?: Crowd): Culling {
  const { loose, stretch } = listsOfBodies(bodies);
  const bins = bodies.length > FEW_BODIES ? FINE_BINS : COARSE_BINS;
  const tableOf = (end: number): number => END_TABLES + end * bins.count;
  const writer = new ListWriter(scratch, tableOf(lights.length + 2), BODY_TABLES, bodies);
  scratch[0] = writer.everything;
  writer.binned(tableOf(0), bins, { center: camera.position, radius: 0 });
  for (const [index, light] of lights.entries()) {
    if (light.type === 'distant') scratch.fill(writer.everything, tableOf(1 + index), tableOf(2 + index));
    else writer.binned(tableOf(1 + index), bins, ballOf(light));
  }
  if (crowd) {
    const swollen = bodies.map(({ center, radius, shape }) => ({
      center,
      radius: shape.solid ? radius * crowd.reach : Number.POSITIVE_INFINITY,
    }));
    writer.binned(tableOf(1 + lights.length), bins, { center: crowd.overhead, radius: 0 }, undefined, swollen);
  }
  const tables = (loose === undefined ? [] : [loose]).map((id) => {
    const start = BODY_TABLES + id * BINS;
    writer.binned(start, COARSE_BINS, bodies[id], ownId(bodies, id));
    return { start, words: scratch.slice(start, start + BINS) };
  });
  const between = pairs.map(({ light, mirror }) =>
    writer.between(bodies[mirror], sourceFor(lights[light], bodies[mirror], bodies), mirror),
  );
  return {
    between,
    endGrid: bins.side,
    ofEnds: [{ start: 0, words: scratch.slice(0, writer.end) }, ...tables],
    ofBodies: stretch,
  };
}
