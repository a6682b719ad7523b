// Where each sample of a picture falls. Sample 0 is the centre of the pixel and of every light, so
// that a picture of one sample is clean. The rest come in opposite pairs, so that neither a pixel nor
// a light is shifted. The steps are the most even that a search found for these counts.

import { scale, type Vector } from '../../optics/vector.ts';
import type { World } from '../world/world.ts';

export const SHARP_SAMPLES = 17;
export const SOFT_SAMPLES = 65;

/** How many samples make a finished picture. */
export const samplesFor = ({ features }: World): number =>
  features.includes('HAZE') || features.includes('SIZED_LIGHTS') ? SOFT_SAMPLES : SHARP_SAMPLES;

const pairOf = (sample: number): number => Math.ceil(sample / 2);
const signOf = (sample: number): number => (sample % 2 ? 1 : -1);

/** In (−1/2, 1/2). */
function lattice(sample: number, step: number): number {
  const value = signOf(sample) * pairOf(sample) * step;
  return value - Math.round(value);
}

export function pixelJitter(sample: number, soft: boolean): [number, number] {
  const [x, y] = soft ? [16 / SOFT_SAMPLES, 28 / SOFT_SAMPLES] : [3 / SHARP_SAMPLES, 5 / SHARP_SAMPLES];
  return [lattice(sample, x), lattice(sample, y)];
}

export const hazeShift = (sample: number): number => lattice(sample, 24 / SOFT_SAMPLES) + 0.5;

/**
 * A point of the unit ball: a uniform point of the 3-sphere, less one coordinate. From every side
 * such points cover a disc evenly, so point sources placed on them add up to exactly a ball of even
 * radiance.
 */
export function lightOffset(sample: number): Vector {
  if (sample === 0) return [0, 0, 0];
  const pair = pairOf(sample);
  const area = (((13 * pair) % 32) + 0.5) / 32;
  const turn = 2 * Math.PI * 0.216 * pair;
  const depth = Math.sqrt(1 - area) * Math.cos(2 * Math.PI * 0.532 * pair);
  return scale([Math.sqrt(area) * Math.cos(turn), depth, Math.sqrt(area) * Math.sin(turn)], signOf(sample));
}
