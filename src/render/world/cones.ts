// Bounding cones for a light's beam, before and after a mirror.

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
import { isFilm, isSphere } from '../../scene/shapes/shapes.ts';
import type { DrawnBody } from './bodies.ts';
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

export const allAround = (apex: Vector): Cone => ({ apex, axis: [0, 0, 0], angle: Math.PI });

/** The cone that holds every ray from every point of a light. */
export function coneOf(light: Light): Cone {
  if (light.type !== 'spot') return allAround(ballOf(light).center);
  const [axis, angle] = [normalize(subtract(light.target, light.position)), radians(light.angle)];
  return { apex: addScaled(light.position, axis, -(light.radius ?? 0) / Math.sin(angle)), axis, angle };
}

/** A spotlight's cone with a margin, for culling, unless that is too wide. */
export function beamOf(light: Light): Cone | undefined {
  const cone = coneOf(light);
  const angle = MARGIN * cone.angle + ROUNDING;
  return angle < WIDEST ? { ...cone, angle } : undefined;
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

/** The directions of a cone's axis and of its edge. */
function raysOf({ axis, angle }: Cone, sideways: Vector): Vector[] {
  const edge = Array.from({ length: EDGE_RAYS }, (_, n) => {
    const turn = (2 * Math.PI * n) / EDGE_RAYS;
    const aside = addScaled(scale(sideways, Math.cos(turn)), cross(axis, sideways), Math.sin(turn));
    return addScaled(scale(axis, Math.cos(angle)), aside, Math.sin(angle));
  });
  return [axis, ...edge];
}

/** The cone that holds a spotlight's beam after a body has reflected it, if all of the beam lands on one face. */
export function reflectedCone(light: Light, placed: DrawnBody): Cone | undefined {
  const [beam, { shape, body, center }] = [isSphere(placed) ? beamOnto(light, placed) : beamOf(light), placed];
  // What passes a curved film may be reflected by its far side.
  if (!beam || (isFilm(placed) && shape.reflections > 1)) return undefined;
  const offCenter = reject(subtract(beam.apex, center), beam.axis);
  const rays = raysOf(beam, length(offCenter) > 1e-6 * placed.radius ? normalize(offCenter) : perpendicular(beam.axis));
  const ranges = rays.map((ray) => shape.range(body, beam.apex, ray));
  if (!ranges.every(Number.isFinite)) return undefined;
  const points = rays.map((ray, n) => addScaled(beam.apex, ray, ranges[n]));
  const normals = points.map((point) => shape.unrolled(body, point).axes[2]);
  const cosines = rays.map((ray, n) => dot(ray, normals[n]));
  if (cosines.some((cosine) => cosine * cosines[0] <= 0)) return undefined;

  // A ray turns by twice what the normal does, so the normals of the lit part bound the reflected beam.
  const middle = normalize(add(normals[1], normals[1 + EDGE_RAYS / 2]));
  const angle = beam.angle + 2 * Math.max(...normals.map((normal) => angleBetween(normal, middle)));
  if (!(angle < WIDEST)) return undefined;
  // The apex lies far enough behind the mirror for the cone to hold the lit part, and so every ray from there.
  const axis = addScaled(beam.axis, middle, -2 * dot(beam.axis, middle));
  const lit = shape.unrolled(body, scale(add(points[1], points[1 + EDGE_RAYS / 2]), 0.5)).origin;
  const setbacks = points.map((point) => {
    const offset = subtract(point, lit);
    return (MARGIN * length(reject(offset, axis))) / Math.tan(angle) - dot(offset, axis);
  });
  return { apex: addScaled(lit, axis, -Math.max(...setbacks)), axis, angle };
}
