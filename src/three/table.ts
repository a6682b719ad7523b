// The uniforms of every material. shaders/table.wesl reads them.

import { MAX_BALLS, PAIR_VECTORS } from 'virtual:three-shaders';
import { isIndexMatched } from './ball.ts';
import { shadowRight } from './shadow-atlas.ts';
import { MAX_PAIRS, type Pair, type Survey } from './survey.ts';

export const TABLE_VECTORS = 1 + MAX_BALLS + MAX_PAIRS * PAIR_VECTORS;

function vectorsOf(pair: Pair, ballIndex: number): number[][] {
  const { emitter, ball } = pair;
  return [
    emitter.isDistant ? [...emitter.axis, 0] : [...emitter.position, 1],
    [...emitter.intensity, emitter.decay],
    [...emitter.axis, emitter.cutoff],
    [...emitter.cone, emitter.shadowIntensity, ball.transmission],
    [...ball.color, ball.metalness],
    [...ball.absorption, ball.ior],
    [...shadowRight(pair), (ballIndex << 8) | pair.shadowMaps],
    [...ball.center, ball.radius],
  ];
}

export function writeTable(table: Float32Array, { pairs, balls }: Survey): void {
  const occluders = balls.slice(0, MAX_BALLS).map((ball) => [...ball.center, isIndexMatched(ball) ? 0 : ball.radius]);
  const glassPairs = pairs.filter(({ ball }) => ball.transmission > 0);
  table.set([pairs.length, glassPairs.length, occluders.length, 0, ...occluders.flat()]);
  table.set(pairs.flatMap((pair) => vectorsOf(pair, balls.indexOf(pair.ball))).flat(), 4 * (1 + MAX_BALLS));
}
