// The sketch of a scene with many lights and mirrors. It solves the pairs that matter most, and takes the rest
// as a glow of their mirrors (shaders/world/ambient.wgsl). Nothing is left to chance, and a pair passes from
// the one to the other by degrees, so a drag neither sparkles nor pops.

import { addScaled, clamp, distance, multiply, radians, scale, type Vector } from '../../optics/vector.ts';
import { LIMITS } from '../../scene/limits.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { DrawnBody } from './bodies.ts';
import { powerOf } from './lights.ts';
import { meanReflectance } from './materials.ts';
import { caught, type Pair, thrown } from './pairs.ts';

/** So that each light can have a mirror of its own. */
const SOLVED_PAIRS = LIMITS.lights;
/** Up to this many pairs, a sketch solves them all. */
export const UNCROWDED = 1.5 * SOLVED_PAIRS;
/** In its radii: how far off a sphere still counts for the sky's light and the glow. That covers 4/5 of both. */
const REACH = 6;
/** A caustic stands out more than its flux would say. */
const CAUSTIC_WEIGHT = 10;

export interface Crowd {
  /** A place above the bodies, from which those near a point are looked up. */
  overhead: Vector;
  reach: number;
  /** Each body's mean radiance. */
  glows: Vector[];
}

/** How much a pair shows in the picture. A spotlight that lights a part of a ball comes off it as a beam. */
function importance({ camera }: Scene, light: Light, mirror: DrawnBody): number {
  const narrowness =
    light.type === 'spot'
      ? mirror.radius / (distance(mirror.center, light.position) + mirror.radius) / radians(light.angle)
      : 1;
  const gain = mirror.shape.solid ? Math.max(narrowness ** 2, 1) : CAUSTIC_WEIGHT;
  return (gain * thrown(light, mirror)) / (distance(mirror.center, camera.position) + mirror.radius) ** 2;
}

function overheadOf(bodies: DrawnBody[]): Vector {
  const middle = bodies.reduce((sum: Vector, { center }) => addScaled(sum, center, 1 / bodies.length), [0, 0, 0]);
  const spread = bodies.reduce(
    (sum, { center, radius }) => sum + (distance(center, middle) + radius) / bodies.length,
    0,
  );
  return addScaled(middle, [0, 1, 0], spread);
}

export function thinOut(scene: Scene, bodies: DrawnBody[], all: Pair[]): { pairs: Pair[]; crowd: Crowd } {
  const importances = Float64Array.from(all, ({ light, mirror }) =>
    importance(scene, scene.lights[light], bodies[mirror]),
  );
  const cut =
    importances
      .slice()
      .sort()
      .at(-1 - SOLVED_PAIRS) ?? 0;
  const powers = scene.lights.map((light) => powerOf(light, scene));
  const irradiances = bodies.map((): Vector => [0, 0, 0]);
  const pairs: Pair[] = [];
  for (const [index, pair] of all.entries()) {
    const { light, mirror } = pair;
    const share = clamp(importances[index] / cut - 1 || 0, 0, 1);
    if (share > 0) pairs.push({ ...pair, share });
    const spread = caught(scene.lights[light], bodies[mirror]) / bodies[mirror].radius ** 2;
    irradiances[mirror] = addScaled(irradiances[mirror], powers[light], (1 - share) * spread);
  }
  // A ball throws the light that falls on its disc from four times that area.
  const glows = bodies.map(({ body }, id) =>
    scale(multiply(irradiances[id], meanReflectance(body.material)), 1 / (4 * Math.PI)),
  );
  return { pairs, crowd: { overhead: overheadOf(bodies), reach: bodies.length > 32 ? REACH : 1e6, glows } };
}
