// The camera as a pinhole at the centre of its lens, with y up. Pixel (0, 0) covers [0, 1]² at the top left.
//
// gl-matrix would allocate in f32, which loses the last kilometres to a planet, so it is given arrays to fill.

import { mat3, mat4, vec3 } from 'gl-matrix';
import { distance, normalize, radians, subtract, type Vector } from '../optics/vector.ts';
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
  /** From (x, y, 1) in the picture to the ray through it, and back. */
  toRay: mat3;
  toPicture: mat3;
}

/** Somewhere for gl-matrix to put a vector. */
export const blank = (): Vector => [0, 0, 0];

/** The distance along the view to the plane that is sharp. */
export const focusOf = ({ position, target, focus }: Camera): number => focus ?? distance(position, target);

export function lensOf(camera: Camera, { width, height }: Size): Lens {
  const forward = normalize(subtract(camera.target, camera.position));
  // Looking straight up or down, any level direction would do for the top of the picture.
  const top: Vector = Math.hypot(forward[0], forward[2]) > 1e-12 ? [0, 1, 0] : [0, 0, forward[1]];
  const turn = mat3.fromMat4([], mat4.targetTo([], blank(), forward, top));
  const axis = (local: Vector): Vector => vec3.transformMat3(blank(), local, turn) as Vector;
  const pixelSize = (2 * Math.tan(radians(camera.fovY) / 2)) / height;
  const toView = mat3.fromScaling([], [pixelSize, -pixelSize]);
  mat3.translate(toView, toView, [-width / 2, -height / 2]);
  // A camera looks along its own −z.
  toView[8] = -1;
  const fromView = mat3.invert([], toView) ?? toView;
  return {
    position: camera.position,
    right: axis([1, 0, 0]),
    up: axis([0, 1, 0]),
    forward,
    pixelSize,
    width,
    height,
    toRay: mat3.multiply([], turn, toView),
    toPicture: mat3.multiply([], fromView, mat3.transpose([], turn)),
  };
}

/** A point's pixel times its depth, and its depth. */
const seenFrom = (lens: Lens, point: Vector): vec3 =>
  vec3.transformMat3(blank(), vec3.subtract(blank(), point, lens.position), lens.toPicture);

export const depthOf = (lens: Lens, point: Vector): number => seenFrom(lens, point)[2];

/** Undefined behind the camera. */
export function project(lens: Lens, point: Vector): Pixel | undefined {
  const [x, y, depth] = seenFrom(lens, point);
  return depth > 0 ? [x / depth, y / depth] : undefined;
}

/** The ray through a pixel, scaled to depth 1. */
export const rayThrough = (lens: Lens, [x, y]: Pixel): Vector =>
  vec3.transformMat3(blank(), [x, y, 1], lens.toRay) as Vector;

/** The point on a ray from the camera, at a depth if the ray is from `rayThrough`. */
export const pointAlong = (lens: Lens, ray: Vector, depth: number): Vector =>
  vec3.scaleAndAdd(blank(), lens.position, ray, depth) as Vector;
