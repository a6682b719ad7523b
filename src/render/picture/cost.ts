// Rough costs, in nanoseconds on a CPU adapter. Only their proportions matter: the frame loop measures
// the scale. They let it size the first piece of a scene that it has not seen.

import type { Size } from '../../scene/camera.ts';
import type { Costs } from '../pacing/quality.ts';
import { pathCount, type Survey } from '../world/survey.ts';
import { emptyShare } from './backdrop.ts';
import { samplesFor } from './sampling.ts';

export const BACKDROP_COST = 80;
export const DEVELOP_COST = 50;
/** One level. */
export const SMOOTHING_COST = 250;
export const STRETCH_COST = 15;
export const PATH_COST = 8000;

export function pixelCost({ bodies, features, efforts, crowd }: Survey): number {
  const count = bodies.length;
  const [ray, solve] = [60, 95].map((cost) => cost + 8 * Math.sqrt(count));
  let [onSurface, inHaze] = [250 + 10 * (crowd ? Math.min(count, 40) : count), 600];
  for (const { rays, first_pair, first_shell_pair, end_pair } of efforts) {
    const [spheres, roots] = [first_shell_pair - first_pair, 4 * (end_pair - first_shell_pair)];
    onSurface += rays * ray + (spheres + roots) * solve;
    inHaze += 4 * ray + (2 * spheres + 5 * roots) * solve;
  }
  const total = (features.includes('SHINY_FLOOR') ? 2 : 1) * onSurface + (features.includes('HAZE') ? inHaze : 0);
  return (features.includes('PLANETS') || features.includes('PAPER') ? 2 : 1) * total;
}

/** Few paths go on for more than three bounces, except in haze. */
export function bounceCost({ bodies, bounces, features }: Survey): number {
  if (bounces === 0) return 0;
  const events = Math.min(bounces, features.includes('HAZE') ? 10 : 3) + 1;
  const heavy = features.filter((name) => ['HAZE', 'PLANETS', 'SHELLS'].includes(name)).length;
  return events * (1 + heavy) * (450 + 12 * bodies.length);
}

/** `rough` is what `roughened` makes of the survey. */
export function costsOf(survey: Survey, rough: Survey, { width, height }: Size): Costs {
  const empty = emptyShare(survey, { width, height }) * height;
  const traceOf = (drawn: Survey): number =>
    width * (empty * BACKDROP_COST + (height - empty) * (pixelCost(drawn) + bounceCost(drawn)));
  return {
    trace: traceOf(survey),
    sampledTrace: rough.crowd && traceOf(rough),
    glints: Array.from({ length: survey.maxOrder + 1 }, (_, order) => pathCount(survey, order) * PATH_COST),
    develop: width * height * (survey.bounces > 0 ? 4 * DEVELOP_COST + 5 * SMOOTHING_COST : DEVELOP_COST),
    stretch: width * height * STRETCH_COST,
    samples: samplesFor(survey),
  };
}
