// Where each sample of a picture falls. The samples of a finished picture are a rank-1 lattice, so they take every
// stratum of each dimension once. Sample 0 is the centre of the pixel and of every light, which makes a picture of
// one sample free of noise. The rest come in opposite pairs, so that neither a pixel nor a light is shifted.

import layout from '../../../shaders/media/distance.wesl?layout';
import { scale, type Vector } from '../../optics/vector.ts';
import { lensOf, type Size } from '../../scene/camera.ts';
import type { Light } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';
import { finestAngle, widestPenumbra } from '../world/detail.ts';
import { disperses, wavelengthFields } from '../world/glass.ts';
import { shadowRaysOf } from '../world/lights.ts';
import type { SceneSummary } from '../world/summary.ts';

export const SHARP_SAMPLES = 17;
export const SOFT_SAMPLES = layout.constants.DISTANCE_STRATA;
const BOUNCED_SAMPLES = 129;
/** A path ends when its throughput falls below this fraction of its initial value. A preview's may end sooner. */
export const MIN_THROUGHPUT = 1e-3;

/** Does the scene need many samples? A ring's or a bowl's caustic does, since its curve is far thinner than a pixel. */
const isSoft = ({ features, scene }: SceneSummary): boolean =>
  features.some((name) => ['HAZE', 'SIZED_LIGHTS', 'ROUGH', 'SHELLS', 'LENS'].includes(name)) || disperses(scene);

/** How many samples make a finished picture. */
export function samplesFor(summary: SceneSummary): number {
  if (summary.bounces > 0) return BOUNCED_SAMPLES;
  return isSoft(summary) ? SOFT_SAMPLES : SHARP_SAMPLES;
}

/** Something that is thinner than this many pixels may lie between all of the first samples. */
const THINNEST_PIXELS = 1.5;
/** All pixels share a sample's point of the Sun, so a few samples show a penumbra this wide as flat bands. */
const BANDED_PIXELS = 10;

/**
 * The numbers of samples at which the canvas or a PNG checks which blocks of pixels can stop. An error that all pixels
 * share, as they do a facet of the waves, can stay the same from one check to the next, so those must be far apart.
 * There are no checks where any block might hold something that its samples have missed so far, as any can behind a lens.
 */
export function checksFor(summary: SceneSummary, size: Size): number[] {
  if (summary.hasLens) return [];
  if (finestAngle(summary) < THINNEST_PIXELS * lensOf(summary.scene.camera, size).pixelSize) return [];
  if (summary.features.includes('ROUGH')) return [9, 33];
  if (widestPenumbra(summary, size) > BANDED_PIXELS) return [5, 17, 33];
  return isSoft(summary) ? [5, 9, 17, 33] : [1, 3, 5, 9];
}

const pairOf = (sample: number): number => Math.ceil(sample / 2);
const signOf = (sample: number): number => (sample % 2 ? 1 : -1);

const centered = (value: number): number => value - Math.round(value);

/** The lattices' generating vectors: x and y in the pixel, the distance through haze, and the wavelength. */
const SHARP_LATTICE = [3, 5];
const SOFT_LATTICE = [16, 28, 18, 24];

/** One coordinate of a lattice of `count` points, in (−1/2, 1/2). */
const latticePoint = (sample: number, count: number, generator: number): number =>
  centered((signOf(sample % count) * pairOf(sample % count) * generator) / count);

/**
 * A sample's offset within the pixel, in (−1/2, 1/2). Beyond a finished picture the lattice repeats, shifted into its
 * own gaps by the R2 sequence (Roberts 2018).
 */
export function pixelJitter(sample: number, soft: boolean): [number, number] {
  const [count, [x, y]] = soft ? [SOFT_SAMPLES, SOFT_LATTICE] : [SHARP_SAMPLES, SHARP_LATTICE];
  const shift = Math.floor(sample / count) / Math.sqrt(count);
  return [
    centered(latticePoint(sample, count, x) + 0.7548776662 * shift),
    centered(latticePoint(sample, count, y) + 0.569840291 * shift),
  ];
}

/** A sample's place in [0, 1). A finished picture takes the middle of each stratum, and later rounds move within it. */
function stratified(sample: number, generator: number): number {
  const within = centered(0.618034 * Math.floor(sample / SOFT_SAMPLES));
  return 0.5 + latticePoint(sample, SOFT_SAMPLES, generator) + within / SOFT_SAMPLES;
}

