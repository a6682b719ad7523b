import type { Vec3 } from '../optics/vector.ts';

export type { Vec3 };

/** What an argument may be: also a vector as three.js has them. */
export type AnyVec3 = Vec3 | { x: number; y: number; z: number };

/** A position, or infinitely far that way. */
export type End<V = Vec3> = V | { direction: V };

export interface Reflection {
  point: [number, number, number];
  /** The outward unit normal at the point. */
  normal: [number, number, number];
  /** Radians from the normal, the same for both ends. */
  incidence: number;
  /** Source to point to observer. Infinity with a distant end. */
  pathLength: number;
  /** Irradiance relative to a flat mirror at the same point. */
  divergence: number;
}

export interface ShellReflection extends Reflection {
  /** It is on the inner face. Either way, `normal` faces the ends. */
  concave: boolean;
}

/** Endless. Its axis runs through `point`. */
export interface Cylinder<V = Vec3> {
  point: V;
  axis: V;
  radius: number;
}

export interface Sphere<V = Vec3> {
  center: V;
  radius: number;
}

/** The body is everything behind the plane: the normal points out of it. */
export interface Plane<V = Vec3> {
  point: V;
  normal: V;
}

/** Its axes are x, y and z. */
export interface Ellipsoid<V = Vec3> {
  center: V;
  radii: V;
}
