// A forward photon tracer in f64, for the red light on matte surfaces. It knows nothing of layers, connections or maps.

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
import { complexFresnel, thickFilm } from './physics.js';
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
    const isThere = base ? y >= 0 && y <= height : !axis || -dot(normal, normalize(axis)) >= Math.cos(radians(angle));
    if (range > 1e-9 && isThere) return { range, normal };
  }
  return { range: Infinity };
}

/** The range to a plate, as docs/scene-format.md defines it, and its normal. */
function meetPlate(origin, direction, { center, axis, width, height }) {
  const normal = normalize(axis);
  const across = axis[0] || axis[2] ? normalize(cross([0, 1, 0], normal)) : [1, 0, 0];
  const range = dot(subtract(center, origin), normal) / dot(direction, normal);
  const offset = subtract(addScaled(origin, direction, range), center);
  const isThere =
    Math.abs(dot(offset, across)) <= width / 2 && Math.abs(dot(offset, cross(normal, across))) <= height / 2;
  return { range: range > 1e-9 && isThere ? range : Infinity, normal };
}

/** The first surface on a ray. The floor's index is −1, and a sheet has none. */
export function meet(scene, origin, direction, leaving) {
  const isFilm = ({ material }) => material.type === 'film';
  // A bubble is a closed bowl.
  const bubbles = scene.spheres.filter(isFilm);
  const spheres = bubbles.length ? scene.spheres.filter((sphere) => !isFilm(sphere)) : scene.spheres;
  let first = firstBody({ floor: scene.floor, spheres }, origin, direction, leaving);
  for (const body of [...bubbles, ...(scene.rings ?? []), ...(scene.bowls ?? []), ...(scene.plates ?? [])]) {
    const found = (body.width ? meetPlate : meetShell)(origin, direction, body);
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

/** A ball that holds a body. */
export function ballAround({ base, center = base, radius, width, height = 0 }) {
  if (width) return { center, radius: Math.hypot(width, height) / 2 };
  return { center: add(center, [0, height / 2, 0]), radius: Math.hypot(radius, height / 2) };
}

/**
 * The red radiance of the matte surfaces at each pixel, of the light that has met at least `fewest` others. Spotlights
 * must have hard edges, and bodies be matte, mirrors, glass or films. The photons are aimed at `target`, or else at each
 * specular body. A photon that is scattered goes on `bounces` times, and any photon ends after so many `events`. The
 * result is NaN where the camera does not see one matte surface alone.
 */
export function surfaceRadiance(scene, size, { target, photons, bounces = 0, fewest = 1, events = 11 }) {
  const { camera } = scene;
  const [lens, random] = [pinhole(camera, size), seeded(29)];
  const coat = (body, cosine) => (body.finish === 'glossy' ? complexFresnel(cosine, GLOSS, 0) : 0);
  const albedoOf = (body) => (body?.material ?? body)?.albedo?.[0];
  const radiance = new Float64Array(size.width * size.height);

  function land({ body, point, index }, facing, flux) {
    const [x, y] = lens.project(point).map(Math.floor);
    const toCamera = subtract(camera.position, point);
    const isAhead = dot(toCamera, subtract(camera.position, camera.target)) > 0;
    if (!isAhead || x < 0 || y < 0 || x >= size.width || y >= size.height) return;
    const cosine = dot(normalize(toCamera), facing);
    if (cosine <= 0 || meet(scene, point, normalize(toCamera), index).range < distance(camera.position, point)) return;
    const intensity = (flux * albedoOf(body) * (1 - coat(body, cosine)) * cosine) / Math.PI;
    radiance[y * size.width + x] += intensity / dot(toCamera, toCamera) / lens.solidAngle(x, y);
  }

  function follow(hit, direction, flux, least, depth, scatterings) {
    const { body, index, point, normal } = hit;
    if (!body) return;
    const onward = (from, heading, share, more = 0) => {
      if (flux * share > least && depth < events)
        follow(meet(scene, from, heading, index), heading, flux * share, least, depth + 1, scatterings + more);
    };
    const cosine = Math.abs(dot(direction, normal));
    const { type, ior, tint = [1], reflectance } = body.material ?? {};
    if (type === 'film') {
      const reflected = thickFilm(cosine, ior);
      onward(point, mirrored(direction, normal), reflected);
      // Passing through is no event.
      follow(meet(scene, point, direction), direction, flux * (1 - reflected) * tint[0], least, depth, scatterings);
      return;
    }
    if (albedoOf(body) !== undefined) {
      const facing = scale(normal, -Math.sign(dot(direction, normal)));
      if (depth >= fewest) land(hit, facing, flux);
      if (scatterings < bounces) onward(point, normalize(add(facing, random.direction())), albedoOf(body), 1);
      onward(point, mirrored(direction, normal), coat(body, cosine));
    } else onward(point, mirrored(direction, normal), ior ? complexFresnel(cosine, ior, 0) : reflectance[0]);
    for (let chords = 1; ior && chords <= 3; chords++) {
      const { points, direction: out, share } = throughBall(point, direction, body, ior, chords);
      onward(points.at(-1), out, share * tint[0] ** ((chords * distance(points[0], points[1])) / (2 * body.radius)));
    }
  }

  const bodies = ['spheres', 'rings', 'bowls', 'plates'].flatMap((kind) => scene[kind] ?? []);
  for (const light of scene.lights) {
    for (const body of target ? [undefined] : bodies.filter((other) => albedoOf(other) === undefined)) {
      for (const [origin, direction, flux] of raysOf(light, target ?? ballAround(body), photons)) {
        const hit = meet(scene, origin, direction, NaN);
        if (target || hit.body === body) follow(hit, direction, flux, 3e-4 * flux, 0, 0);
      }
    }
  }

  const matteAt = (x, y) => {
    const { body, point } = meet(scene, camera.position, lens.ray(x, y));
    const showsMore = body && coat(body, 1) > 0 && meet(scene, point, mirrored(lens.ray(x, y), [0, 1, 0]), -1).body;
    return albedoOf(body) === undefined || showsMore ? NaN : body;
  };
  return radiance.map((value, k) => {
    const [x, y] = [k % size.width, Math.floor(k / size.width)];
    return [0, 1].every((dx) => [0, 1].every((dy) => matteAt(x + dx, y + dy) === matteAt(x, y))) ? value : NaN;
  });
}
