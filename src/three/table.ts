// The uniforms of every material. shaders/table.wesl reads them.

import {
  BALL_VECTORS,
  BLURRED,
  GLASS,
  HEADER_VECTORS,
  LOBE_VECTORS,
  MAX_BALLS,
  MAX_LOBES,
  MIRROR,
  PAIR_VECTORS,
  PUNCTUAL_LIGHT,
} from 'virtual:three-shaders';
import { blurLevel } from './blur-table.ts';
import { type ShadowMaps, shadowUp } from './shadow-atlas.ts';
import { directIrradiance, MAX_PAIRS, type Survey } from './survey.ts';

const FIRST_BALL = HEADER_VECTORS + MAX_LOBES * LOBE_VECTORS;
const FIRST_PAIR = FIRST_BALL + MAX_BALLS * BALL_VECTORS;
export const TABLE_VECTORS = FIRST_PAIR + MAX_PAIRS * PAIR_VECTORS;

/** What the table holds beside the survey. */
export interface Settings {
  intensity: number;
  glints: number;
  environmentIntensity: number;
  /** Of each ball, if any is looked up in the blur table. */
  blurSlots: number[];
  shadowMaps: ShadowMaps;
}

export function writeTable(table: Float32Array, survey: Survey, settings: Settings): void {
  const { pairs, balls, lobes, sun, emitters } = survey;
  const { intensity, glints, environmentIntensity, blurSlots, shadowMaps } = settings;
  const write = (first: number, items: number[][][]): void => table.set(items.flat(2), 4 * first);
  const irradiances = balls.map((ball) => directIrradiance(ball, emitters));
  const ends = [GLASS, MIRROR, BLURRED].map((last) => pairs.filter(({ kind }) => kind <= last).length);

  write(0, [
    [
      [...ends, balls.length],
      [lobes.length, intensity, glints, environmentIntensity],
      sun ? [...sun.direction, sun.width] : [0, 1, 0, 0],
      [...(sun?.irradiance ?? [0, 0, 0]), irradiances.reduce((sum, value) => sum + value / balls.length, 0)],
    ],
  ]);
  write(
    HEADER_VECTORS,
    lobes.map((lobe) => [
      [...lobe.direction, lobe.width],
      [...lobe.irradiance, blurLevel(lobe.width)],
    ]),
  );
  write(
    FIRST_BALL,
    balls.map((ball, index) => [
      [...ball.center, ball.radius],
      [...ball.color, ball.metalness],
      [...ball.attenuation.map((depth) => depth * ball.radius), ball.ior],
      [
        ball.isHollow ? -1 : ball.transmission,
        ball.blur,
        ball.opacity,
        ((blurSlots[index] ?? 0) << 6) | (shadowMaps.faces[index] ?? 0),
      ],
    ]),
  );
  write(
    FIRST_PAIR,
    pairs.map((pair, index) => {
      const { emitter, ball } = pair;
      const ballIndex = balls.indexOf(ball);
      const up = shadowMaps.lights[index] ? 1 + shadowUp(pair) : 0;
      // three.js already draws the image of an area light or an environment.
      const hasGlints = glints > 0 && emitter.kind === PUNCTUAL_LIGHT;
      return [
        emitter.isDistant ? [...emitter.axis, 0] : [...emitter.position, 1],
        [...emitter.intensity, emitter.decay],
        [...emitter.axis, emitter.cutoff],
        [...emitter.cone, emitter.shadowIntensity, emitter.width],
        [
          (ballIndex << 4) | (up << 2) | emitter.kind,
          ball.dispersion,
          hasGlints ? ball.glintShare : 0,
          irradiances[ballIndex],
        ],
      ];
    }),
  );
}
