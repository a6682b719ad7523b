// A ring or a bowl, cut by the plane in which its reflections are solved, with the light and the camera.

import { allReflections, allReflectionsOnCylinder } from '../../library/shell.ts';
import type { ShellReflection } from '../../library/types.ts';
import { local } from '../../optics/shell.ts';
import type { Vec3, Vector } from '../../optics/vector.ts';
import {
  addScaled,
  cross,
  dot,
  length,
  normalize,
  perpendicular,
  reject,
  scale,
  subtract,
} from '../../optics/vector.ts';
import type { Light } from '../../scene/schema.ts';
import type { Ball, Shell } from '../../scene/shapes/shape.ts';

/** In the plane, in radii from the centre. */
export type Flat = [number, number];

/** A round body in the plane of its paths, with the two ends. */
export interface Cut {
  shell: Shell;
  light: Light;
  /** The plane's axes. The light is on the left, unless an end is being dragged. */
  axes: [Vector, Vector];
  /** The direction of a distant light. */
  source: Flat;
  observer: Flat;
  /** True for a ball, which neither end can enter. */
  isSolid?: boolean;
}

export interface Section extends Cut {
  /** On the whole sphere or cylinder. The mirror is `there` for only some of them. */
  paths: (ShellReflection & { at: Flat; there: boolean })[];
}

function axesFor({ axis, straight }: Shell, source: Vec3, observer: Vec3): [Vector, Vector] {
  const toLight = straight ? reject(source, axis) : source;
  const x = length(toLight) > 1e-9 ? normalize(scale(toLight, -1)) : perpendicular(axis);
  const aside = straight ? cross(axis, x) : reject(observer, x);
  return [x, length(aside) > 1e-9 ? normalize(aside) : perpendicular(x)];
}

export function isThere({ center, axis, low, high }: Shell, point: Vec3): boolean {
  const height = dot(subtract(point, center), axis);
  return height >= low && height <= high;
}

const inRadii = ({ center, radius }: Shell, point: Vec3): Vec3 => local({ vector: point, w: 1 }, center, radius).vector;
const flat = (axes: Cut['axes'], vector: Vec3): Flat => [dot(vector, axes[0]), dot(vector, axes[1])];

/** Where a point in space lies in the plane. */
export const flattened = ({ shell, axes }: Cut, point: Vec3): Flat => flat(axes, inRadii(shell, point));

export function cutOf(shell: Shell, light: Light, camera: Vector, held?: Cut['axes']): Cut {
  const source = light.type === 'distant' ? light.direction : inRadii(shell, light.position);
  const observer = inRadii(shell, camera);
  const axes = held ?? axesFor(shell, source, observer);
  return { shell, light, axes, source: flat(axes, source), observer: flat(axes, observer) };
}

export function ballCutOf({ center, radius }: Ball, light: Light, camera: Vector, held?: Cut['axes']): Cut {
  const whole = { center, radius, axis: [0, 1, 0] as Vector, straight: false, low: -radius, high: radius };
  return { ...cutOf(whole, light, camera, held), isSolid: true };
}

export function sectionOf(shell: Shell, light: Light, camera: Vector, held?: Cut['axes']): Section {
  const { center, radius, axis, straight } = shell;
  const cut = cutOf(shell, light, camera, held);
  const end = light.type === 'distant' ? { direction: light.direction } : light.position;
  const reflections = straight
    ? allReflectionsOnCylinder(end, camera, { point: center, axis, radius })
    : allReflections(end, camera, shell);
  const paths = reflections.map((path) => ({
    ...path,
    at: flattened(cut, path.point),
    there: isThere(shell, path.point),
  }));
  return { ...cut, paths };
}

/** The vector in space that a place in the plane stands for. */
export const lifted = ({ axes }: Cut, [x, y]: Flat): Vector => addScaled(scale(axes[0], x), axes[1], y);

/** The unit direction from a point to the light, and one over the distance. */
function towardsLight({ source, light }: Cut, [x, y]: Flat): [number, number, number] {
  const w = light.type === 'distant' ? 0 : 1;
  const [dx, dy] = [source[0] - w * x, source[1] - w * y];
  const range = Math.hypot(dx, dy);
  return [dx / range, dy / range, w / range];
}

/** Where the ray that the inner face reflects at this angle touches the caustic, if it does. */
export function causticAt(section: Section, angle: number): Flat | undefined {
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  const [dx, dy, nearness] = towardsLight(section, [x, y]);
  const cosine = -(dx * x + dy * y);
  // The mirror equation: 1/s + 1/r = 2 / (R cos i).
  const range = 1 / (2 / cosine - nearness);
  if (!(cosine > 0 && range > 0)) return undefined;
  return [x - range * (dx + 2 * cosine * x), y - range * (dy + 2 * cosine * y)];
}

/** The length of the path by way of the circle at this angle, but for a constant. */
export function lengthBy(section: Cut, angle: number): number {
  const [x, y] = [Math.cos(angle), Math.sin(angle)];
  const [dx, dy, nearness] = towardsLight(section, [x, y]);
  return (
    (nearness > 0 ? 1 / nearness : -(dx * x + dy * y)) + Math.hypot(section.observer[0] - x, section.observer[1] - y)
  );
}

/** All that the inspector shows of a section. */
export interface SectionView {
  section: Cut;
  /** For each path, its points in the scene. */
  paths: Vector[][];
  figure: SVGElement[];
  plot: SVGElement[];
  plotLabel: string;
  table: Table;
}

/** It has a row for each path. */
export type Table = { headings: string[]; rows: string[][]; note: string };
