// The pictures that lead from a preview to the finished one.

import type { Budget, Steps } from '../pacing/job.ts';
import { type Costs, fullQuality, type Quality, sampleCostOf } from './quality.ts';

export interface Picture {
  /** Adds samples until it has this many, and puts it on the canvas. `done` is the share of the refinement. */
  show(budget: Budget, samples: number, done: number): Steps;
}

/** Shows the picture as its samples double, or as many more as one piece pays for. */
export function* refine(budget: Budget, costs: Costs, picture: Picture, start: number): Steps {
  for (let samples = start; samples < costs.samples; ) {
    if (budget.left <= 0) yield;
    const affordable = 2 * Math.floor(budget.left / sampleCostOf(costs) / 2);
    samples = Math.min(samples + Math.max(Math.min(samples + 1, 16), affordable), costs.samples);
    yield* picture.show(budget, samples, samples / costs.samples);
  }
}

/** Starts again at full size. Cheaper pictures come first if the preview was very small, or sampled its pairs. */
export function* redraw(
  budget: Budget,
  costs: Costs,
  begin: (quality: Quality) => Picture,
  { shrink, sampledPairs, order }: Quality,
): Steps {
  const full = fullQuality(costs);
  const between = sampledPairs ? { ...full, sampledPairs, order } : full;
  if (shrink >= 5) yield* begin({ ...between, shrink: Math.sqrt(shrink) }).show(budget, 1, 0);
  if (sampledPairs && shrink > 1) yield* begin(between).show(budget, 1, 0);
  yield* refine(budget, costs, begin(full), 0);
}
