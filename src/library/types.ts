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

/** A path through a glass ball. */
export interface Refraction {
  /** Where it enters, each inner reflection, and where it leaves. */
  points: [number, number, number][];
  /** Radians from the normal, outside the ball. It is the same going in and coming out. */
  incidence: number;
  /** Geometric, from source to observer. Infinity with a distant end. */
  pathLength: number;
  /** The share of unpolarised light that the surface lets along the path, by Fresnel's equations. */
  transmittance: number;
  /** Irradiance, over that at `pathLength` from the bare source. It does not include `transmittance`. */
  divergence: number;
}

export interface RefractionOptions {
  /** The ball's refractive index, over that of its surroundings. At least 1. */
  ior: number;
  /** Inside the ball: 0, the default, 1 or 2. */
  reflections?: number;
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
