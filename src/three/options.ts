// What the user passes to addCaustics and gets back, and the checks on it.

import type { Light, Mesh, Object3D } from 'three';
import { nameOf } from './ball.ts';
import { isEmitting } from './emitter.ts';
import { localSphere, placedSphere } from './sphere.ts';

export interface CausticsOptions {
  /** By default, every visible point, spot, directional, sun and rectangular light in the scene. */
  lights?: Light[];
  /** By default, every visible sphere of metal or glass. A listed mesh counts as polished. */
  spheres?: Mesh[];
  /** Is `scene.environment` a light? By default it is, unless `lights` is given. */
  environment?: boolean;
  /** Scales the caustics. By default 1. */
  intensity?: number;
  /** Scales the glints. At 0 the balls keep three.js's own highlights. By default 1. */
  glints?: number;
  /** Called when the environment has been read, which changes the next frame. For pages that draw only on demand. */
  onChange?: () => void;
}

export interface Caustics {
  /** As the option. It may be changed at any time, and compiles nothing. */
  intensity: number;
  /** As the option. It may be changed at any time, and compiles nothing. */
  glints: number;
  /** Leaves the scene as it would be without the call, and frees all that the call made. */
  dispose(): void;
}

export function checkedScale(name: string, value: number): number {
  if (Number.isFinite(value) && value >= 0) return value;
  throw new RangeError(`addCaustics: ${name} must be a number from 0 up, and is ${value}.`);
}

/** Throws if an option, or a listed object, cannot be used. */
export function checkOptions({
  lights = [],
  spheres = [],
  environment = true,
  onChange = () => {},
}: CausticsOptions): void {
  for (const [name, list] of Object.entries({ lights, spheres })) {
    if (!Array.isArray(list)) throw new TypeError(`addCaustics: ${name} must be an array.`);
  }
  if (typeof environment !== 'boolean') throw new TypeError('addCaustics: environment must be true or false.');
  if (typeof onChange !== 'function') throw new TypeError('addCaustics: onChange must be a function.');
  const named = (list: string, index: number, object: Object3D): string =>
    `addCaustics: ${list}[${index}] (${nameOf(object)})`;
  lights.forEach((light, index) => {
    if (isEmitting(light)) return;
    throw new TypeError(
      `${named('lights', index, light)} is not a point, spot, directional, sun or rectangular light.`,
    );
  });
  spheres.forEach((mesh, index) => {
    mesh?.updateWorldMatrix?.(true, false);
    const local = localSphere(mesh);
    // Instances may undo their mesh's scale.
    const sphere = 'reason' in local || 'isInstancedMesh' in mesh ? local : placedSphere(local, mesh.matrixWorld);
    if ('reason' in sphere) throw new RangeError(`${named('spheres', index, mesh)} ${sphere.reason}.`);
  });
}
