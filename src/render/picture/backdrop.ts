// The top of a picture often shows nothing but sky. Those rows get a far smaller shader than the trace's.

import { dot, subtract } from '../../optics/vector.ts';
import { lensOf, type Size } from '../../scene/camera.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { Survey } from '../world/survey.ts';

/** In radians. Covers the f32 rounding of rays and positions. */
const MARGIN = 1e-4;

/** The share of a picture's height, from the top, in which no ray meets a body, haze or the floor. */
export function emptyShare({ scene, bodies }: Survey, size: Size): number {
  const { camera, floor, haze, spheres } = scene;
  if (haze && haze.sphere === undefined) return 0;
  const { up, forward, pixelSize } = lensOf(camera, size);
  // The rays of one row lie in a plane, so all is seen from the side, as angles above the view's axis.
  const halfHeight = (pixelSize * size.height) / 2;
  const topOf = ({ center, radius }: Ball): number => {
    const [ahead, above] = [forward, up].map((axis) => dot(subtract(center, camera.position), axis));
    const [middle, spread] = [Math.atan2(above, ahead), Math.asin(radius / Math.hypot(above, ahead))];
    if (Number.isNaN(spread)) return Math.PI;
    return middle - spread > Math.atan(halfHeight) + MARGIN ? -Math.PI : middle + spread;
  };
  const ground = haze && spheres[haze.sphere ?? 0];
  const balls = ground ? [...bodies, { center: ground.center, radius: ground.radius + haze.height }] : bodies;
  const top = Math.max(floor ? Math.atan2(-forward[1], up[1]) : -Math.PI, ...balls.map(topOf)) + MARGIN;
  if (Math.abs(top) >= Math.atan(halfHeight)) return Number(top < 0);
  return 0.5 - Math.tan(top) / (2 * halfHeight);
}
