import { angleBetween, length, normalize, subtract, type Vec3, type Vector } from '../optics/vector.ts';
import type { Place } from './arguments.ts';

/** The straight part of a path, from the specular point to one end. */
export interface Leg {
  direction: Vector;
  length: number;
}

export function legTo({ vector, distant }: Pick<Place, 'vector' | 'distant'>, from: Vec3): Leg {
  if (distant) return { direction: vector, length: Number.POSITIVE_INFINITY };
  const offset = subtract(vector, from);
  return { direction: normalize(offset), length: length(offset) };
}

/** The angle of incidence, from the longer leg, whose direction the rounding of the point disturbs less. */
export function incidenceOf(normal: Vec3, first: Leg, second: Leg, rounding: number): number {
  const longer = first.length > second.length ? first : second;
  return longer.length <= rounding ? 0 : Math.min(angleBetween(normal, longer.direction), Math.PI / 2);
}

/** sr / (s + r): the distance over which a mirror's curvature acts on the beam. */
export const reducedLength = (first: Leg, second: Leg): number => 1 / (1 / first.length + 1 / second.length);
