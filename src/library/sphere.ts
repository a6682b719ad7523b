import { divergence } from '../optics/radiometry.ts';
import { type AlhazenEnd, end, ON_SURFACE, solve } from '../optics/solver.ts';
import { addScaled, normalize, type Vec3 } from '../optics/vector.ts';
import { checkEnd, checkRadius, checkVector, type Place, roundingOf } from './arguments.ts';
import { incidenceOf, legTo, reducedLength } from './legs.ts';
import type { End, Reflection, Sphere } from './types.ts';

/** A place as the solver takes it. Throws `insideError` if more than rounding puts it inside the sphere. */
export function outsideEnd(place: Place, center: Vec3, radius: number, insideError: string): AlhazenEnd {
  if (place.distant) return { direction: place.vector, clearance: 1 };
  const { direction, clearance } = end(place.vector, center, radius);
  if (clearance < ON_SURFACE - (place.rounding + roundingOf(center)) / radius) throw new RangeError(insideError);
  return { direction, clearance: Math.max(clearance, 0) };
}

/**
 * Where light from `source` reflects off a sphere to `observer`, or null if the sphere hides it.
 * @throws RangeError for an end inside the sphere, a non-finite number, a zero direction or a radius ≤ 0.
 */
export function specularPoint(source: End, observer: End, sphere: Sphere): Reflection | null {
  const from = checkEnd(source, 'source');
  const to = checkEnd(observer, 'observer');
  const center = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const solution = solve(
    outsideEnd(from, sphere.center, radius, 'source is inside the sphere'),
    outsideEnd(to, sphere.center, radius, 'observer is inside the sphere'),
  );
  if (!solution.visible) return null;

  const normal = normalize(solution.normal);
  const point = addScaled(center, normal, radius);
  const incoming = legTo(from, point);
  const outgoing = legTo(to, point);
  const incidence = incidenceOf(normal, incoming, outgoing, from.rounding + to.rounding + roundingOf(center));
  return {
    point,
    normal,
    incidence,
    pathLength: incoming.length + outgoing.length,
    divergence: divergence(reducedLength(incoming, outgoing) / radius, Math.cos(incidence)),
  };
}
