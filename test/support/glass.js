// Rays followed forwards through a glass ball by Snell's law on vectors. Nothing here knows the swept angle.

import { dispersionAt } from '../../src/optics/spectrum.ts';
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
import { complexFresnel } from './physics.js';
import { seeded } from './random.js';
import { firstBody, hitDistance, mirrored, normalOn } from './rays.js';

export const UNIT_BALL = { center: [0, 0, 0], radius: 1 };

/** `normal` faces the ray, and `ratio` is the index before the surface over that after it. */
function snell(direction, normal, ratio) {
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

/**
 * Photons from a point light to a ball, on a Fibonacci spiral. `visit` gets each ray that comes out after one to three
 * chords, as its start, its direction and its flux for an intensity of 1, the length of its way to the ball, and its chords.
 */
export function shootThrough(position, ball, count, visit) {
  const axis = normalize(subtract(ball.center, position));
  const [u, v] = [perpendicular(axis), cross(axis, perpendicular(axis))];
  const opening = 1 - Math.sqrt(1 - (ball.radius / distance(ball.center, position)) ** 2);
  for (let n = 0; n < count; n++) {
    const [cosine, turn] = [1 - (opening * (n + 0.5)) / count, n * Math.PI * (3 - Math.sqrt(5))];
    const sine = Math.sqrt(1 - cosine * cosine);
    const direction = addScaled(addScaled(scale(axis, cosine), u, sine * Math.cos(turn)), v, sine * Math.sin(turn));
    const range = hitDistance(position, direction, ball);
    for (const chords of [1, 2, 3]) {
      const ray = throughBall(addScaled(position, direction, range), direction, ball, ball.material.ior, chords);
      visit(ray.points.at(-1), ray.direction, (ray.share * 2 * Math.PI * opening) / count, range, chords);
    }
  }
}

/** Whitted's ray tracer, for the red direct light of one point light on a white floor, among glass and mirror balls. */
export function whittedRadiance(scene, origin, direction, leaving, weight = 1) {
  const { body, index, range } = firstBody(scene, origin, direction, leaving);
  if (!body || weight < 1e-4) return 0;
  const point = addScaled(origin, direction, range);
  if (index < 0) {
    const [{ position, intensity }] = scene.lights;
    const toLight = normalize(subtract(position, point));
    const isLit = firstBody(scene, point, toLight, index).range > distance(position, point);
    return isLit ? (weight * intensity * toLight[1]) / (Math.PI * distance(position, point) ** 2) : 0;
  }
  const { ior, tint = [1] } = body.material;
  const normal = normalOn(body, point);
  const reflectance = ior ? complexFresnel(-dot(direction, normal), ior, 0) : 1;
  let radiance = whittedRadiance(scene, point, mirrored(direction, normal), index, weight * reflectance);
  for (let chords = 1; ior && chords < 12; chords++) {
    const ray = throughBall(point, direction, body, ior, chords);
    const left = tint[0] ** ((chords * distance(ray.points[0], ray.points[1])) / (2 * body.radius));
    radiance += whittedRadiance(scene, ray.points.at(-1), ray.direction, index, weight * ray.share * left);
  }
  return radiance;
}

/** The refractive index at a wavelength, put together as the shader's `glass_ior` does it. */
export const indexAt = (ior, abbe, wavelength) => ior + ((ior - 1) / abbe) * dispersionAt(wavelength);
