// Plain forward ray optics, as an oracle. It knows nothing of the solver.

import {
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  scale,
  subtract,
} from '../../src/optics/vector.ts';

export const mirrored = (direction, normal) => addScaled(direction, normal, -2 * dot(direction, normal));

/** The distance along a ray to a sphere or a floor ahead of it, or Infinity. */
export function hitDistance(origin, direction, { center, radius, height }) {
  if (!center) return direction[1] < 0 ? (height - origin[1]) / direction[1] : Infinity;
  const offset = subtract(center, origin);
  const along = dot(offset, direction);
  const gap = radius * radius - dot(offset, offset) + along * along;
  return gap > 0 && along > Math.sqrt(gap) ? along - Math.sqrt(gap) : Infinity;
}

export const normalOn = ({ center }, point) => (center ? normalize(subtract(point, center)) : [0, 1, 0]);

/** Follows a ray off the given bodies in turn. Null if it misses one. */
export function bounce(origin, direction, bodies) {
  const ray = { origin, direction, points: [], cosines: [] };
  for (const body of bodies) {
    const t = hitDistance(ray.origin, ray.direction, body);
    if (t === Infinity) return null;
    ray.origin = addScaled(ray.origin, ray.direction, t);
    const normal = normalOn(body, ray.origin);
    ray.direction = mirrored(ray.direction, normal);
    ray.points.push(ray.origin);
    ray.cosines.push(dot(ray.direction, normal));
  }
  return ray;
}

/** The first body on a ray, other than the one it leaves. The floor's index is −1. */
export function firstBody({ spheres, floor }, origin, direction, leaving) {
  let first = { range: Infinity };
  for (let index = floor ? -1 : 0; index < spheres.length; index++) {
    const body = spheres[index] ?? floor;
    const range = index === leaving ? Infinity : hitDistance(origin, direction, body);
    if (range < first.range) first = { range, index, body };
  }
  return first;
}

/** Follows a ray off whatever it meets, at most so many times. */
export function follow(world, origin, direction, most) {
  const ray = { origin, direction, bodies: [] };
  while (ray.bodies.length < most) {
    const { body, index } = firstBody(world, ray.origin, ray.direction, ray.bodies.at(-1));
    if (!body) break;
    Object.assign(ray, bounce(ray.origin, ray.direction, [body]));
    ray.bodies.push(index);
  }
  return ray;
}

/** Irradiance at `to` from a unit point source, from the spread of the rays around the one given. */
export function irradianceBySpread(from, direction, spheres, to, step = 1e-8) {
  const heading = bounce(from, direction, spheres).direction;
  const landing = (tilt, amount) => {
    const ray = bounce(from, normalize(addScaled(direction, tilt, amount)), spheres);
    return addScaled(ray.origin, ray.direction, dot(subtract(to, ray.origin), heading) / dot(ray.direction, heading));
  };
  const x = perpendicular(direction);
  const [u, v] = [x, cross(direction, x)].map((tilt) => subtract(landing(tilt, step), landing(tilt, -step)));
  return (4 * step * step) / length(cross(u, v));
}

/**
 * A path from the origin off `order` spheres, made by shooting a ray and putting the source on it.
 * `gap` gives the distance between neighbouring spheres, in radii; below 0 they overlap.
 */
export function shotPath(random, order, gap) {
  for (;;) {
    const spheres = [{ center: scale(random.direction(), random.between(3, 12)), radius: random.between(0.3, 2) }];
    while (spheres.length < order) {
      const last = spheres.at(-1);
      const radius = random.between(0.3, 2);
      const apart = last.radius + radius + gap() * Math.min(radius, last.radius);
      const goesBack = spheres.length > 1 && random.unit() < 0.6;
      spheres.push(goesBack ? spheres.at(-2) : { center: addScaled(last.center, random.direction(), apart), radius });
    }
    const aim = addScaled(spheres[0].center, random.direction(), spheres[0].radius);
    const ray = bounce([0, 0, 0], normalize(aim), spheres);
    if (!ray || Math.min(...ray.cosines) < 0.01) continue;
    const source = addScaled(ray.origin, ray.direction, random.logarithmic(0.3, 100));
    const stops = [[0, 0, 0], ...ray.points, source];
    const clear = stops.slice(1).every((stop, leg) =>
      spheres.every((sphere) => {
        if (sphere === spheres[leg] || sphere === spheres[leg - 1]) return true;
        const outside = distance(stops[leg], sphere.center) > sphere.radius;
        return (
          outside && hitDistance(stops[leg], normalize(subtract(stop, stops[leg])), sphere) > distance(stop, stops[leg])
        );
      }),
    );
    if (clear) return { spheres, source, points: ray.points, direction: normalize(aim), leaving: ray.direction };
  }
}