export const hazeShift = (sample: number): number => stratified(sample, SOFT_LATTICE[2]);

/** Which share of each channel's curve lies below the sample's wavelength. */
const spectrumShare = (sample: number): number => stratified(sample, SOFT_LATTICE[3]);

/**
 * The point of the unit ball that stands for each light's glints, distributed as by `sample_emitter_point`
 * in shaders/lights/emitter.wesl.
 */
export function lightOffset(sample: number): Vector {
  if (sample === 0) return [0, 0, 0];
  const pair = pairOf(sample);
  const area = (((13 * pair) % 32) + ((0.5 + 0.618 * Math.floor((pair - 1) / 32)) % 1)) / 32;
  const turn = 2 * Math.PI * 0.216 * pair;
  const depth = Math.sqrt(1 - area) * Math.cos(2 * Math.PI * 0.532 * pair);
  return scale([Math.sqrt(area) * Math.cos(turn), depth, Math.sqrt(area) * Math.sin(turn)], signOf(sample));
}

/** The numbers that pick a sample's point of the lens. The pairs of a finished picture make a Fibonacci spiral. */
function lensPoint(sample: number): number[] {
  const [ring, round] = [(9 * pairOf(sample)) % 32, Math.floor((pairOf(sample) - 1) / 32)];
  return [(ring + 0.618 * round) / 32, (0.618034 * ring + 0.382 * round + (sample % 2)) / 2];
}

export const lensSpacing = (sample: number): number => Math.min(1.3 / Math.sqrt(sample + 1), 1);

/** Each sample takes other points of a sized light, and other wavelengths through dispersive glass. */
export const glintsVary = ({ features, scene }: SceneSummary): boolean =>
  features.includes('SIZED_LIGHTS') || disperses(scene);

/** Bokeh is drawn in one of every so many samples. If it stays the same, a few are enough to smooth where it is cut. */
export const bokehInterval = (summary: SceneSummary): number => (glintsVary(summary) ? 1 : 22);

export const bokehSamples = (summary: SceneSummary, sample: number): number =>
  Math.floor(sample / bokehInterval(summary)) + 1;

/**
 * A bit for each light of which each pixel takes its own points. A picture's first sample takes the centres, so that
 * it has no noise, unless it would then show a wide penumbra on the screen as a hard shadow.
 */
function sampledLights({ scene }: SceneSummary, index: number, forDisplay: boolean): number {
  const isSampled = (light: Light): boolean => index > 0 || (forDisplay && shadowRaysOf(light, scene) > 1);
  return scene.lights.reduce((mask, light, bit) => mask | (Number(isSampled(light)) << bit), 0);
}

/** Which sample of each pair takes the caustics. Of all choices, this one covers a straight edge about best. */
const CONNECTED_SIGNS = [1, -1, 1, -1, -1, 1, -1, 1];

/**
 * The number of samples that a sample's connected and chained light stand for. That light takes most of a sample's
 * time, and where spheres and point lights make it, it is smooth nearly everywhere. So the canvas and a PNG then solve
 * it in only one sample of each pair.
 */
export function connectedWeight(summary: SceneSummary, index: number, forDisplay: boolean): number {
  if (index === 0 || !forDisplay || samplesFor(summary) > SHARP_SAMPLES) return 1;
  return signOf(index) === CONNECTED_SIGNS[(pairOf(index) - 1) % CONNECTED_SIGNS.length] ? 2 : 0;
}

/** The shaders' `Sample`. */
export const sampleFields = (summary: SceneSummary, index: number, forDisplay: boolean): Fields => ({
  index,
  jitter: pixelJitter(index, isSoft(summary)),
  haze_shift: hazeShift(index),
  connected_weight: connectedWeight(summary, index, forDisplay),
  light_offset: lightOffset(index),
  spacing: 2 / Math.sqrt(2 * index + 1),
  // The first sample may be shown alone. Later filters narrow as the fifth root, which balances bias against variance.
  caustic_filter: index === 0 ? 2 : 0.26 / (index + 1) ** 0.2,
  sampled_lights: sampledLights(summary, index, forDisplay),
  ...(summary.hasLens && {
    lens_point: lensPoint(index),
    lens_spacing: lensSpacing(index),
    bokeh_samples: bokehSamples(summary, index),
  }),
  ...(summary.features.includes('GLASS') && wavelengthFields(spectrumShare(index), index)),
});
