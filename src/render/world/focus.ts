// Where a bowl brings a light to a focus, and a double cone that holds the beam.

import {
  addScaled,
  angleBetween,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  radians,
  reject,
  scale,
  subtract,
  type Vector,
} from '../../optics/vector.ts';
import type { Light } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { DrawnBody } from './bodies.ts';
import type { Cone } from './cones.ts';
import { ballOf } from './lights.ts';

/** The beam is followed at this many circles of the bowl, and this many points of each. */
const CIRCLES = 4;
const POINTS = 16;
/** Between the points that are followed, the beam may bulge by less than this factor. */
const MARGIN = 1.15;
/** A cone wider than this would save little. */
const WIDEST = radians(80);

/** Where a shell's light is brightest, and over what distance. A bowl has a focus where it faces the light. */
export function focusOf(light: Light, shell: DrawnBody): Ball {
  const { center, radius, axis = [0, 1, 0], straight } = shell.shape.surface(shell.body);
  const offset = light.type === 'distant' ? light.direction : subtract(light.position, center);
  if (straight || dot(offset, axis) <= 0) return { center: straight ? shell.center : center, radius };
  const inverseDistance = light.type === 'distant' ? 0 : radius / length(offset);
  return { center: addScaled(center, normalize(offset), -radius / (2 + inverseDistance)), radius: 0.01 * radius };
}

/** The outward normals at points of a bowl that opens along `axis`, the first at its vertex. */
function normalsOf(axis: Vector, angle: number): Vector[] {
  const [u, v] = [perpendicular(axis), cross(axis, perpendicular(axis))];
  return Array.from({ length: 1 + CIRCLES * POINTS }, (_, n) => {
    const [polar, azimuth] = [(angle * Math.ceil(n / POINTS)) / CIRCLES, (2 * Math.PI * n) / POINTS];
    const aside = addScaled(scale(u, Math.cos(azimuth)), v, Math.sin(azimuth));
    return addScaled(scale(axis, -Math.cos(polar)), aside, Math.sin(polar));
  });
}

/** A double cone that holds every ray that a bowl reflects, before and after the focus, unless the outer face may be lit too. */
export function focusedCone(light: Light, shell: DrawnBody): Cone | undefined {
  const { center, radius, axis, straight, high = radius } = shell.shape.surface(shell.body);
  if (straight || !axis || high >= 0) return undefined;
  const [lamp, apex] = [ballOf(light), focusOf(light, shell).center];
  const rays = normalsOf(axis, Math.acos(-high / radius)).map((normal) => {
    const point = addScaled(center, normal, radius);
    const toLight = light.type === 'distant' ? lamp.center : subtract(lamp.center, point);
    const cosine = -dot(normalize(toLight), normal);
    const direction = addScaled(scale(normalize(toLight), -1), normal, -2 * cosine);
    // The light's size turns a ray by up to this angle.
    const blur = Math.asin(Math.min(lamp.radius / length(toLight), 1));
    const miss = length(reject(subtract(apex, point), direction)) + blur * distance(apex, point);
    return { direction, blur, miss, faces: Math.acos(Math.min(cosine, 1)) + blur < WIDEST };
  });
  const middle = rays[0].direction;
  const angle = MARGIN * Math.max(...rays.map(({ direction, blur }) => angleBetween(direction, middle) + blur));
  if (!(angle < WIDEST) || !rays.every(({ faces }) => faces)) return undefined;
  // The least waist and the added angle cover the rounding of f32.
  const waist = MARGIN * Math.max(...rays.map(({ miss }) => miss), 1e-4 * radius);
  return { apex, axis: middle, angle: angle + 1e-3, overlap: waist / Math.sin(angle + 1e-3) };
}
