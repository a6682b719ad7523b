// The qualities that a preview can have, from the best to the cheapest.

import type { Level } from '../pacing/subject.ts';

/** A scene's costs on the whole canvas, in the units of picture/cost.ts. */
export interface Costs {
  /** For one sample. */
  trace: number;
  /** Likewise with `sampledPairs`, in a scene with many pairs of light and mirror. */
  sampledTrace?: number;
  /** Likewise, by the most reflections that a glint's path has. */
  glints: number[];
  toneMap: number;
  stretch: number;
  /** How many make the finished picture. */
  samples: number;
}

export interface Quality {
  /** The trace has this many times fewer pixels each way than the finished picture. */
  shrink: number;
  /** Likewise the canvas, at whose size glints and their glare are drawn. */
  canvasShrink: number;
  /** The most reflections that a glint's path has. */
  order: number;
  samples: number;
  /** Only some of the pairs of light and mirror are solved. */
  sampledPairs: boolean;
}

/** Each has half the pixels of the one before. */
const SHRINKS = Array.from({ length: 15 }, (_, step) => 2 ** (step / 2));
/** Odd, because samples after the first come in opposite pairs. More would not show in motion. */
const MOVING_SAMPLES = [9, 5, 3];

export const fullQuality = ({ glints, samples }: Costs): Quality => ({
  shrink: 1,
  canvasShrink: 1,
  order: glints.length - 1,
  samples,
  sampledPairs: false,
});

export const sampleCostOf = ({ trace, glints }: Costs): number => trace + glints[glints.length - 1];

/** Sampled pairs are noisy, so such a preview counts as no sharper than half the width. */
const widthOf = ({ shrink, sampledPairs }: Quality): number => 1 / Math.max(shrink, sampledPairs ? 2 : 1);

function costOf(costs: Costs, { shrink, canvasShrink, order, samples, sampledPairs }: Quality): number {
  const trace = (sampledPairs && costs.sampledTrace) || costs.trace;
  const traced = (samples * trace + costs.toneMap) / shrink ** 2;
  return traced + samples * costs.glints[order] + (shrink > 1 ? costs.stretch / canvasShrink ** 2 : 0);
}

/** Smooth edges go first, then half the size, then the exact sum over all pairs, and then more size. */
export function levelsOf(costs: Costs): (Quality & Level)[] {
  const { trace, sampledTrace, glints, stretch } = costs;
  const level = (shrink: number, sampledPairs: boolean): Quality => {
    // Glints and the canvas give way only when they would outweigh the trace.
    const traced = ((sampledPairs && sampledTrace) || trace) / shrink ** 2;
    const order = glints.findLastIndex((cost, reflections) => reflections <= 1 || cost <= traced / 2);
    const canvasShrink = shrink <= 4 ? 1 : (SHRINKS.find((by) => stretch / by ** 2 <= traced / 3) ?? shrink);
    return { shrink, canvasShrink: Math.min(canvasShrink, shrink), order, samples: 1, sampledPairs };
  };
  const levels = [
    ...[...MOVING_SAMPLES, 1].map((samples) => ({ ...fullQuality(costs), samples })),
    ...SHRINKS.slice(1, sampledTrace ? 3 : undefined).map((shrink) => level(shrink, false)),
    ...(sampledTrace ? SHRINKS.map((shrink) => level(shrink, true)) : []),
  ].map((quality) => ({ ...quality, cost: costOf(costs, quality), width: widthOf(quality) }));
  return levels.filter(({ cost }, index) => levels.slice(0, index).every((better) => better.cost > cost));
}
