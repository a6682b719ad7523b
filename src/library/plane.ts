import { addScaled, dot, subtract } from '../optics/vector.ts';
import { checkDirection, checkEnd, checkVector, type Place, roundingOf } from './arguments.ts';
import { incidenceOf, legTo } from './legs.ts';
import type { AnyVec3, End, Plane, Reflection } from './types.ts';

/**
 * Where light from `source` reflects off a plane to `observer`. Null if a distant end is not above
 * the horizon, or if both are distant, since no single point is then the answer.
 * @throws RangeError for an end behind the plane, a non-finite number or a zero direction.
 */
export function specularPointOnPlane(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  plane: Plane<AnyVec3>,
): Reflection | null {
  const from = checkEnd(source, 'source');
  const to = checkEnd(observer, 'observer');
  const origin = checkVector(plane?.point, 'plane.point');
  const normal = checkDirection(plane.normal, 'plane.normal');

  const heightOf = (place: Place, name: string): number => {
    if (place.distant) return dot(place.vector, normal);
    const height = dot(subtract(place.vector, origin), normal);
    if (height < -(place.rounding + roundingOf(plane.point, origin)))
      throw new RangeError(`${name} is behind the plane`);
    return Math.max(height, 0);
  };
  const ends = [
    { ...from, height: heightOf(from, 'source') },
    { ...to, height: heightOf(to, 'observer') },
  ];
  const [near, far] = from.distant ? ends.reverse() : ends;
  if (near.distant || (far.distant && far.height <= 0)) return null;

  // Head for the far end from the near end's image behind the plane.
  const image = addScaled(near.vector, normal, -2 * near.height);
  const heading = far.distant ? far.vector : subtract(far.vector, image);
  const climb = far.distant ? far.height : far.height + near.height;
  const point = addScaled(image, heading, climb > 0 ? near.height / climb : 0.5);
  const incoming = legTo(from, point);
  const outgoing = legTo(to, point);
  return {
    point,
    normal,
    incidence: incidenceOf(normal, incoming, outgoing, from.rounding + to.rounding),
    pathLength: incoming.length + outgoing.length,
    divergence: 1,
  };
}
