// Bounding cones for a spotlight's beam, before and after a mirror ball.

import {
  add,
  addScaled,
  angleBetween,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  radians,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../optics/vector.ts';
import type { Light } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { ballRange } from '../../scene/shapes/sphere.ts';
import { ballOf } from './lights.ts';

export interface Cone {
  apex: Vector;
  axis: Vector;
  /** The angle from the axis to the edge, in radians. */
  angle: number;
  /** With an overlap there are two opposite cones, each from this far behind `apex`. */
  overlap?: number;
}

/** A cone's edge is followed at this many rays. Between them it may bulge, by less than the margin. */
const EDGE_RAYS = 16;
const MARGIN = 1.04;
/** Wider cones would save little, and their apex is ill placed. */
const WIDEST = radians(85);
/** This angle covers the f32 rounding of a cosine near 1. */
const ROUNDING = 1e-3;

/** The cone that holds every ray of a spotlight, from every point of it, unless that is too wide. */
export function beamOf(light: Light): Cone | undefined {
  if (light.type !== 'spot') return undefined;
  const [axis, angle] = [normalize(subtract(light.target, light.position)), MARGIN * radians(light.angle) + ROUNDING];
  const apex = addScaled(light.position, axis, -(light.radius ?? 0) / Math.sin(angle));
  return angle < WIDEST ? { apex, axis, angle } : undefined;
}

/** The cone of a spotlight's beam, if all its rays end on the ball. */
export function beamOnto(light: Light, { center, radius }: Ball): Cone | undefined {
  const [beam, lamp] = [beamOf(light), ballOf(light)];
  if (!beam) return undefined;
  const { apex, axis, angle } = beam;
  const isAhead = dot(subtract(center, lamp.center), axis) > 0 && distance(center, lamp.center) > radius + lamp.radius;
  const fits = angleBetween(axis, subtract(center, apex)) + angle < Math.asin(radius / distance(center, apex));
  return isAhead && fits ? beam : undefined;
}

/** A ray turns by twice what the normal does, so the normals of the lit cap bound the reflected beam. */
export function reflectedCone(light: Light, ball: Ball): Cone | undefined {
  const beam = beamOnto(light, ball);
  if (!beam) return undefined;
  const { apex, axis, angle } = beam;
  const offCenter = reject(subtract(apex, ball.center), axis);
  const outwards = length(offCenter) > 1e-6 * ball.radius ? normalize(offCenter) : perpendicular(axis);
  const normals = Array.from({ length: EDGE_RAYS }, (_, n) => {
    const turn = (2 * Math.PI * n) / EDGE_RAYS;
    const aside = addScaled(scale(outwards, Math.cos(turn)), cross(axis, outwards), Math.sin(turn));
    const ray = addScaled(scale(axis, Math.cos(angle)), aside, Math.sin(angle));
    const range = ballRange(ball, apex, ray);
    return normalize(subtract(addScaled(apex, ray, range), ball.center));
  });
  const middle = normalize(add(normals[0], normals[EDGE_RAYS / 2]));
  const cap = Math.max(...normals.map((normal) => angleBetween(normal, middle)));
  const spread = angle + 2 * cap;
  if (!(spread < WIDEST)) return undefined;
  const onward = addScaled(axis, middle, -2 * dot(axis, middle));
  const setback = (ball.radius * cap) / Math.sin(spread);
  return {
    apex: addScaled(addScaled(ball.center, middle, ball.radius), onward, -setback),
    axis: onward,
    angle: spread,
  };
}
