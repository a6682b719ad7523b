// The qualities that a picture can have: the finished one, the previews from the best to the cheapest, and the way from
// one of those to the finished one. Every cost here is that of a plan.

import type { PassName } from '../device/pipelines.ts';
import type { Level } from '../pacing/drawable.ts';
import { UPSAMPLE_COST, UPSCALE_COST } from './cost.ts';
import { LARGEST_COARSE_SCALE } from './film.ts';
import { glintCost } from './glint-stages.ts';
import { keptAfter } from './kept.ts';
import { isMapKept, photonsFor, previewPhotons } from './photon-map.ts';
import { planOf } from './plan.ts';
import type { Quality, Request } from './request.ts';
import { samplesFor } from './sampling.ts';
import { pixelsOf } from './size.ts';
import { costOf, keptBy, passesOf } from './stage.ts';

export type PreviewLevel = Quality & Level;

/** The shares of the width that a preview may have. Two steps halve its pixels. */
const SCALES = Array.from({ length: 29 }, (_, step) => 2 ** (-step / 4));
/** The numbers of samples are odd, because those after the first come in opposite pairs. More would not show in motion. */
const MOVING_SAMPLES = [9, 5, 3, 1];
/** Caustics are smooth nearly everywhere, so a preview still looks sharp if they have half its width. */
const COARSE_OVER_FINE = 0.5;
/** A preview under this share of the width is followed by a sharper one, since a whole sample would be long in coming. */
const BLURRED = 0.2;
/** A picture of this share of the width comes before a finished picture's photons, which take longer than a sample. */
const BEFORE_PHOTONS = 0.6;

export function fullQuality({ summary, size }: Request, samples: number = samplesFor(summary)): Quality {
  const photons = photonsFor(summary, size, samples);
  return { samples, scale: 1, screenScale: 1, order: summary.maxOrder, sampledPairs: false, photons };
}

/** The cost of one more whole sample at full size. */
export const sampleCost = (request: Request): number =>
  costOf(planOf({ ...request, use: 'capture' }, { ...fullQuality(request, 1), photons: 0 }));

/** The cost of each preview in a drag, once the first has left in the film what the rest can use. */
function steadyCost(request: Request, quality: Quality): number {
  const first = planOf({ ...request, kept: {} }, quality);
  return costOf(planOf({ ...request, kept: keptAfter(request.motion, keptBy(first)) }, quality));
}

/** The preview that is as sharp as a picture of this share of the width. */
function levelAt(request: Request, width: number, sampledPairs: boolean, samples = 1): PreviewLevel {
  const { summary, size, motion } = request;
  const pixelsAt = (scale: number): number => pixelsOf(size) * scale ** 2;
  const largest = (fits: (scale: number) => boolean, least: number): number => Math.max(SCALES.find(fits) ?? 0, least);

  // First the light alone, with no glints or photons, on the smallest canvas.
  let quality: Quality = {
    samples,
    scale: width,
    screenScale: width,
    order: 0,
    sampledPairs,
    photons: 0,
    isPreview: true,
  };
  let cost = steadyCost(request, quality);
  // The parts of a split preview are enlarged along edges, which a lens blurs.
  if (motion && width < 1 && !summary.hasLens) {
    const coarse = Math.min(Math.max(width, COARSE_OVER_FINE) * width, LARGEST_COARSE_SCALE);
    const split = { ...quality, split: { fine: width, coarse, cost } };
    const splitCost = steadyCost(request, split);
    // A G-buffer that is kept costs little, and adds much, so it may take twice what the light does.
    if (motion === 'lights') split.scale = largest((scale) => UPSAMPLE_COST * pixelsAt(scale) <= 2 * splitCost, width);
    // A whole sample would overwrite what a light's drag keeps.
    if (splitCost < cost || motion === 'lights') [quality, cost, split.split.cost] = [split, splitCost, splitCost];
  }

  // Glints and the canvas give way only when they would outweigh that.
  const fitsGlints = (paths: number, events: number): boolean => events <= 1 || paths * glintCost(summary) <= cost / 2;
  quality.order = width === 1 && !sampledPairs ? summary.maxOrder : summary.glints.counts.findLastIndex(fitsGlints);
  quality.screenScale =
    width >= 1 / 4 ? 1 : largest((scale) => UPSCALE_COST * pixelsAt(scale) <= cost / 3, quality.scale);
  quality.photons = previewPhotons(summary, samples * pixelsAt(quality.split?.coarse ?? width));
  // Sampled pairs are noisy, so such a preview counts as no sharper than half the width.
  return { ...quality, cost: steadyCost(request, quality), width: Math.min(width, sampledPairs ? 0.5 : 1) };
}

/** Smooth edges go first, then half the size, then the exact sum over all pairs, and then more size. */
export function levelsOf(request: Request): PreviewLevel[] {
  const hasManyPairs = request.summary.features.includes('SAMPLED_PAIRS');
  const exact = SCALES.filter((scale) => scale < 1 && (scale >= 0.5 || !hasManyPairs));
  const levels = [
    ...MOVING_SAMPLES.map((samples) => levelAt(request, 1, false, samples)),
    ...exact.map((scale) => levelAt(request, scale, false)),
    ...(hasManyPairs ? SCALES.map((scale) => levelAt(request, scale, true)) : []),
  ];
  return levels.filter(({ cost }, index) => levels.slice(0, index).every((better) => better.cost > cost));
}

/** A picture to show, which goes on `from` so many samples. `done` is the share of the refinement that it ends. */
export type Refinement = { quality: Quality; from: number; done: number };

/** The pictures that lead from a preview to the finished one: sharper previews, and then one as the samples double. */
export function refinementsOf(request: Request, shown: PreviewLevel): Refinement[] {
  const full = fullQuality(request);
  const [{ width }, lacksPhotons] = [shown, !request.isProvisional && !isMapKept(request, full)];
  const widths = [width < BLURRED && Math.sqrt(width), lacksPhotons && width < BEFORE_PHOTONS / 2 && BEFORE_PHOTONS];
  const levels = widths.flatMap((most) => (most ? (levelsOf(request).find((level) => level.width <= most) ?? []) : []));
  const pictures = levels.map((quality): Refinement => ({ quality, from: 0, done: 0 }));
  // One whole sample is sharp, and shows the device's speed.
  if (request.isProvisional)
    return width < 1 ? [...pictures, { quality: { ...full, samples: 1 }, from: 0, done: 0 }] : [];
  for (let from = width === 1 && !lacksPhotons ? shown.samples : 0; from < full.samples; ) {
    // The number stays odd, since the samples after the first come in opposite pairs.
    const samples = Math.min(from + Math.min(from + 1, 16), full.samples);
    pictures.push({ quality: { ...full, samples }, from, done: samples / full.samples });
    from = samples;
  }
  return pictures;
}

/** Every pass that the canvas may need for this request, in any drag. */
export function passesFor(request: Request): PassName[] {
  const small = { ...fullQuality(request), samples: 1, scale: 0.5 };
  const plan = (quality: Quality, motion?: Request['motion']) => planOf({ ...request, kept: {}, motion }, quality);
  if (request.isProvisional || request.summary.hasLens) return passesOf(plan(small));
  const split = { ...small, split: { fine: 0.5, coarse: 0.25, cost: 0 } };
  const plans = [plan(small), plan(split, 'lights'), plan(split, 'camera')];
  // Whether blocks may stop depends on where the camera is.
  return [...new Set<PassName>([...passesOf(plans.flat()), 'convergence', 'compact'])];
}
