// Where each sample of a picture falls. Sample 0 is the centre of the pixel and of every light, so
// that a picture of one sample is clean. The rest come in opposite pairs, so that neither a pixel nor
// a light is shifted. The places are the most even that a search found for these counts. Beyond
// them, each round is the first one moved into its own gaps.

import layout from '../../../shaders/world/haze-samples.wgsl?layout';
import { scale, type Vector } from '../../optics/vector.ts';
import type { Fields } from '../device/layout.ts';
import type { Survey } from '../world/survey.ts';

export const SHARP_SAMPLES = 17;
export const SOFT_SAMPLES = layout.constants.HAZE_STRATA;
const BOUNCED_SAMPLES = 129;

const isSoft = ({ features }: Survey): boolean => features.includes('HAZE') || features.includes('SIZED_LIGHTS');

/** How many samples make a finished picture. */
export function samplesFor(survey: Survey): number {
  if (survey.bounces > 0) return BOUNCED_SAMPLES;
  return isSoft(survey) ? SOFT_SAMPLES : SHARP_SAMPLES;
}

const pairOf = (sample: number): number => Math.ceil(sample / 2);
const signOf = (sample: number): number => (sample % 2 ? 1 : -1);

const centered = (value: number): number => value - Math.round(value);

/** Strata of the pixel, from its middle, for the first sample of each pair. */
const SHARP = { x: [3, 6, -8, -5, -2, 1, 4, 7], y: [5, -7, -2, 3, 8, -4, 1, 6] };
/** Likewise, and each sample's stratum along rays through haze. From scripts/arrange-samples.ts. */
const SOFT = {
  x: [
    -6, -26, -24, -15, 25, 11, -2, -16, -30, 27, 13, 21, 1, -32, -8, 14, -3, 9, -4, 5, 28, 23, 20, -29, -17, -12, 7, 22,
    19, 10, 18, -31,
  ],
  y: [
    22, -13, 23, -10, -5, 3, 29, -28, -20, 31, -26, -12, 18, 9, -14, -8, 11, 32, -7, 25, -16, 24, -30, -2, 19, -21, -4,
    6, 17, -15, -1, 27,
  ],
  haze: [
    32, 59, 15, 42, 3, 23, 54, 6, 37, 41, 62, 9, 29, 50, 21, 51, 19, 13, 12, 57, 31, 64, 38, 49, 16, 25, 36, 1, 27, 56,
    46, 4, 45, 11, 60, 33, 2, 18, 63, 14, 44, 17, 40, 43, 58, 39, 8, 20, 52, 5, 34, 10, 0, 47, 55, 22, 48, 30, 26, 24,
    28, 61, 35, 53, 7,
  ],
};

/** In (−1/2, 1/2). */
export function pixelJitter(sample: number, soft: boolean): [number, number] {
  const [count, { x, y }] = soft ? [SOFT_SAMPLES, SOFT] : [SHARP_SAMPLES, SHARP];
  const [round, place] = [Math.floor(sample / count), sample % count];
  const along = (strata: number[], drift: number): number =>
    centered((signOf(place) * (strata[pairOf(place) - 1] ?? 0)) / count + (round * drift) / Math.sqrt(count));
  // Rounds move on by Roberts's R2 sequence, in steps of the gaps' size. A longer step can land on the round before.
  return [along(x, 0.7548776662), along(y, 0.569840291)];
}

/** In [0, 1). The first round takes the middle of each stratum. */
export function hazeShift(sample: number): number {
  const within = (0.5 + 0.618034 * Math.floor(sample / SOFT_SAMPLES)) % 1;
  return (SOFT.haze[sample % SOFT_SAMPLES] + within) / SOFT_SAMPLES;
}

/**
 * The point of the unit ball that stands for each light's glints, spread as by `point_of_light` in
 * shaders/world/lights.wgsl.
 */
export function lightOffset(sample: number): Vector {
  if (sample === 0) return [0, 0, 0];
  const pair = pairOf(sample);
  const area = (((13 * pair) % 32) + ((0.5 + 0.618 * Math.floor((pair - 1) / 32)) % 1)) / 32;
  const turn = 2 * Math.PI * 0.216 * pair;
  const depth = Math.sqrt(1 - area) * Math.cos(2 * Math.PI * 0.532 * pair);
  return scale([Math.sqrt(area) * Math.cos(turn), depth, Math.sqrt(area) * Math.sin(turn)], signOf(sample));
}

/** The shaders' `Sample`. */
export const sampleFields = (survey: Survey, index: number): Fields => ({
  index,
  jitter: pixelJitter(index, isSoft(survey)),
  haze_shift: hazeShift(index),
  light_offset: lightOffset(index),
  spacing: 2 / Math.sqrt(2 * index + 1),
});
