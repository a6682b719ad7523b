// What rings and bowls share. Twin of shaders/shapes/shell.wesl.

import { vec3 } from 'gl-matrix';
import { clamp, normalize, perpendicular, reject, type Vector } from '../../optics/vector.ts';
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
  const start = vec3.subtract(blank(), origin, center);
  // The way along the axis does not count towards a cylinder's radius.
  const [from, towards] = [start, direction].map((vector) => (straight ? reject(vector, axis) : vector));
  const speed2 = vec3.squaredLength(towards);
  const nearest = -vec3.dot(from, towards) / speed2;
  const miss2 = vec3.squaredLength(vec3.scaleAndAdd(blank(), from, towards, nearest));
  const halfChord = Math.sqrt((radius * radius - miss2) / speed2);
  const heightAt = (range: number): number => vec3.dot(start, axis) + range * vec3.dot(direction, axis);
  const isThere = (range: number): boolean => range > 0 && heightAt(range) >= low && heightAt(range) <= high;
  return [nearest - halfChord, nearest + halfChord].find(isThere) ?? Number.POSITIVE_INFINITY;
}

/** A shell is a surface of revolution, so its nearest point is in the plane of the given point and the axis. */
export function shellDistance(shell: Surface, point: Vector): number {
  const { center, radius, axis = [0, 1, 0], straight, low = 0, high = 0 } = shell;
  const [range, height] = [vec3.distance(point, center), vec3.dot(vec3.subtract(blank(), point, center), axis)];
  const across = (hypotenuse: number, side: number): number => Math.sqrt(Math.max(hypotenuse ** 2 - side ** 2, 0));
  const nearest = clamp(straight ? height : (height * radius) / (range || 1), low, high);
  return Math.hypot(height - nearest, across(range, height) - (straight ? radius : across(radius, nearest)));
}

/** The tip of a stalk along the axis, which turns the body about its anchor. */
export function tiltKnob<T extends { axis: Vector }>(
  anchor: (body: T) => Vector,
  extent: (body: T) => number,
): Knob<T> {
  return {
    role: 'tilt',
    name: 'Tilt',
    place: (body) => along(anchor(body), normalize(body.axis), extent(body)),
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
