// Which bodies a ray may hit, so that it need not try them all. Every list is conservative, so the picture is the
// same as without them.
//
// The camera, each light and each body have a table, with a list for each bin of directions. Each pair of light
// and specular body has one list. The bodies' tables take long to build, so they are reused while at most one body moves.
// That dynamic body is in all their lists, and its own table is rebuilt each frame, like a light's.

import layout from '../../../shaders/scene/culling.wesl?layout';
import type { Scene } from '../../scene/schema.ts';
import { isSphere } from '../../scene/shapes/shapes.ts';
import { COARSE_BINS, FINE_BINS } from './bins.ts';
import type { DrawnBody } from './bodies.ts';
import { FLOOR } from './buffers.ts';
import { ballOf, sourceFor } from './lights.ts';
import { LIST_WORDS, type List, ListWriter } from './lists.ts';
import type { Pair } from './pairs.ts';

const { ENDPOINT_TABLES, BODY_TABLES } = layout.constants;
const BINS = COARSE_BINS.count;

/** Words for the buffer, from `start` on. */
export interface Chunk {
  start: number;
  words: Uint32Array<ArrayBuffer>;
}

/** The bodies' tables and lists. */
export interface BodyTables extends Chunk {
  /** The id of the body that may move without making the tables stale. */
  dynamic?: number;
}

export interface Culling {
  bodies: DrawnBody[];
  /** The tables are the same object for as long as their words are the same. */
  bodyTables: BodyTables;
  /** The chunks that change with every frame. They are written after the bodies' tables. */
  perFrame: Chunk[];
  /** For each light and each of its pairs, the bodies that may stand between the light and the pair's body. */
  between: List[][];
}

/** With up to this many bodies, building all the lists again costs less than a dynamic body does. */
const FEW_BODIES = 16;

/** Working memory. Nothing in it outlives a call. */
const scratch = new Uint32Array(LIST_WORDS);

/** A ray that leaves a sphere cannot hit it again. */
const ownId = (bodies: DrawnBody[], id: number): number | undefined => (isSphere(bodies[id]) ? id : undefined);

const isSame = (a: DrawnBody, b?: DrawnBody): boolean =>
  a.kind === b?.kind && a.radius === b.radius && a.center.every((value, axis) => value === b.center[axis]);

function bodyTablesOf(bodies: DrawnBody[], previous?: Culling): BodyTables {
  const isComparable = previous?.bodies.length === bodies.length;
  const moved = [...bodies.keys()].filter((id) => !isComparable || !isSame(bodies[id], previous.bodies[id]));
  if (isComparable && moved.every((id) => id === previous.bodyTables.dynamic)) return previous.bodyTables;
  const dynamic = moved.length === 1 && bodies.length > FEW_BODIES ? moved[0] : undefined;
  const balls = bodies.map((body, id) => (id === dynamic ? { ...body, radius: Number.POSITIVE_INFINITY } : body));
  const writer = new ListWriter(scratch, BODY_TABLES + bodies.length * BINS, LIST_WORDS, balls);
  for (const [id, body] of bodies.entries())
    writer.binned(BODY_TABLES + id * BINS, COARSE_BINS, body, ownId(bodies, id));
  return { dynamic, start: BODY_TABLES, words: scratch.slice(BODY_TABLES, writer.end) };
}

export function cull({ camera, lights }: Scene, bodies: DrawnBody[], pairs: Pair[][], previous?: Culling): Culling {
  const bodyTables = bodyTablesOf(bodies, previous);
  const bins = bodies.length > FEW_BODIES ? FINE_BINS : COARSE_BINS;
  const tableOf = (endpoint: number): number => ENDPOINT_TABLES + endpoint * bins.count;
  const writer = new ListWriter(scratch, tableOf(1 + lights.length), BODY_TABLES, bodies);
  scratch.set([writer.everything, bins.side]);
  writer.binned(tableOf(0), bins, { center: camera.position, radius: (camera.aperture ?? 0) / 2 });
  for (const [index, light] of lights.entries()) {
    if (light.type === 'distant') scratch.fill(writer.everything, tableOf(1 + index), tableOf(2 + index));
    else writer.binned(tableOf(1 + index), bins, ballOf(light));
  }
  const dynamicTables = (bodyTables.dynamic === undefined ? [] : [bodyTables.dynamic]).map((id) => {
    const start = BODY_TABLES + id * BINS;
    writer.binned(start, COARSE_BINS, bodies[id], ownId(bodies, id));
    return { start, words: scratch.slice(start, start + BINS) };
  });
  const between = lights.map((light, index) =>
    pairs[index].map(({ body }) =>
      body === FLOOR
        ? { start: writer.everything, count: bodies.length }
        : writer.between(bodies[body], sourceFor(light, bodies[body], bodies), ownId(bodies, body)),
    ),
  );
  return {
    bodies,
    bodyTables,
    between,
    perFrame: [{ start: 0, words: scratch.slice(0, writer.end) }, ...dynamicTables],
  };
}
