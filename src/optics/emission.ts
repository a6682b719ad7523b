// How a light's output depends on direction and size. Twin of shaders/optics/emission.wesl.

import { smoothstep } from './vector.ts';

/**
 * The share of a spotlight's intensity that leaves at an angle with this cosine from its axis. The
 * edge starts at `cosOuter` and is 1 / `sharpness` wide, in cosines.
 */
export const spotFalloff = (cosAxis: number, cosOuter: number, sharpness: number): number =>
  smoothstep(0, 1, (cosAxis - cosOuter) * sharpness);

/**
 * A sized light's image is drawn by rays that hit it when it is large, and from solved points when
 * it is small. Both sides weigh by this share of the rays, so no light is lost or counted twice.
 */
export const resolvedShare = (imageRadiusInPixels: number): number => smoothstep(1.5, 3.5, imageRadiusInPixels);
