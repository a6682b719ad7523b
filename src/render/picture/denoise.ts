// The passes that take the place of the tone-map pass in a picture with bounces.

import { clamp } from '../../optics/vector.ts';
import type { Size } from '../../scene/camera.ts';
import type { BouncePasses } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { DENOISE_COST, TONE_MAP_COST } from './cost.ts';
import type { Film, IndirectMemory } from './film.ts';
import type { Tiler } from './tiler.ts';

/** Each level doubles the filter's radius. With few samples light may be sparse, so it spans up to a quarter of the picture. */
const levelsFor = ({ height }: Size, samples: number): number =>
  Math.round(samples < 12 ? clamp(Math.log2(height / 4), 3, 7) : clamp(Math.log2(height / 12), 4, 5));

export function* denoiseAndToneMap(
  budget: Budget,
  tiler: Tiler,
  film: Film,
  { demodulate, denoise, modulate }: BouncePasses,
  samples: number,
): Steps {
  let [filtered, target] = (film.indirect as IndirectMemory).stages;
  yield* tiler.draw(budget, { pass: demodulate, cost: 2 * TONE_MAP_COST, target: filtered });
  for (let level = 0; level < levelsFor(tiler.size, samples); level++) {
    film.write('level', { step: 2 ** level });
    yield* tiler.draw(budget, { pass: denoise, cost: DENOISE_COST, filtered, target });
    [filtered, target] = [target, filtered];
  }
  yield* tiler.draw(budget, { pass: modulate, cost: 2 * TONE_MAP_COST, filtered });
}
