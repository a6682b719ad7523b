// A sphere of film. It is a closed shell, with two faces and room inside.

import { distance } from '../../optics/vector.ts';
import type { Sphere } from '../schema.ts';
import type { Shape } from './shape.ts';
import { shellRange } from './shell.ts';
import { SPHERE } from './sphere.ts';

export const BUBBLE: Shape<Sphere> = {
  ...SPHERE,
  tag: 'SHELL',
  reflections: 4,
  // Its rims lie well beyond it, so that rounding leaves no pinhole.
  surface: ({ center, radius }) => ({
    center,
    radius,
    axis: [0, 1, 0],
    straight: false,
    low: -2 * radius,
    high: 2 * radius,
  }),
  range: (bubble, origin, direction) => shellRange(BUBBLE.surface(bubble), origin, direction),
  signedDistance: ({ center, radius }, point) => Math.abs(distance(point, center) - radius),
};
