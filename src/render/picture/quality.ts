// The qualities that a preview can have, from the best to the cheapest.

import type { Size } from '../../scene/camera.ts';
import type { Level } from '../pacing/subject.ts';
import type { Motion } from '../world/motion.ts';
import { type SceneSummary, withSampledPairs } from '../world/summary.ts';
import { bounceCost, developCost, glintsCost, pixelCost, STRETCH_COST, UPSAMPLE_COST, viewCost } from './cost.ts';
import { LEAST_LIGHT_SHRINK } from './film.ts';
import { hasLightOffFloor, usesFloorMap } from './floor-light.ts';
import { photonMapCost, photonsFor, previewPhotons } from './photon-map.ts';
import { samplesFor } from './sampling.ts';

export interface Quality extends Level {
  /** The picture has this many times fewer pixels each way than the finished one. */
  shrink: number;
  /** The same factor for the light, if that is traced apart from the view. */
  lightShrink?: number;
  /** The same factor for the canvas, at whose size glints and their glare are drawn. */
  canvasShrink: number;
  /** The most specular events that a glint's path has. */
  order: number;
  /** True if only some of the pairs of light and body are solved. */
  sampledPairs: boolean;
  /** The number of photons for the chained light, unless the photon map already has more. */
  photons: number;
}

/** What a preview is drawn of, and after which change. Without a `motion`, the view and the light are traced together. */
export interface Occasion {
  summary: SceneSummary;
  size: Size;
  motion?: Motion;
}

/** The factors by which a preview may be smaller each way. Two steps halve its pixels. */
const SHRINKS = Array.from({ length: 29 }, (_, step) => 2 ** (step / 4));
/** The numbers of samples are odd, because those after the first come in opposite pairs. More would not show in motion. */
const MOVING_SAMPLES = [9, 5, 3, 1];
/** The light is smooth nearly everywhere, so a preview still looks sharp if the light has half its width. */
const LIGHT_OVER_VIEW = 2;
/** A preview's paths end sooner, which saves this share of their cost in a scene with glass. */
const FEWER_BRANCHES = 0.3;

/** A quality that is as sharp as a picture of 1 / `blur` of the width. */
function qualityOf(
  { summary: whole, size, motion }: Occasion,
  blur: number,
  sampledPairs: boolean,
  samples = 1,
): Quality {
  const summary = sampledPairs ? withSampledPairs(whole) : whole;
  const pixelsAt = (shrink: number): number => (size.width * size.height) / shrink ** 2;
  const perPixel = samples * (pixelCost(summary) + bounceCost(summary)) + developCost(summary);
  let [shrink, lightShrink, cost]: [number, number | undefined, number] = [blur, undefined, perPixel * pixelsAt(blur)];

  if (motion && blur > 1) {
    const saved = summary.features.includes('GLASS') ? FEWER_BRANCHES * viewCost(summary) : 0;
    const small = Math.max(Math.min(blur, LIGHT_OVER_VIEW) * blur, LEAST_LIGHT_SHRINK);
    const tracesLight = motion !== 'camera' || !usesFloorMap(summary) || hasLightOffFloor(summary);
    const light = tracesLight ? (perPixel - saved) * pixelsAt(small) : 0;
    const perViewPixel = (motion === 'lights' ? 0 : viewCost(summary) - saved) + (tracesLight ? UPSAMPLE_COST : 0);
    // A view that is kept costs little, so it stays as large as it can without outweighing the light.
    const isCheap = (by: number): boolean => motion === 'lights' && perViewPixel * pixelsAt(by) <= light;
    const large = Math.min(SHRINKS.find(isCheap) ?? blur, blur);
    const apart = light + perViewPixel * pixelsAt(large);
    // A whole sample would overwrite the view that a light's drag keeps.
    if (apart < cost || motion === 'lights') [shrink, lightShrink, cost] = [large, small, apart];
  }

  // Glints and the canvas give way only when they would outweigh the trace.
  const fitsGlints = (_: number, events: number): boolean => events <= 1 || glintsCost(summary, events) <= cost / 2;
  const order = blur === 1 && !sampledPairs ? summary.maxOrder : summary.glints.counts.findLastIndex(fitsGlints);
  const fitsCanvas = (by: number): boolean => STRETCH_COST * pixelsAt(by) <= cost / 3;
  const canvasShrink = blur <= 4 ? 1 : Math.min(SHRINKS.find(fitsCanvas) ?? shrink, shrink);
  const photons = previewPhotons(summary, samples * pixelsAt(lightShrink ?? shrink));
  cost += samples * glintsCost(summary, order) + (shrink > canvasShrink ? STRETCH_COST * pixelsAt(canvasShrink) : 0);
  if (motion !== 'camera') cost += photonMapCost(summary, photons);
  // Sampled pairs are noisy, so such a preview counts as no sharper than half the width.
  const width = 1 / Math.max(blur, sampledPairs ? 2 : 1);
  return { shrink, lightShrink, canvasShrink, order, sampledPairs, photons, samples, cost, width };
}

/** The quality of the finished picture. */
export function fullQuality(occasion: Occasion): Quality {
  const { summary, size } = occasion;
  const samples = samplesFor(summary);
  return { ...qualityOf(occasion, 1, false, samples), photons: photonsFor(summary, size, samples) };
}

/** Smooth edges go first, then half the size, then the exact sum over all pairs, and then more size. */
export function levelsOf(occasion: Occasion): Quality[] {
  const hasManyPairs = occasion.summary.features.includes('SAMPLED_PAIRS');
  const exact = SHRINKS.filter((blur) => blur > 1 && (blur <= 2 || !hasManyPairs));
  const levels = [
    ...MOVING_SAMPLES.map((samples) => qualityOf(occasion, 1, false, samples)),
    ...exact.map((blur) => qualityOf(occasion, blur, false)),
    ...(hasManyPairs ? SHRINKS.map((blur) => qualityOf(occasion, blur, true)) : []),
  ];
  return levels.filter(({ cost }, index) => levels.slice(0, index).every((better) => better.cost > cost));
}
