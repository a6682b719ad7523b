// A forward photon tracer in f64, for the red light on a floor. It knows nothing of layers, connections or maps.

import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  normalize,
  perpendicular,
  radians,
  scale,
  subtract,
} from '../../src/optics/vector.ts';
import { throughBall } from './glass.js';
import { complexFresnel } from './physics.js';
import { pinhole } from './pinhole.js';
import { seeded } from './random.js';
import { firstBody, mirrored, normalOn } from './rays.js';

const GLOSS = 1.5;

/** The range to an upright ring or to a bowl, and its normal there. */
function meetShell(origin, direction, { base, center = base, axis, radius, height, angle }) {
  const flat = (vector) => (base ? [vector[0], 0, vector[2]] : vector);
  const [offset, heading] = [flat(subtract(origin, center)), flat(direction)];
  const [a, b] = [dot(heading, heading), dot(offset, heading)];
  const root = Math.sqrt(b * b - a * (dot(offset, offset) - radius * radius));
  for (const range of [(-b - root) / a, (-b + root) / a]) {
    const normal = scale(addScaled(offset, heading, range), 1 / radius);
    const y = origin[1] + range * direction[1] - center[1];
    const isThere = base ? y >= 0 && y <= height : -dot(normal, normalize(axis)) >= Math.cos(radians(angle));
    if (range > 1e-9 && isThere) return { range, normal };
  }
  return { range: Infinity };
}

/** The first surface on a ray. The floor's index is −1, and a shell has none. */
function meet(scene, origin, direction, leaving) {
  let first = firstBody(scene, origin, direction, leaving);
  for (const body of [...(scene.rings ?? []), ...(scene.bowls ?? [])]) {
    const found = meetShell(origin, direction, body);
    if (found.range < first.range) first = { ...found, body };
  }
  if (!first.body) return first;
  const point = addScaled(origin, direction, first.range);
  return { point, normal: first.normal ?? normalOn(first.body, point), ...first };
}

/** Rays on a Fibonacci spiral, with their flux, from one light to all of a ball that holds the scene's bodies. */
function* raysOf(light, { center, radius }, count) {
  const isDistant = light.type === 'distant';
  const axis = normalize(isDistant ? scale(light.direction, -1) : subtract(light.target ?? center, light.position));
  const [u, v] = [perpendicular(axis), cross(axis, perpendicular(axis))];
  const sine = isDistant ? 0 : radius / distance(center, light.position);
  const opening =
    light.type === 'spot' ? 1 - Math.cos(radians(light.angle)) : sine < 1 ? 1 - Math.sqrt(1 - sine * sine) : 2;
  const flux = (light.intensity * light.color[0] * Math.PI * (isDistant ? radius * radius : 2 * opening)) / count;
  for (let n = 0; n < count; n++) {
    const [share, turn] = [(n + 0.5) / count, n * Math.PI * (3 - Math.sqrt(5))];
    const aside = addScaled(scale(u, Math.cos(turn)), v, Math.sin(turn));
    const cosine = 1 - opening * share;
    if (isDistant) yield [addScaled(addScaled(center, axis, -50), aside, radius * Math.sqrt(share)), axis, flux];
    else yield [light.position, addScaled(scale(axis, cosine), aside, Math.sqrt(1 - cosine * cosine)), flux];
  }
}

/**
 * The red radiance of the floor at each pixel, but for the light that comes straight from a light. Spotlights must have
 * hard edges, and spheres be mirrors or glass. A photon that the floor scatters goes on `bounces` times, and any photon ends after so many `events`. The result is
 * NaN where the camera sees a body, or the floor's image of one.
 */
export function floorRadiance(scene, size, { target, photons, bounces = 0, events = 11 }) {
  const { floor, camera } = scene;
  const [lens, random] = [pinhole(camera, size), seeded(29)];
  const coat = (cosine) => (floor.finish === 'glossy' ? complexFresnel(cosine, GLOSS, 0) : 0);
  const radiance = new Float64Array(size.width * size.height);

  function land(point, flux) {
    const [x, y] = lens.project(point).map(Math.floor);
    const toCamera = subtract(camera.position, point);
    const isAhead = dot(toCamera, subtract(camera.position, camera.target)) > 0;
    if (!isAhead || x < 0 || y < 0 || x >= size.width || y >= size.height) return;
    const cosine = normalize(toCamera)[1];
    const intensity = (flux * floor.albedo[0] * (1 - coat(cosine)) * cosine) / Math.PI;
    radiance[y * size.width + x] += intensity / dot(toCamera, toCamera) / lens.solidAngle(x, y);
  }

  function follow(origin, direction, flux, least, leaving, depth, scatterings) {
    const { body, index, point, normal } =
      flux > least && depth <= events ? meet(scene, origin, direction, leaving) : {};
    if (!body) return;
    const onward = (from, heading, share, more = 0) =>
      follow(from, heading, flux * share, least, index, depth + 1, scatterings + more);
    const cosine = Math.abs(dot(direction, normal));
    const { ior, tint = [1], reflectance } = body.material ?? {};
    if (body === floor) {
      if (depth > 0) land(point, flux);
      if (scatterings < bounces) onward(point, normalize(add(normal, random.direction())), floor.albedo[0], 1);
      onward(point, mirrored(direction, normal), coat(cosine));
    } else onward(point, mirrored(direction, normal), ior ? complexFresnel(cosine, ior, 0) : reflectance[0]);
    for (let chords = 1; ior && chords <= 3; chords++) {
      const { points, direction: out, share } = throughBall(point, direction, body, ior, chords);
      onward(points.at(-1), out, share * tint[0] ** ((chords * distance(points[0], points[1])) / (2 * body.radius)));
    }
  }

  for (const light of scene.lights)
    for (const [origin, direction, flux] of raysOf(light, target, photons))
      follow(origin, direction, flux, 3e-4 * flux, NaN, 0, 0);

  const seesFloor = (x, y) => {
    const { body, point } = meet(scene, camera.position, lens.ray(x, y));
    return body === floor && !(coat(1) > 0 && meet(scene, point, mirrored(lens.ray(x, y), [0, 1, 0]), -1).body);
  };
  return radiance.map((value, k) => {
    const [x, y] = [k % size.width, Math.floor(k / size.width)];
    return [0, 1].every((dx) => [0, 1].every((dy) => seesFloor(x + dx, y + dy))) ? value : NaN;
  });
}
