// A flat rectangle with no thickness, whose normal is `axis`. Twin of shaders/shapes/plate.wesl.

import { addScaled, angleBetween, cross, dot, length, normalize, subtract, type Vector } from '../../optics/vector.ts';
import type { Plate } from '../schema.ts';
import type { Knob, Shape, Unrolled } from './shape.ts';
import { tiltKnob } from './shell.ts';

/** The directions of its width, its height and its normal. */
export function plateAxes({ axis }: Plate): Unrolled['axes'] {
  const normal = normalize(axis);
  const level = cross([0, 1, 0], normal);
  const across: Vector = length(level) > 0 ? normalize(level) : [1, 0, 0];
  return [across, cross(normal, across), normal];
}

const inAxes = (plate: Plate, vector: Vector): number[] => plateAxes(plate).map((axis) => dot(vector, axis));

/** A point's place along the plate's width, height and normal, from its centre. */
export const placeOn = (plate: Plate, point: Vector): number[] => inAxes(plate, subtract(point, plate.center));

/** The knob in the middle of an edge: the right one for the width, and the top one for the height. */
const edgeKnob = (role: 'rim' | 'lip', name: string, side: 'width' | 'height', axis: number): Knob<Plate> => ({
  role,
  name,
  place: (plate) => addScaled(plate.center, plateAxes(plate)[axis], plate[side] / 2),
  moveTo(plate, place, least) {
    plate[side] = Math.max(2 * Math.abs(placeOn(plate, place)[axis]), least);
  },
});

export const PLATE: Shape<Plate> = {
  noun: 'plate',
  tag: 'PLATE',
  reflections: 1,
  create: (size) => ({
    center: [0, 0, 0],
    axis: [0, 0, 1],
    width: 4 * size,
    height: 3 * size,
    material: { type: 'mirror', reflectance: [0.95, 0.95, 0.95] },
  }),

  bounds: ({ center, width, height }) => ({ center, radius: Math.hypot(width, height) / 2 }),
  surface(plate) {
    const [across, , axis] = plateAxes(plate);
    return { ...PLATE.bounds(plate), axis, across, half_size: [plate.width / 2, plate.height / 2] };
  },
  range(plate, origin, direction) {
    const [[x, y, z], [dx, dy, dz]] = [placeOn(plate, origin), inAxes(plate, direction)];
    const range = -z / dz;
    const isThere = 2 * Math.abs(x + range * dx) <= plate.width && 2 * Math.abs(y + range * dy) <= plate.height;
    return range > 0 && isThere ? range : Number.POSITIVE_INFINITY;
  },
  signedDistance(plate, point) {
    const [x, y, z] = placeOn(plate, point).map(Math.abs);
    return Math.hypot(Math.max(x - plate.width / 2, 0), Math.max(y - plate.height / 2, 0), z);
  },
  unrolled(plate, point) {
    const [axes, [x, y, z], { width, height }] = [plateAxes(plate), placeOn(plate, point), plate];
    const [low, high] = [-0.5, 0.5].map((edge) => [edge * width - x, edge * height - y]);
    return { origin: addScaled(point, axes[2], -z), axes, low, high };
  },
  breadth: ({ center, axis, width, height }, eye) =>
    Math.min(width, height, Math.max(width, height) * Math.abs(Math.cos(angleBetween(axis, subtract(eye, center))))),

  anchor: ({ center }) => center,
  moveTo: (plate, center) => Object.assign(plate, { center }),
  drop: (plate) => (plate.height / 2) * Math.abs(plateAxes(plate)[1][1]),
  grow: (plate, factor) => Object.assign(plate, { width: factor * plate.width, height: factor * plate.height }),
  knobs: [
    edgeKnob('rim', 'Width', 'width', 0),
    edgeKnob('lip', 'Height', 'height', 1),
    tiltKnob(
      ({ center }) => center,
      ({ width, height }) => Math.min(width, height) / 2,
    ),
  ],
};
