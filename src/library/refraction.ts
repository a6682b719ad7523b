import { glassDivergence, glassNormals, glassPaths, glassPlane, glassTransmittance } from '../optics/refraction.ts';
import { addScaled, distance, dot, subtract } from '../optics/vector.ts';
import { checkEnd, checkNumber, checkRadius, checkVector, roundingOf } from './arguments.ts';
import { legTo } from './legs.ts';
import { outsideEnd, refuseInside } from './sphere.ts';
import type { AnyVec3, End, Refraction, RefractionOptions, Sphere } from './types.ts';

function checkOptions(options: RefractionOptions): Required<RefractionOptions> {
  const ior = checkNumber(options?.ior, 'options.ior');
  if (ior < 1) throw new RangeError(`options.ior must be at least 1, but is ${ior}`);
  const reflections = checkNumber(options.reflections ?? 0, 'options.reflections');
  if (![0, 1, 2].includes(reflections)) {
    throw new RangeError(`options.reflections must be 0, 1 or 2, but is ${reflections}`);
  }
  return { ior, reflections };
}

/**
 * Every path from `source` to `observer` through a glass ball, with exactly so many inner reflections,
 * shortest first.
 * @throws RangeError for an end inside the ball, an index under 1, a non-finite number, a zero direction
 * or a radius ≤ 0.
 */
export function allRefractions(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  sphere: Sphere<AnyVec3>,
  options: RefractionOptions,
): Refraction[] {
  const from = checkEnd(source, 'source');
  const to = checkEnd(observer, 'observer');
  const center = checkVector(sphere?.center, 'sphere.center');
  const radius = checkRadius(sphere.radius, 'sphere.radius');
  const { ior, reflections } = checkOptions(options);
  const rounding = roundingOf(sphere.center, center);
  const plane = glassPlane(
    outsideEnd(from, center, radius, rounding) ?? refuseInside('source', from, center, radius),
    outsideEnd(to, center, radius, rounding) ?? refuseInside('observer', to, center, radius),
    ior,
  );
  const ranked = glassPaths(plane, reflections + 1).map((path) => {
    const points = glassNormals(plane, path).map((normal) => addScaled(center, normal, radius));
    const ends = [points[0], points[path.chords]];
    const legs = [legTo(from, ends[0]), legTo(to, ends[1])];
    const inside = path.chords * distance(points[0], points[1]);
    // A distant end's leg is shorter by as much as the point lies towards it.
    const [s, r] = legs.map((leg, end) =>
      Number.isFinite(leg.length) ? leg.length : dot(subtract(center, ends[end]), leg.direction),
    );
    const refraction = {
      points,
      incidence: Math.atan2(path.sines[0], path.cosines[0]),
      pathLength: legs[0].length + inside + legs[1].length,
      transmittance: glassTransmittance(plane, path),
      divergence: glassDivergence(plane, path),
    };
    return { rank: s + inside + r, refraction };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ refraction }) => refraction);
}
