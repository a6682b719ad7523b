// The part of a sphere within `angle` degrees of the direction opposite `axis`.

import {
  addScaled,
  angleBetween,
  clamp,
  degrees,
  normalize,
  radians,
  scale,
  subtract,
  type Vector,
} from '../../optics/vector.ts';
import { LIMITS } from '../limits.ts';
import type { Bowl } from '../schema.ts';
import type { Shape } from './shape.ts';
import { aboutAxis, outwards, shellDistance, shellRange, tiltKnob } from './shell.ts';
import { growRadius, unrolledBall } from './sphere.ts';

/** Its deepest point. A shallow bowl's centre is far from the bowl, and a poor thing to turn it about. */
const vertex = ({ center, axis, radius }: Bowl): Vector => addScaled(center, normalize(axis), -radius);

/** How far the rim is from the vertex, along the axis and across it. */
const rimOf = ({ radius, angle }: Bowl): [number, number] => [
  2 * radius * Math.sin(radians(angle) / 2) ** 2,
  radius * Math.sin(radians(angle)),
];

const onRim = (bowl: Bowl, side: Vector): Vector =>
  addScaled(addScaled(vertex(bowl), normalize(bowl.axis), rimOf(bowl)[0]), outwards(bowl.axis, side), rimOf(bowl)[1]);

export const BOWL: Shape<Bowl> = {
  noun: 'bowl',
  tag: 'SHELL',
  reflections: 4,
  create: (size) => ({
    center: [0, 0, 0],
    axis: [0, 0.5, 1],
    radius: 2 * size,
    angle: 50,
    material: { type: 'metal', metal: 'chrome' },
  }),

  bounds(bowl) {
    if (bowl.angle >= 90) return { center: bowl.center, radius: bowl.radius };
    const [depth, width] = rimOf(bowl);
    return { center: addScaled(vertex(bowl), normalize(bowl.axis), depth), radius: width };
  },
  surface: (bowl) => ({
    center: bowl.center,
    radius: bowl.radius,
    axis: normalize(bowl.axis),
    straight: false,
    // Well beyond the sphere where it is closed, so that rounding leaves no pinhole.
    low: -2 * bowl.radius,
    high: bowl.angle === 180 ? 2 * bowl.radius : rimOf(bowl)[0] - bowl.radius,
  }),
  range: (bowl, origin, direction) => shellRange(BOWL.surface(bowl), origin, direction),
  signedDistance: (bowl, point) => shellDistance(BOWL.surface(bowl), point),
  unrolled: (bowl, point) => unrolledBall(bowl, point, 2 * BOWL.bounds(bowl).radius),
  breadth(bowl, eye) {
    const facing = Math.abs(Math.cos(angleBetween(bowl.axis, subtract(eye, vertex(bowl)))));
    return Math.max(rimOf(bowl)[0], 2 * rimOf(bowl)[1] * facing);
  },

  anchor: vertex,
  moveTo: (bowl, place) => Object.assign(bowl, { center: addScaled(place, normalize(bowl.axis), bowl.radius) }),
  drop({ axis, radius, angle }) {
    const up = normalize(axis)[1];
    // The lowest point is the sphere's, if the bowl reaches that far, and otherwise on the rim.
    return radius * (Math.cos(Math.max(Math.acos(up) - radians(angle), 0)) - up);
  },
  grow: growRadius,
  knobs: [
    {
      role: 'rim',
      name: 'Radius',
      place: onRim,
      moveTo(bowl, place, least) {
        const chord = Math.hypot(...aboutAxis(place, vertex(bowl), bowl.axis));
        bowl.radius = Math.max(chord, least) / (2 * Math.sin(radians(bowl.angle) / 2));
      },
    },
    {
      role: 'lip',
      name: 'Opening',
      place: (bowl, right) => onRim(bowl, scale(right, -1)),
      moveTo(bowl, place) {
        const [height, across] = aboutAxis(place, bowl.center, bowl.axis);
        bowl.angle = clamp(degrees(Math.atan2(across, -height)), LIMITS.bowlAngle, 180);
      },
    },
    tiltKnob(vertex, (bowl) => Math.max(...rimOf(bowl)) + 0.3 * rimOf(bowl)[1]),
  ],
};
