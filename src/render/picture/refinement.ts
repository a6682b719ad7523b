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
/** A picture of this share of the width comes before a finished picture's photons, which take longer than a sample. */
const BEFORE_PHOTONS = 0.6;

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
  const [{ width }, lacksPhotons] = [shown.quality, shown.photons < full.photons];
  const widths = [width < COARSE && Math.sqrt(width), lacksPhotons && width < BEFORE_PHOTONS / 2 && BEFORE_PHOTONS];
  for (const most of widths.filter((share) => share !== false)) {
    const between = levelsOf(occasion).find((level) => level.width <= most) as Quality;
    yield* screen.show(budget, screen.begin(between), 1, 0);
  }
  const goesOn = width === 1 && !lacksPhotons;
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
