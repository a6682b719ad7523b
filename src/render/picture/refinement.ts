// The pictures that lead from a preview to the finished one.

import type { Budget, Steps } from '../pacing/job.ts';
import type { Picture } from './canvas-pictures.ts';
import { sampleCost } from './cost.ts';
import { fullQuality, levelsOf, type Occasion, type Quality } from './quality.ts';

/** The canvas, for one scene. */
export interface Screen {
  begin(quality: Quality): Picture;
  /** Draws a picture up to so many samples, and puts it on the canvas. `done` is the share of the refinement. */
  show(budget: Budget, picture: Picture, samples: number, done: number): Steps;
}

/** A preview under this share of the width is followed by a sharper one, since a whole sample would be long in coming. */
const COARSE = 0.2;

/** The preview that the canvas shows, and the number of photons that it has. */
export interface Shown {
  picture: Picture;
  quality: Quality;
  photons: number;
}

/** Shows the picture as its samples double, or as many more as one piece pays for. */
export function* refine(budget: Budget, occasion: Occasion, screen: Screen, shown: Shown): Steps {
  const full = fullQuality(occasion);
  const total = full.samples;
  if (shown.quality.width < COARSE) {
    const between = levelsOf(occasion).find(({ width }) => width <= Math.sqrt(shown.quality.width)) as Quality;
    yield* screen.show(budget, screen.begin(between), 1, 0);
  }
  const goesOn = shown.quality.width === 1 && shown.photons >= full.photons;
  const picture = goesOn ? shown.picture : screen.begin(full);
  const cost = sampleCost(occasion.summary, occasion.size);
  for (let samples = goesOn ? shown.quality.samples : 0; samples < total; ) {
    if (budget.left <= 0) yield;
    const affordable = 2 * Math.floor(budget.left / cost / 2);
    // The number stays odd, since the samples after the first come in opposite pairs.
    samples = Math.min(samples + Math.max(Math.min(samples + 1, 16), affordable), total) | 1;
    yield* screen.show(budget, picture, samples, samples / total);
  }
}
