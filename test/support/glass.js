// Rays followed forwards through a glass ball by Snell's law on vectors. Nothing here knows the swept angle.

import { addScaled, dot, length, normalize, scale, subtract } from '../../src/optics/vector.ts';
import { complexFresnel } from './physics.js';
import { seeded } from './random.js';

export const UNIT_BALL = { center: [0, 0, 0], radius: 1 };

/** `normal` faces the ray, and `ratio` is the index before the surface over that after it. */
export function snell(direction, normal, ratio) {
  const cosine = -dot(direction, normal);
  const onward = Math.sqrt(Math.max(1 - ratio * ratio * (1 - cosine * cosine), 0));
  return addScaled(scale(direction, ratio), normal, ratio * cosine - onward);
}

/** From where a ray meets the ball: every point on the surface, the direction in which it leaves, and its share. */
export function throughBall(entry, direction, { center, radius }, ior, chords) {
  const normalAt = (point) => normalize(subtract(point, center));
  const reflectance = complexFresnel(-dot(direction, normalAt(entry)), ior, 0);
  const points = [entry];
  let inside = snell(direction, normalAt(entry), 1 / ior);
  for (;;) {
    const point = addScaled(points.at(-1), inside, -2 * radius * dot(inside, normalAt(points.at(-1))));
    const normal = normalAt(point);
    if (points.push(point) > chords) {
      const share = (1 - reflectance) ** 2 * reflectance ** (chords - 1);
      return { points, direction: snell(inside, scale(normal, -1), ior), share };
    }
    inside = addScaled(inside, normal, -2 * dot(inside, normal));
  }
}

/** The ray of a beam along x that passes `height` from the unit ball's centre. */
export const beamRay = (height, ior, chords) =>
  throughBall([-Math.sqrt(1 - height * height), height, 0], [1, 0, 0], UNIT_BALL, ior, chords);

/** Ends round the unit ball, in f32. Every eighth source is distant. */
export function glassCases(count, seed, { nearest = 0.01, indices = [1.05, 2.6] } = {}) {
  const random = seeded(seed);
  const place = () => scale(random.direction(), 1 + random.logarithmic(nearest, 50)).map(Math.fround);
  return Array.from({ length: count }, (_, index) => ({
    source: index % 8 ? place() : { direction: random.direction().map(Math.fround) },
    observer: place(),
    sphere: UNIT_BALL,
    ior: Math.fround(1 + random.logarithmic(indices[0] - 1, indices[1] - 1)),
    reflections: index % 3,
  }));
}

/** How many rays from a point source pass through the observer, by a scan of the lit arc in their plane. */
export function scannedCount({ source, observer, ior, reflections }, rays = 2000) {
  const x = normalize(source);
  const flat = [dot(observer, x), length(addScaled(observer, x, -dot(observer, x))), 0];
  const from = [length(source), 0, 0];
  const limb = Math.acos(1 / from[0]) * (1 - 1e-9);
  let [count, before] = [0, undefined];
  for (let ray = 0; ray <= rays; ray++) {
    const angle = limb * Math.cos((Math.PI * ray) / rays);
    const entry = [Math.cos(angle), Math.sin(angle), 0];
    const { points, direction } = throughBall(entry, normalize(subtract(entry, from)), UNIT_BALL, ior, reflections + 1);
    const offset = subtract(flat, points.at(-1));
    const now = { miss: offset[0] * direction[1] - offset[1] * direction[0], ahead: dot(offset, direction) > 0 };
    if (before && before.miss * now.miss < 0 && now.ahead) count++;
    before = now;
  }
  return count;
}
