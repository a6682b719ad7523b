// Where each sample of a picture falls. Sample 0 is the centre of the pixel and of every light, so
// that a picture of one sample is clean. The rest come in opposite pairs, so that neither a pixel nor
// a light is shifted. The steps are the most even that a search found for these counts. Beyond
// them, each round is the first one moved into its own gaps.

import { scale, type Vector } from '../../optics/vector.ts';
import type { Fields } from '../device/layout.ts';
import type { Survey } from '../world/survey.ts';

export const SHARP_SAMPLES = 17;
export const SOFT_SAMPLES = 65;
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

/** In (−1/2, 1/2). Each of `count` samples takes one of as many strata, and each round moves on by `drift`. */
function lattice(sample: number, count: number, step: number, drift: number): number {
  const [round, place] = [Math.floor(sample / count), sample % count];
  return centered((signOf(place) * pairOf(place) * step) / count + round * drift);
}

export function pixelJitter(sample: number, soft: boolean): [number, number] {
  const [count, x, y] = soft ? [SOFT_SAMPLES, 16, 28] : [SHARP_SAMPLES, 3, 5];
  // Roberts's R2 sequence.
  return [lattice(sample, count, x, 0.7548776662), lattice(sample, count, y, 0.569840291)];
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
  haze_shift: lattice(index, SOFT_SAMPLES, 24, 0.618034 / SOFT_SAMPLES) + 0.5,
  light_offset: lightOffset(index),
  spacing: 2 / Math.sqrt(2 * index + 1),
});
