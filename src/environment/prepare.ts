// From an image file to all that the renderer and the editor need of it.

import type { Lighting } from '../scene/built-in-images.ts';
import { decode } from './decode.ts';
import { type Distribution, distributionOf } from './distribution.ts';
import { fitSky } from './fit.ts';
import { irradianceMaps } from './irradiance.ts';
import { type Level, packed, prefiltered, unitOf } from './levels.ts';
import { resampled } from './panorama.ts';
import { extractSun } from './sun.ts';

/** An image with its sun taken out. */
export interface EnvironmentMap extends Lighting {
  /** What the values of `levels` and `irradiance` are multiplied by to give radiance. */
  unit: number;
  levels: Level[];
  /** Irradiance over π for each normal: from the whole image, and from its upper half. */
  irradiance: [Level, Level];
  distribution: Distribution;
  /** What its user should know of how the file was read. */
  warnings: string[];
}

export interface Progress {
  stage: string;
  /** A rough share of the whole. */
  done: number;
}

export async function prepare(file: Blob, report: (progress: Progress) => void): Promise<EnvironmentMap> {
  report({ stage: 'decoding', done: 0.05 });
  const warnings: string[] = [];
  const image = await decode(file, {
    progress: (done) => report({ stage: 'decoding', done: 0.05 + 0.55 * done }),
    warning: (message) => warnings.push(message),
  });
  report({ stage: 'looking for a sun', done: 0.62 });
  const sun = extractSun(image);
  report({ stage: 'filtering', done: 0.7 });
  const unit = unitOf(image);
  const levels: Level[] = [];
  for (const level of prefiltered(image)) {
    report({ stage: 'filtering', done: 0.95 - 0.23 / (2 * levels.length + 1) });
    levels.push(packed(level, unit));
    report({ stage: 'filtering', done: 0.95 - 0.23 / (2 * levels.length) });
  }
  const small = resampled(image, 256, 128);
  const { whole, aboveHorizon } = irradianceMaps(small);
  const irradiance: [Level, Level] = [packed(whole, unit), packed(aboveHorizon, unit)];
  return { sun, sky: fitSky(small), unit, levels, irradiance, distribution: distributionOf(small), warnings };
}
