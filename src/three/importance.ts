// Which balls and pairs to keep when a scene has more than the table holds.

import { type Camera, Frustum, Matrix4, Vector3 } from 'three';
import type { Ball } from './ball.ts';

/** At most so many of the kept items fade, and only those within this ratio of the first that is left out. */
const FADING_ITEMS = 4;
const FADING_RATIO = 1.3;

/** Gives how large a ball's caustic is in the camera's picture, up to a factor. It falls smoothly outside the view. */
export function prominenceIn(camera: Camera): (ball: Ball) => number {
  const matrix = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorld.clone().invert());
  const sides = new Frustum().setFromProjectionMatrix(matrix).planes.slice(0, 4);
  const eye = new Vector3().setFromMatrixPosition(camera.matrixWorld);
  return ({ center, radius }) => {
    const outside = Math.max(0, ...sides.map((side) => -side.distanceToPoint(center))) / (2 * radius);
    return radius ** 2 / (eye.distanceToSquared(center) + radius ** 2) / (1 + outside ** 2) ** 2;
  };
}

/**
 * The items of the highest scores, in their own order, each with a weight. A weight falls to 0 as its item nears the
 * first that is left out, so that nothing pops when two change places.
 */
export function keepHighest<Item>(items: Item[], count: number, scoreOf: (item: Item) => number): [Item, number][] {
  if (items.length <= count) return items.map((item) => [item, 1]);
  const ranked = items.map((item, index) => ({ item, index, score: scoreOf(item) })).sort((a, b) => b.score - a.score);
  const cut = ranked[count].score;
  const band = Math.min(ranked[count - FADING_ITEMS].score, FADING_RATIO * cut) - cut;
  return ranked
    .slice(0, count)
    .sort((a, b) => a.index - b.index)
    .map(({ item, score }) => [item, band > 0 ? Math.min((score - cut) / band, 1) : 1]);
}
