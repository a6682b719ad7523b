// What rings and bowls share. Twin of shaders/world/shapes/shell.wgsl.

import { quat, vec3 } from 'gl-matrix';
import { normalize, perpendicular, reject, type Vector } from '../../optics/vector.ts';
import { blank } from '../camera.ts';
import type { Knob, Surface } from './shape.ts';

export const along = (point: Vector, direction: Vector, distance: number): Vector =>
  vec3.scaleAndAdd(blank(), point, direction, distance) as Vector;

/** The unit vector at right angles to an axis that is nearest to the camera's right. */
export function outwards(axis: Vector, right: Vector): Vector {
  const level = reject(right, normalize(axis));
  return vec3.length(level) > 0.05 ? normalize(level) : perpendicular(normalize(axis));
}

/** How far along a unit ray the shell lies, or Infinity. */
export function shellRange(shell: Surface, origin: Vector, direction: Vector): number {
  const { center, radius, axis = [0, 1, 0], straight, low = 0, high = 0 } = shell;
  // In the shell's own frame its axis is y, which does not count towards a cylinder's radius.
  const turn = quat.rotationTo([], axis, [0, 1, 0]);
  const start = vec3.transformQuat(blank(), vec3.subtract(blank(), origin, center), turn);
  const heading = vec3.transformQuat(blank(), direction, turn);
  const [from, towards] = [start, heading].map((vector) => vec3.multiply(blank(), vector, [1, straight ? 0 : 1, 1]));
  const speed2 = vec3.squaredLength(towards);
  const nearest = -vec3.dot(from, towards) / speed2;
  const miss2 = vec3.squaredLength(vec3.scaleAndAdd(blank(), from, towards, nearest));
  const halfChord = Math.sqrt((radius * radius - miss2) / speed2);
  const isThere = (range: number): boolean =>
    range > 0 && start[1] + range * heading[1] >= low && start[1] + range * heading[1] <= high;
  return [nearest - halfChord, nearest + halfChord].find(isThere) ?? Number.POSITIVE_INFINITY;
}

/** The tip of a stalk along the axis, which turns the body about its anchor. */
export function tiltKnob<T extends { axis: Vector }>(anchor: (body: T) => Vector, reach: (body: T) => number): Knob<T> {
  return {
    role: 'tilt',
    name: 'Tilt',
    place: (body) => along(anchor(body), normalize(body.axis), reach(body)),
    moveTo(body, place) {
      if (vec3.distance(place, anchor(body)) > 0) body.axis = normalize(vec3.subtract(blank(), place, anchor(body)));
    },
  };
}

/** A place's height along a body's axis, and its distance from that axis. */
export function aboutAxis(place: Vector, anchor: Vector, axis: Vector): [number, number] {
  const offset = vec3.subtract(blank(), place, anchor);
  return [vec3.dot(offset, normalize(axis)), vec3.length(reject(offset, normalize(axis)))];
}
