// The one place that lists the shapes, under the scene's key for each.

import { addScaled, distance, type Vector } from '../../optics/vector.ts';
import { LIMITS } from '../limits.ts';
import type { Body, Scene } from '../schema.ts';
import { BOWL } from './bowl.ts';
import { BUBBLE } from './bubble.ts';
import { PLATE } from './plate.ts';
import { RING } from './ring.ts';
import type { Shape } from './shape.ts';
import { SPHERE } from './sphere.ts';

export const SHAPES = { spheres: SPHERE, rings: RING, bowls: BOWL, plates: PLATE } as Record<BodyKind, Shape>;

export type BodyKind = 'spheres' | 'rings' | 'bowls' | 'plates';

export const BODY_KINDS = Object.keys(SHAPES) as BodyKind[];

/** A body, with its place in the scene's lists. */
export interface Placed {
  kind: BodyKind;
  index: number;
  body: Body;
  shape: Shape;
}

export const listOf = (scene: Scene, kind: BodyKind): Body[] => scene[kind] ?? [];

export function bodyAt(scene: Scene, kind: BodyKind, index: number): Placed {
  const body = listOf(scene, kind)[index];
  return {
    kind,
    index,
    body,
    shape: kind === 'spheres' && body?.material.type === 'film' ? (BUBBLE as Shape) : SHAPES[kind],
  };
}

export const bodiesOf = (scene: Scene): Placed[] =>
  BODY_KINDS.flatMap((kind) => listOf(scene, kind).map((_, index) => bodyAt(scene, kind, index)));

/** As people see it: "sphere 2". */
export const titleOf = ({ shape, index }: Placed): string => `${shape.noun} ${index + 1}`;

/** A solid sphere is its own bounding ball, so much can be proved about it that must be left open for any other shape. */
export const isSphere = ({ shape }: Placed): boolean => shape === SHAPES.spheres;

export const isFilm = ({ body }: Placed): boolean => body.material.type === 'film';

export const encloses = ({ shape, body }: Placed, point: Vector): boolean => shape.signedDistance(body, point) < 0;

/** How far along a unit ray the first surface lies, or Infinity, and its body unless it is the floor. */
export function firstHit(scene: Scene, origin: Vector, direction: Vector): { range: number; placed?: Placed } {
  const height = origin[1] - (scene.floor?.height ?? Number.POSITIVE_INFINITY);
  const onFloor = { range: height > 0 && direction[1] < 0 ? -height / direction[1] : Number.POSITIVE_INFINITY };
  const hits = bodiesOf(scene).map((placed) => ({ range: placed.shape.range(placed.body, origin, direction), placed }));
  // A bubble gives way to what is inside it, which could not be picked otherwise.
  const holds = (outer: Placed, range: number): boolean => {
    const { center, radius } = outer.shape.bounds(outer.body);
    return distance(addScaled(origin, direction, range), center) < radius * (1 - 1e-6);
  };
  return hits
    .filter(({ placed }) => placed.shape !== BUBBLE || !hits.some((other) => holds(placed, other.range)))
    .reduce((first, hit) => (hit.range < first.range ? hit : first), onFloor);
}

/** The bodies that are not spheres are sheets with two faces, and share one limit. */
export const sheetCount = (scene: Scene): number =>
  BODY_KINDS.reduce((count, kind) => count + listOf(scene, kind).length, 0) - scene.spheres.length;

export const hasRoomFor = (scene: Scene, kind: BodyKind): boolean =>
  kind === 'spheres' ? scene.spheres.length < LIMITS.spheres : sheetCount(scene) < LIMITS.sheets;

/** The types of a scene's lights and the counts of its bodies, which stay the same while things are only moved. */
export const castOf = (scene: Scene): string =>
  `${scene.lights.map(({ type }) => type)} ${BODY_KINDS.map((kind) => listOf(scene, kind).length)}`;
