// An open tube, which runs `height` along `axis` from `base`.

import { addScaled, cross, distance, normalize, scale, subtract } from '../../optics/vector.ts';
import type { Ring } from '../schema.ts';
import type { Shape } from './shape.ts';
import { aboutAxis, outwards, shellDistance, shellRange, tiltKnob } from './shell.ts';
import { growRadius } from './sphere.ts';

export const RING: Shape<Ring> = {
  noun: 'ring',
  tag: 'SHELL',
  reflections: 4,
  create: (size) => ({
    base: [0, 0, 0],
    axis: [0, 1, 0],
    radius: 1.6 * size,
    height: 0.8 * size,
    material: { type: 'metal', metal: 'gold' },
  }),

  bounds: ({ base, axis, radius, height }) => ({
    center: addScaled(base, normalize(axis), height / 2),
    radius: Math.hypot(radius, height / 2),
  }),
  surface: ({ base, axis, radius, height }) => ({
    center: base,
    radius,
    axis: normalize(axis),
    straight: true,
    low: 0,
    high: height,
  }),
  range: (ring, origin, direction) => shellRange(RING.surface(ring), origin, direction),
  signedDistance: (ring, point) => shellDistance(RING.surface(ring), point),
  unrolled({ base, axis, radius, height }, point) {
    const [up, [level]] = [normalize(axis), aboutAxis(point, base, axis)];
    const normal = outwards(axis, normalize(subtract(point, addScaled(base, up, level))));
    return {
      origin: addScaled(addScaled(base, up, level), normal, radius),
      axes: [cross(up, normal), up, normal],
      low: [-Math.PI * radius, -level],
      high: [Math.PI * radius, height - level],
    };
  },
  breadth({ base, axis, radius, height }, eye) {
    const slant = (aboutAxis(eye, base, axis)[1] + radius) / (distance(eye, base) + radius);
    return Math.min(2 * radius, height * slant);
  },

  anchor: ({ base }) => base,
  moveTo: (ring, base) => Object.assign(ring, { base }),
  drop({ axis, radius, height }) {
    const [x, y, z] = normalize(axis);
    return radius * Math.hypot(x, z) + height * Math.max(-y, 0);
  },
  grow: growRadius,
  knobs: [
    {
      role: 'rim',
      name: 'Radius',
      place: ({ base, axis, radius }, right) => addScaled(base, outwards(axis, right), radius),
      moveTo(ring, place, least) {
        ring.radius = Math.max(aboutAxis(place, ring.base, ring.axis)[1], least);
      },
    },
    {
      role: 'lip',
      name: 'Height',
      place: ({ base, axis, radius, height }, right) =>
        addScaled(addScaled(base, normalize(axis), height), outwards(axis, scale(right, -1)), radius),
      moveTo(ring, place, least) {
        ring.height = Math.max(aboutAxis(place, ring.base, ring.axis)[0], least);
      },
    },
    tiltKnob(
      ({ base }) => base,
      ({ radius, height }) => height + 0.7 * radius,
    ),
  ],
};
