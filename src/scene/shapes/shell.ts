// What rings and bowls share. Twin of shaders/shapes/shell.wesl.

import {
  addScaled,
  clamp,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  reject,
  subtract,
  type Vector,
} from '../../optics/vector.ts';
import type { Knob, Surface } from './shape.ts';

/** The unit vector at right angles to an axis that is nearest to the camera's right. */
export function outwards(axis: Vector, right: Vector): Vector {
  const level = reject(right, normalize(axis));
  return length(level) > 0.05 ? normalize(level) : perpendicular(normalize(axis));
}

/** How far along a unit ray the shell lies, or Infinity. */
export function shellRange(shell: Surface, origin: Vector, direction: Vector): number {
  const { center, radius, axis = [0, 1, 0], straight, low = 0, high = 0 } = shell;
  const start = subtract(origin, center);
  // The way along the axis does not count towards a cylinder's radius.
  const [from, towards] = [start, direction].map((vector) => (straight ? reject(vector, axis) : vector));
  const speed2 = dot(towards, towards);
  const nearest = -dot(from, towards) / speed2;
  const miss = addScaled(from, towards, nearest);
  const halfChord = Math.sqrt((radius * radius - dot(miss, miss)) / speed2);
  const heightAt = (range: number): number => dot(start, axis) + range * dot(direction, axis);
  const isThere = (range: number): boolean => range > 0 && heightAt(range) >= low && heightAt(range) <= high;
  return [nearest - halfChord, nearest + halfChord].find(isThere) ?? Number.POSITIVE_INFINITY;
}

/** A shell is a surface of revolution, so its nearest point is in the plane of the given point and the axis. */
export function shellDistance(shell: Surface, point: Vector): number {
  const { center, radius, axis = [0, 1, 0], straight, low = 0, high = 0 } = shell;
  const [range, height] = [distance(point, center), dot(subtract(point, center), axis)];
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
    place: (body) => addScaled(anchor(body), normalize(body.axis), extent(body)),
    moveTo(body, place) {
      if (distance(place, anchor(body)) > 0) body.axis = normalize(subtract(place, anchor(body)));
    },
  };
}

/** A place's height along a body's axis, and its distance from that axis. */
export function aboutAxis(place: Vector, anchor: Vector, axis: Vector): [number, number] {
  const offset = subtract(place, anchor);
  return [dot(offset, normalize(axis)), length(reject(offset, normalize(axis)))];
}
