// Which specular bodies each light may shine on, and about how much of its light they pass on.

import {
  addScaled,
  angleBetween,
  clamp,
  distance,
  length,
  radians,
  subtract,
  type Vector,
} from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { isSphere, sheetCount } from '../../scene/shapes/shapes.ts';
import { type DrawnBody, isSpecular } from './bodies.ts';
import { FLOOR } from './buffers.ts';
import { beamOnto } from './cones.ts';
import { focalLine, glassOf } from './glass.ts';
import { hasShinyFloor, isDielectric, scattersOffFloor } from './materials.ts';

/** A preview of a scene with many pairs solves about this many at each pixel. */
export const PREVIEW_PAIRS = 16;
/** About what a dielectric coat reflects, over all angles. */
const COAT_REFLECTANCE = 0.1;

/** A specular body that one light may shine on. */
export interface Pair {
  /** A body's id, or FLOOR. */
  body: number;
  /** True for the light that goes through a glass ball, as against what the ball reflects. */
  transmits?: boolean;
  /** The shaders' `FluxEstimate`, by which pairs are sampled. */
  estimate: FluxEstimate;
}

export interface FluxEstimate extends Ball {
  flux: number;
}

export const hasManyPairs = (scene: Scene): boolean =>
  scene.lights.length * (scene.spheres.length + scene.spheres.filter(glassOf).length + sheetCount(scene)) >
  1.5 * PREVIEW_PAIRS;

/** A shiny floor throws no light on itself, so it is in a pair only if something else can scatter that light. */
export const hasFloorPairs = (scene: Scene): boolean => hasShinyFloor(scene) && scattersOffFloor(scene);

/** A ball's overlap with a spotlight's cone: 0 outside it, and 1 where the narrower of the two lies in the other. */
export function coneCoverage(light: Light, { center, radius }: Ball): number {
  if (light.type !== 'spot') return 1;
  const sine = (radius + (light.radius ?? 0)) / distance(center, light.position);
  if (sine >= 1) return 1;
  const [cone, ball] = [radians(light.angle), Math.asin(sine)];
  const offAxis = angleBetween(subtract(center, light.position), subtract(light.target, light.position));
  return clamp((cone + ball - offAxis) / (2 * Math.min(cone, ball)), 0, 1);
}

/** A sphere that catches all of a spotlight's beam shades whatever lies wholly farther off. */
export function mayShineOn(light: Light, bodies: DrawnBody[]): (ball: Ball) => boolean {
  if (light.intensity * length(light.color) === 0) return () => false;
  if (light.type !== 'spot') return () => true;
  const stops = bodies.filter((body) => isSphere(body) && beamOnto(light, body));
  const end = Math.min(...stops.map(({ center }) => distance(center, light.position))) + 2 * (light.radius ?? 0);
  return (ball) => coneCoverage(light, ball) > 0 && distance(ball.center, light.position) - ball.radius < end;
}

/** The flux in a light's strongest channel that goes into the cone or cylinder around a ball, or all of it if that is less. */
export function caughtFlux(light: Light, { center, radius }: Ball): number {
  const intensity = light.intensity * Math.max(...light.color);
  if (light.type === 'distant') return intensity * Math.PI * radius ** 2;
  const range = distance(center, light.position) - (light.radius ?? 0);
  const toBall = range > radius ? Math.asin(radius / range) : Math.PI;
  const halfAngle = Math.min(toBall, light.type === 'spot' ? radians(light.angle) : Math.PI);
  return intensity * 4 * Math.PI * Math.sin(halfAngle / 2) ** 2;
}

function fluxEstimate(light: Light, { center, radius }: Ball, isCoat: boolean): FluxEstimate {
  // An estimate of zero would never be sampled, though some light may arrive.
  const share = Math.max(coneCoverage(light, { center, radius }), 0.01) * (isCoat ? COAT_REFLECTANCE : 1);
  return { center, radius, flux: caughtFlux(light, { center, radius }) * share };
}

/** The floor has no bounds, so a ball stands for the part of it that is under the light, or in view. */
function litFloor(scene: Scene, light: Light, height: number): Ball {
  const [x, y, z] = light.type === 'distant' ? scene.camera.target : light.position;
  return {
    center: [x, height, z],
    radius: light.type === 'distant' ? viewScale(scene) : 2 * Math.abs(y - height) + 1e-6,
  };
}

/** A light's pairs: those that reflect, and then those that transmit, each in the order of their ids. */
export function pairsOf(scene: Scene, light: Light, bodies: DrawnBody[]): Pair[] {
  const isLit = mayShineOn(light, bodies);
  const pairs: Pair[] = [];
  for (const [id, body] of bodies.entries()) {
    const isCoat = isDielectric(body.body.material);
    if (isSpecular(body) && isLit(body)) pairs.push({ body: id, estimate: fluxEstimate(light, body, isCoat) });
    const glass = glassOf(body.body);
    if (glass && isLit(body)) {
      const estimate = fluxEstimate(light, body, false);
      estimate.flux *= Math.max(...(glass.tint ?? [1]), 0.01);
      // The ball's light goes mostly onwards, so it counts as coming from behind it.
      [estimate.center] = focalLine(light, body, glass);
      pairs.push({ body: id, transmits: true, estimate });
    }
  }
  const { floor } = scene;
  if (floor && hasFloorPairs(scene)) {
    const estimate = fluxEstimate(light, litFloor(scene, light, floor.height), floor.finish === 'glossy');
    pairs.push({ body: FLOOR, estimate });
  }
  return pairs.sort((a, b) => Number(a.transmits ?? false) - Number(b.transmits ?? false));
}

/** Several pairs as one: their total flux, its centroid, and its RMS spread. */
export function mergedEstimate(pairs: Pair[]): FluxEstimate {
  const flux = pairs.reduce((sum, { estimate }) => sum + estimate.flux, 0);
  let [center, variance]: [Vector, number] = [[0, 0, 0], 0];
  if (flux === 0) return { center, radius: 1, flux };
  for (const { estimate } of pairs) center = addScaled(center, estimate.center, estimate.flux / flux);
  for (const { estimate } of pairs)
    variance += (estimate.flux / flux) * (distance(estimate.center, center) ** 2 + estimate.radius ** 2);
  return { center, radius: Math.sqrt(variance), flux };
}
