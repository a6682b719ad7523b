// Refraction in the Earth's air, for an antenna near the ground and a source in space.

import { addScaled, dot, length, normalize, radians, reject, scale, type Vector } from '../optics/vector.ts';

/** In metres over the surface. Above this, much of the bending happens below the observer. */
export const HIGHEST_OBSERVER = 5000;
/** In metres over the observer. Below this, the ray does not cross all of the air. */
export const LOWEST_SOURCE = 50_000;
/** The Earth's air stays under 500. */
export const LARGEST_REFRACTIVITY = 1000;

/** How far the air raises a source at a true elevation, both in radians (Ulich, 1981). */
function bending(elevation: number, refractivity: number): number {
  // Below the horizontal the formula falls and then changes sign, which real bending does not.
  const e = Math.max(elevation, 0);
  return (1e-6 * refractivity * Math.cos(e)) / (Math.sin(e) + 0.00175 * Math.tan(radians(87.5) - e));
}

/** The vector from the observer to where the source appears. It keeps its length and its azimuth. */
export function apparent(toSource: Vector, up: Vector, refractivity: number): Vector {
  const level = reject(toSource, up);
  const elevation = Math.atan2(dot(toSource, up), length(level));
  const raised = elevation + bending(elevation, refractivity);
  return scale(addScaled(scale(up, Math.sin(raised)), normalize(level), Math.cos(raised)), length(toSource));
}
