import { jacobians } from '../optics/caustic.ts';
import { local, roots } from '../optics/shell.ts';
import { addScaled, dot, length, reject, scale, subtract, type Vector } from '../optics/vector.ts';
import { checkDirection, checkEnd, checkRadius, checkVector } from './arguments.ts';
import { incidenceOf, legTo } from './legs.ts';
import type { AnyVec3, Cylinder, End, ShellReflection, Sphere } from './types.ts';

/** `axis` is zero for a sphere. */
function reflectionsOn(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  center: Vector,
  axis: Vector,
  radius: number,
): ShellReflection[] {
  const ends = [checkEnd(source, 'source'), checkEnd(observer, 'observer')];
  const [from, to] = ends.map(({ vector, distant }) => local({ vector, w: distant ? 0 : 1 }, center, radius));
  const ranked = roots(from, to, axis).map(({ outward, concave, height }) => {
    const point = addScaled(center, addScaled(outward, axis, height), radius);
    const normal = scale(outward, concave ? -1 : 1);
    const [incoming, outgoing] = ends.map((end) => legTo(end, point));
    const incidence = incidenceOf(normal, incoming, outgoing, 0);
    const level = length(reject((incoming.length > outgoing.length ? incoming : outgoing).direction, axis));
    const [inPlane, across] = jacobians({
      face: concave ? -1 : 1,
      cosIncidence: Math.cos(incidence) / level,
      inverseLegs: [radius / (level * incoming.length), radius / (level * outgoing.length)],
    });
    const spread = length(axis) > 0 ? inPlane : inPlane * across;
    const divergence = from.w + to.w === 0 ? 0 : 1 / Math.abs(spread);
    // A distant end's leg is shorter by as much as the point lies towards it.
    const [s, r] = [incoming, outgoing].map((leg) =>
      Number.isFinite(leg.length) ? leg.length : dot(subtract(center, point), leg.direction),
    );
    const pathLength = incoming.length + outgoing.length;
    return { rank: s + r, reflection: { point, normal, incidence, pathLength, divergence, concave } };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ reflection }) => reflection);
}

/**
 * Every point of either face of a sphere that reflects `source` to `observer`, shortest path first. The
 * ends may be anywhere, and nothing hides anything.
 * @throws RangeError for a non-finite number, a zero direction or a radius ≤ 0.
 */
export function allReflections(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  sphere: Sphere<AnyVec3>,
): ShellReflection[] {
  const center = checkVector(sphere?.center, 'sphere.center');
  return reflectionsOn(source, observer, center, [0, 0, 0], checkRadius(sphere.radius, 'sphere.radius'));
}

/** As `allReflections`, on an endless cylinder. */
export function allReflectionsOnCylinder(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  cylinder: Cylinder<AnyVec3>,
): ShellReflection[] {
  const point = checkVector(cylinder?.point, 'cylinder.point');
  const axis = checkDirection(cylinder.axis, 'cylinder.axis');
  return reflectionsOn(source, observer, point, axis, checkRadius(cylinder.radius, 'cylinder.radius'));
}
