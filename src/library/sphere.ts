import { divergence } from '../optics/radiometry.ts';
import { type AlhazenEnd, end, ON_SURFACE, solve } from '../optics/solver.ts';
import { addScaled, distance, normalize, type Vec3 } from '../optics/vector.ts';
import { checkEnd, checkRadius, checkVector, type Place, roundingOf, unitHint } from './arguments.ts';
import { incidenceOf, legTo, reducedLength } from './legs.ts';
import type { AnyVec3, End, Reflection, Sphere } from './types.ts';

/** An end as the solver takes it. Undefined if it is inside the sphere by more than rounding can explain. */
export function outsideEnd(place: Place, center: Vec3, radius: number, centerRounding: number): AlhazenEnd | undefined {
  if (place.distant) return { direction: place.vector, clearance: 1 };
  const { direction, clearance } = end(place.vector, center, radius);
  if (clearance < ON_SURFACE - (place.rounding + centerRounding) / radius) return undefined;
  return { direction, clearance: Math.max(clearance, 0) };
}

export function refuseInside(name: string, { vector }: Place, center: Vec3, radius: number): never {
  throw new RangeError(`${name} is inside the sphere${unitHint(distance(vector, center), radius)}`);
}

/**
 * Where light from `source` reflects off a sphere to `observer`, or null if the sphere hides it.
 * @throws RangeError for an end inside the sphere, a non-finite number, a zero direction or a radius ≤ 0.
 */
export function specularPoint(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  sphere: Sphere<AnyVec3>,
): Reflection | null {
  const from = checkEnd(source, 'source');
  const to = checkEnd(observer, 'observer');
  const center = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const rounding = roundingOf(sphere.center, center);
  const solution = solve(
    outsideEnd(from, center, radius, rounding) ?? refuseInside('source', from, center, radius),
    outsideEnd(to, center, radius, rounding) ?? refuseInside('observer', to, center, radius),
  );
  if (!solution.visible) return null;

  const normal = normalize(solution.normal);
  const point = addScaled(center, normal, radius);
  const incoming = legTo(from, point);
  const outgoing = legTo(to, point);
  const incidence = incidenceOf(normal, incoming, outgoing, from.rounding + to.rounding + rounding);
  return {
    point,
    normal,
    incidence,
    pathLength: incoming.length + outgoing.length,
    divergence: divergence(reducedLength(incoming, outgoing) / radius, Math.cos(incidence)),
  };
}
