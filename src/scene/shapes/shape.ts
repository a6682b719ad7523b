// What the renderer, the handles and the panel ask of a body, whatever its shape.

import type { Vector } from '../../optics/vector.ts';
import type { Body } from '../schema.ts';

export interface Ball {
  center: Vector;
  radius: number;
}

/** The fields of the shaders' `Body`: a sphere, the part of a sphere or cylinder between two heights, or a rectangle. */
export interface Surface extends Ball {
  axis?: Vector;
  straight?: boolean;
  low?: number;
  high?: number;
  across?: Vector;
  half_size?: number[];
}

/** The surface of a ring or a bowl. */
export type Shell = Required<Omit<Surface, 'across' | 'half_size'>>;

/** A surface laid flat about one of its points, with its areas kept: see `shape_unrolled` in shaders/shapes/shapes.wesl. */
export interface Unrolled {
  origin: Vector;
  /** Two tangents, and the outward normal. */
  axes: [Vector, Vector, Vector];
  /** The surface lies within these bounds along the tangents. */
  low: number[];
  high: number[];
}

/** A handle that changes a body's form. */
export interface Knob<T> {
  role: 'rim' | 'lip' | 'tilt';
  /** What it changes. */
  name: string;
  /** `right` is the camera's. */
  place(body: T, right: Vector): Vector;
  /** `least` is the smallest length that makes sense in this view. */
  moveTo(body: T, place: Vector, least: number): void;
}

export interface Shape<T extends Body = Body> {
  noun: string;
  /** The name of the shape's tag in shaders/shapes/shapes.wesl. */
  tag: string;
  /** The most reflections that the shape makes between two points. */
  reflections: number;
  /** A new one, about `size` in radius. */
  create(size: number): T;

  bounds(body: T): Ball;
  surface(body: T): Surface;
  /** How far along a unit ray it lies, or Infinity. */
  range(body: T, origin: Vector, direction: Vector): number;
  /** The distance from a point to the surface. It is negative inside a solid shape, where nothing can be seen. */
  signedDistance(body: T, point: Vector): number;
  /** The surface, laid flat about its point that is nearest to this one. A shell counts as having no rim. */
  unrolled(body: T, point: Vector): Unrolled;
  /** About how wide it looks from this point, where it looks thinnest. */
  breadth(body: T, eye: Vector): number;

  /** The point by which it is moved, and which stays put as its form changes. */
  anchor(body: T): Vector;
  moveTo(body: T, anchor: Vector): void;
  /** How far its lowest point is below its anchor. */
  drop(body: T): number;
  /** Multiplies its radius, or else its sides. */
  grow(body: T, factor: number): void;
  knobs: Knob<T>[];
}
