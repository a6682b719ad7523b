// The passes that a picture with bounces has besides: bounce for each sample, then unmix, smooth and remix
// in the place of develop.

import { clamp } from '../../optics/vector.ts';
import type { Size } from '../../scene/camera.ts';
import type { BouncePasses } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { DEVELOP_COST, SMOOTHING_COST } from './cost.ts';
import type { BounceMemory, Film } from './film.ts';
import type { Tiler } from './tiler.ts';

/** Each level doubles the reach. With few samples that is up to a quarter of the picture, since light may be sparse. */
const levelsFor = ({ height }: Size, samples: number): number =>
  Math.round(samples < 12 ? clamp(Math.log2(height / 4), 3, 7) : clamp(Math.log2(height / 12), 4, 5));

export function* developWithBounces(
  budget: Budget,
  tiler: Tiler,
  film: Film,
  { unmix, smooth, remix }: BouncePasses,
  samples: number,
): Steps {
  let [filtered, target] = (film.bounces as BounceMemory).stages;
  yield* tiler.draw(budget, { pass: unmix, cost: 2 * DEVELOP_COST, target: filtered });
  for (let level = 0; level < levelsFor(tiler.size, samples); level++) {
    film.write('level', { step: 2 ** level });
    yield* tiler.draw(budget, { pass: smooth, cost: SMOOTHING_COST, filtered, target });
    [filtered, target] = [target, filtered];
  }
  yield* tiler.draw(budget, { pass: remix, cost: 2 * DEVELOP_COST, filtered });
}
