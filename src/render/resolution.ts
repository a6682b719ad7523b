// How large a picture to draw: at rest, and during a drag.

import type { Size } from '../scene/camera.ts';
import { DEVELOP_COST, PATH_COST, pixelCost } from './cost.ts';
import { pathCount, type World } from './world.ts';

/** Finer pixels than this cost much and show little. */
const MAX_PIXEL_RATIO = 2;
/** Steps far enough apart that the size does not flicker. */
const DIVISORS = [1, 1.25, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, 7, 8, 10, 12, 16, 24];

/** The canvas's size in device pixels, within the limits. Zero if the canvas is hidden. */
export function fullSize(shown: Size, pixelRatio: number, maxSide: number, maxPixels: number): Size {
  const { width, height } = shown;
  if (width * height === 0) return { width: 0, height: 0 };
  const fitting = Math.min(maxSide / width, maxSide / height, Math.sqrt(maxPixels / (width * height)));
  const ratio = Math.min(pixelRatio, MAX_PIXEL_RATIO, fitting);
  return { width: Math.max(Math.floor(width * ratio), 1), height: Math.max(Math.floor(height * ratio), 1) };
}

export const reduced = ({ width, height }: Size, divisor: number): Size => ({
  width: Math.ceil(width / divisor),
  height: Math.ceil(height / divisor),
});

/** The best picture that `budget` units of work pay for. The last divisor stays while it nearly fits. */
export function previewFor(world: World, full: Size, budget: number, last: number): { divisor: number; order: number } {
  let order = world.maxOrder;
  while (order > 1 && pathCount(world, order) * PATH_COST > budget / 3) order--;
  const fullCost = full.width * full.height * (pixelCost(world) + DEVELOP_COST);
  const ideal = Math.sqrt(fullCost / Math.max(budget - pathCount(world, order) * PATH_COST, budget / 2));
  const nearlyFits = last > 0.9 * ideal && last < 1.3 * ideal;
  return { divisor: nearlyFits ? last : (DIVISORS.find((step) => step >= ideal) ?? Math.max(...DIVISORS)), order };
}
