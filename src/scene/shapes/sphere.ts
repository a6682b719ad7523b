// A solid ball. Twin of shaders/shapes/sphere.wesl.

import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  subtract,
  type Vector,
} from '../../optics/vector.ts';
import type { Sphere } from '../schema.ts';
import type { Ball, Shape, Unrolled } from './shape.ts';

/** How far along a unit ray from outside it lies, or Infinity. */
function ballRange({ center, radius }: Ball, origin: Vector, direction: Vector): number {
  const offset = subtract(center, origin);
  const along = dot(offset, direction);
  const power = dot(offset, offset) - radius * radius;
  const meets = along > 0 && power > 0 && along * along > power;
  return meets ? power / (along + Math.sqrt(along * along - power)) : Number.POSITIVE_INFINITY;
}

/** Lambert's azimuthal projection, out to a chord of this length. */
export function unrolledBall({ center, radius }: Ball, point: Vector, chord: number): Unrolled {
  const offset = subtract(point, center);
  const normal: Vector = length(offset) > 0 ? normalize(offset) : [0, 1, 0];
  const axes: Unrolled['axes'] = [perpendicular(normal), cross(normal, perpendicular(normal)), normal];
  return { origin: addScaled(center, normal, radius), axes, low: [-chord, -chord], high: [chord, chord] };
}

export const growRadius = (body: { radius: number }, factor: number): void => {
  body.radius *= factor;
};

export const SPHERE: Shape<Sphere> = {
  noun: 'sphere',
  tag: 'SPHERE',
  reflections: 1,
  create: (radius) => ({ center: [0, 0, 0], radius, material: { type: 'metal', metal: 'chrome' } }),

  bounds: ({ center, radius }) => ({ center, radius }),
  surface: ({ center, radius }) => ({ center, radius }),
  range: ballRange,
  signedDistance: ({ center, radius }, point) => distance(point, center) - radius,
  unrolled: (ball, point) => unrolledBall(ball, point, 2 * ball.radius),
  breadth: ({ radius }) => 2 * radius,

  anchor: ({ center }) => center,
  moveTo: (sphere, center) => Object.assign(sphere, { center }),
  drop: ({ radius }) => radius,
  grow: growRadius,
  knobs: [
    {
      role: 'rim',
      name: 'Radius',
      place: ({ center, radius }, right) => addScaled(center, right, radius),
      moveTo(sphere, [x, , z], least) {
        // Only the level distance counts, since a resting sphere rises as it grows.
        sphere.radius = Math.max(distance(sphere.center, [x, sphere.center[1], z]), least);
      },
    },
  ],
};
