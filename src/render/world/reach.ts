// Where a light goes after a mirror: the cone that holds it, within which haze is sampled.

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
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { ballRange } from '../../scene/shapes/sphere.ts';
import type { Fields } from '../device/layout.ts';
import type { DrawnBody } from './bodies.ts';
import { ballOf, isWide } from './lights.ts';

export interface Cone {
  apex: Vector;
  axis: Vector;
  /** From the axis to the edge, in radians. */
  angle: number;
}

/** A cone's edge is followed at this many rays. Between them it may bulge, by less than the margin. */
const EDGE_RAYS = 16;
const MARGIN = 1.04;
/** Wider cones would save little, and their apex is ill placed. */
const WIDEST = radians(85);
/** In its radii. Nearer a ball's centre, its own shadow and its grazing light make sharp changes. */
const NEAR_MIRROR = 1.3;
/** Covers the f32 rounding of a cosine near 1. */
const ROUNDING = 1e-3;

/** The cone that holds every ray of a spotlight, from every point of it, unless that is too wide. */
export function beamOf(light: Light): Cone | undefined {
  if (light.type !== 'spot') return undefined;
  const [axis, angle] = [normalize(subtract(light.target, light.position)), MARGIN * radians(light.angle) + ROUNDING];
  const apex = addScaled(light.position, axis, -(light.radius ?? 0) / Math.sin(angle));
  return angle < WIDEST ? { apex, axis, angle } : undefined;
}

/** Likewise, if all those rays end on the ball. */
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

/** Where a shell's light is brightest, and over what distance. A bowl has a focus where it faces the light. */
function focusOf(light: Light, mirror: DrawnBody): Ball {
  const { center, radius, axis = [0, 1, 0], straight } = mirror.shape.surface(mirror.body);
  const offset = light.type === 'distant' ? light.direction : subtract(light.position, center);
  if (straight || dot(offset, axis) <= 0) return { center: straight ? mirror.center : center, radius };
  const nearness = light.type === 'distant' ? 0 : radius / length(offset);
  return { center: addScaled(center, normalize(offset), -radius / (2 + nearness)), radius: 0.01 * radius };
}

export const coneFields = ({ apex, axis, angle }: Cone, { camera }: Scene): Fields => ({
  apex: subtract(apex, camera.position),
  axis,
  cos_edge: Math.cos(angle),
});

/** The shaders' `Reach`. */
export function reachFields(scene: Scene, light: Light, mirror: DrawnBody): Fields {
  const { center, radius } = mirror.shape.solid ? { ...mirror, radius: 0 } : focusOf(light, mirror);
  const around = { apex: subtract(center, scene.camera.position), cos_edge: -1, core: radius, rough_within: 1e12 };
  if (!mirror.shape.solid) return around;
  const cone = reflectedCone(light, mirror);
  // A mirror as large as a planet lights all of the haze over it alike.
  const core = !cone && mirror.radius > (scene.haze?.height ?? 0) ? -1 : 0;
  // A wide light needs as many points of its own as the haze can give it.
  const rough_within = isWide(light) ? around.rough_within : (cone ? 0 : NEAR_MIRROR) * mirror.radius;
  return { ...around, ...(cone && coneFields(cone, scene)), core, rough_within };
}
