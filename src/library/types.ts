import type { Vec3 } from '../optics/vector.ts';

export type { Vec3 };

/** A position, or infinitely far that way. */
export type End = Vec3 | { direction: Vec3 };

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
export interface Cylinder {
  point: Vec3;
  axis: Vec3;
  radius: number;
}

export interface Sphere {
  center: Vec3;
  radius: number;
}

/** The body is everything behind the plane: the normal points out of it. */
export interface Plane {
  point: Vec3;
  normal: Vec3;
}

/** Its axes are x, y and z. */
export interface Ellipsoid {
  center: Vec3;
  radii: Vec3;
}
