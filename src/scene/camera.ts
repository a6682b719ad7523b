// A pinhole camera with y up. Pixel (0, 0) covers [0, 1]² at the top left.

import {
  addScaled,
  cross,
  dot,
  length,
  normalize,
  radians,
  subtract,
  type Vec3,
  type Vector,
} from '../optics/vector.ts';
import type { Camera } from './schema.ts';

export interface Size {
  width: number;
  height: number;
}

export type Pixel = [number, number];

export interface Lens extends Size {
  position: Vector;
  right: Vector;
  up: Vector;
  forward: Vector;
  /** A pixel's width on the plane at distance 1. */
  pixelSize: number;
}

export function lensOf(camera: Camera, { width, height }: Size): Lens {
  const forward = normalize(subtract(camera.target, camera.position));
  const sideways = cross(forward, [0, 1, 0]);
  // Looking straight up or down, any level direction would do.
  const right: Vector = length(sideways) > 1e-12 ? normalize(sideways) : [1, 0, 0];
  const pixelSize = (2 * Math.tan(radians(camera.fovY) / 2)) / height;
  return { position: camera.position, right, up: cross(right, forward), forward, pixelSize, width, height };
}

export const depthOf = (lens: Lens, point: Vec3): number => dot(subtract(point, lens.position), lens.forward);

/** Undefined behind the camera. */
export function project(lens: Lens, point: Vec3): Pixel | undefined {
  const offset = subtract(point, lens.position);
  const unit = depthOf(lens, point) * lens.pixelSize;
  if (unit <= 0) return undefined;
  return [lens.width / 2 + dot(offset, lens.right) / unit, lens.height / 2 - dot(offset, lens.up) / unit];
}

/** The ray through a pixel, scaled to depth 1. */
export function rayThrough(lens: Lens, [x, y]: Pixel): Vector {
  const across = addScaled(lens.forward, lens.right, (x - lens.width / 2) * lens.pixelSize);
  return addScaled(across, lens.up, (lens.height / 2 - y) * lens.pixelSize);
}
