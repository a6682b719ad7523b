// Light followed forwards in f64, from three.js's lights by way of one ball. It uses the laws of reflection and
// refraction on vectors, and nothing of the solvers. Scenes are described as for stage.js.

import * as vector from '../../../src/optics/vector.ts';
import { thickFilm } from '../physics.js';
import { total } from '../statistics.js';
import { directionAt } from './skies.js';

// Under vitest each use of a named import calls a getter, which would take most of the time here.
const { addScaled, cross, distance, dot, normalize, perpendicular, scale, subtract } = vector;

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** The ranges at which a ray enters and leaves a ball, or NaNs. */
function crossings(origin, direction, { center, radius }) {
  const offset = subtract(center, origin);
  const along = dot(offset, direction);
  const half = Math.sqrt(radius ** 2 - dot(offset, offset) + along ** 2);
  return [along - half, along + half];
}

function hitsBox(origin, direction, range, { center, size }) {
  const slabs = [0, 1, 2].map((n) =>
    [-1, 1].map((side) => (center[n] + (side * size[n]) / 2 - origin[n]) / direction[n]),
  );
  const enter = Math.max(0, ...slabs.map((slab) => Math.min(...slab)));
  return enter < Math.min(range, ...slabs.map((slab) => Math.max(...slab)));
}

function isBlocked({ balls, boxes = [], shadows }, own, origin, direction, range) {
  const isWithin = ([enter]) => enter > 0 && enter < range;
  return (
    balls.some((ball) => ball !== own && isWithin(crossings(origin, direction, ball))) ||
    (shadows && boxes.some((box) => hitsBox(origin, direction, range, box)))
  );
}

/** three.js's irradiance from a point or spot light of unit intensity, times the range squared. */
function emitted({ type, position, target, angle, penumbra = 0, decay = 2, distance: cutoff = 0 }, direction, range) {
  const window = cutoff > 0 ? Math.max(1 - (range / cutoff) ** 4, 0) ** 2 : 1;
  const falloff = (window * range ** 2) / Math.max(range ** decay, 0.01);
  if (type !== 'SpotLight') return falloff;
  const [outer, inner] = [Math.cos(angle), Math.cos(angle * (1 - penumbra))];
  const t = Math.min(Math.max((dot(direction, normalize(subtract(target, position))) - outer) / (inner - outer), 0), 1);
  return falloff * t * t * (3 - 2 * t);
}

/** Evenly spread rays that meet the ball, each with the share of the light's intensity that it carries. */
function* photons(light, ball, count) {
  const isDistant = light.type === 'DirectionalLight';
  const axis = normalize(isDistant ? scale(light.position, -1) : subtract(ball.center, light.position));
  const x = perpendicular(axis);
  const y = cross(axis, x);
  const cap = 1 - Math.sqrt(1 - (ball.radius / distance(ball.center, light.position)) ** 2);
  for (let n = 0; n < count; n++) {
    const share = (n + 0.5) / count;
    const side = addScaled(scale(x, Math.cos(n * GOLDEN_ANGLE)), y, Math.sin(n * GOLDEN_ANGLE));
    if (isDistant) {
      const origin = addScaled(addScaled(ball.center, axis, -50), side, ball.radius * Math.sqrt(share));
      yield [origin, axis, (Math.PI * ball.radius ** 2) / count];
    } else {
      const cosine = 1 - cap * share;
      const direction = addScaled(scale(axis, cosine), side, Math.sqrt(1 - cosine ** 2));
      const [range] = crossings(light.position, direction, ball);
      yield [light.position, direction, (emitted(light, direction, range) * 2 * Math.PI * cap) / count];
    }
  }
}

const mirrored = (direction, normal) => addScaled(direction, normal, -2 * dot(direction, normal));

/** `normal` faces the ray, and `ratio` is the index that it leaves over the one that it enters. */
function bent(direction, normal, ratio) {
  const cosine = -dot(direction, normal);
  return addScaled(scale(direction, ratio), normal, ratio * cosine - Math.sqrt(1 - ratio ** 2 * (1 - cosine ** 2)));
}

/** Fresnel's sine and tangent laws. */
function fresnel(cosine, ior) {
  const i = Math.acos(Math.min(cosine, 1 - 1e-12));
  const t = Math.asin(Math.sin(i) / ior);
  return ((Math.sin(i - t) / Math.sin(i + t)) ** 2 + (Math.tan(i - t) / Math.tan(i + t)) ** 2) / 2;
}

/** The rays that leave the ball, with the share of each channel. Glass is followed for three chords. */
function* scattered({ center, radius, material, userData }, entry, direction) {
  const { color = [1, 1, 1], ior = 1.5, attenuationColor = [1, 1, 1], attenuationDistance = Infinity } = material;
  const normal = normalize(subtract(entry, center));
  const cosine = -dot(direction, normal);
  if (userData?.caustics === 'hollow') {
    const [film, chord] = [thickFilm(cosine, ior), 2 * radius * cosine];
    const far = addScaled(entry, direction, chord);
    const back = mirrored(direction, normalize(subtract(far, center)));
    yield [entry, mirrored(direction, normal), Array(3).fill(film), 0];
    yield [addScaled(far, back, chord), back, Array(3).fill(film * (1 - film) ** 2), 2];
    // The floor's light is a change, so the straight ray carries what the walls have taken from it.
    yield [far, direction, Array(3).fill((1 - film) ** 2 - 1), 1];
    return;
  }
  if (material.metalness) {
    yield [entry, mirrored(direction, normal), color.map((base) => base + (1 - base) * (1 - cosine) ** 5), 0];
    return;
  }
  const reflectance = fresnel(cosine, ior);
  yield [entry, mirrored(direction, normal), [reflectance, reflectance, reflectance], 0];
  let [point, inside, travelled] = [entry, bent(direction, normal, 1 / ior), 0];
  for (let chords = 1; chords <= 3; chords++) {
    const chord = crossings(point, inside, { center, radius })[1];
    point = addScaled(point, inside, chord);
    travelled += chord;
    const inward = normalize(subtract(center, point));
    const kept = (1 - reflectance) ** 2 * reflectance ** (chords - 1);
    const tint = color.map((base, n) => kept * base * attenuationColor[n] ** (travelled / attenuationDistance));
    yield [point, bent(inside, inward, ior), tint, chords];
    inside = mirrored(inside, inward);
  }
}

/** Calls `arrive` with each ray that leaves a ball: its start, direction and power, the ball and its chords. */
export function trace(scene, count, arrive) {
  for (const light of scene.lights) {
    const { color = [1, 1, 1], intensity } = light;
    for (const ball of scene.balls) {
      for (const [origin, direction, share] of photons(light, ball, count)) {
        const [range] = crossings(origin, direction, ball);
        if (isBlocked(scene, ball, origin, direction, range)) continue;
        for (const [point, onward, tint, chords] of scattered(ball, addScaled(origin, direction, range), direction)) {
          const power = tint.map((kept, n) => kept * share * intensity * color[n]);
          arrive(point, onward, power, ball, chords);
        }
      }
    }
  }
}

/** The patch of the floor that a ray lands on, and how far it goes. Undefined if it misses them all. */
function landing(point, direction, { side, patches }) {
  const range = -point[1] / direction[1];
  const [column, row] = [0, 2].map((n) => Math.floor(((point[n] + range * direction[n]) / side + 0.5) * patches));
  const lands = range > 0 && Math.min(column, row) >= 0 && Math.max(column, row) < patches;
  return lands ? { patch: row * patches + column, range } : undefined;
}

/** The mean radiance of each patch of a white floor at y = 0, in rows along x from the least z. */
export function floorPatches(scene, { side, patches }, count = 200_000) {
  const radiance = Array.from({ length: patches ** 2 }, () => [0, 0, 0]);
  trace(scene, count, (point, direction, power, ball) => {
    const hit = landing(point, direction, { side, patches });
    if (!hit || isBlocked(scene, ball, point, direction, hit.range)) return;
    for (let n = 0; n < 3; n++) radiance[hit.patch][n] += power[n] / (Math.PI * (side / patches) ** 2);
  });
  return radiance;
}

/** Directions drawn from an equirectangular image by their light, each with its share of the image's irradiance. */
function* skyDirections({ data, width, height }, count) {
  const flux = (n) =>
    (Math.cos(Math.PI * ((Math.floor(n / width) + 0.5) / height - 0.5)) * 2 * Math.PI ** 2) / (width * height);
  const level = (n) => data[4 * n] + data[4 * n + 1] + data[4 * n + 2];
  let whole = 0;
  for (let n = 0; n < width * height; n++) whole += level(n) * flux(n);
  for (let [n, drawn, sum] = [0, 0, 0]; n < width * height; n++) {
    sum += level(n) * flux(n);
    for (; drawn + 0.5 < (sum / whole) * count; drawn++) {
      const [u, v] = [(n % width) + ((drawn * 0.7548777) % 1), Math.floor(n / width) + ((drawn * 0.5698403) % 1)];
      yield [directionAt(u / width, v / height), [0, 1, 2].map((k) => (data[4 * n + k] / level(n)) * (whole / count))];
    }
  }
}

/**
 * What one ball changes in the radiance of each patch of a white floor, under an image: what it sends there, less
 * what would have come straight. As in three.js, the floor does not shade the ball.
 */
export function floorChangeUnder(image, ball, { side, patches }, count = 400_000) {
  const radiance = Array.from({ length: patches ** 2 }, () => [0, 0, 0]);
  let n = 0;
  function land(point, direction, power, sign) {
    const hit = landing(point, direction, { side, patches });
    if (!hit) return;
    for (let n = 0; n < 3; n++) radiance[hit.patch][n] += sign * power[n] * ((ball.radius * patches) / side) ** 2;
  }
  for (const [toLight, irradiance] of skyDirections(image, count)) {
    const [direction, x] = [scale(toLight, -1), perpendicular(toLight)];
    const [offset, turn] = [Math.sqrt((++n * Math.SQRT2) % 1), n * GOLDEN_ANGLE];
    const aside = addScaled(scale(x, offset * Math.cos(turn)), cross(toLight, x), offset * Math.sin(turn));
    const entry = addScaled(ball.center, addScaled(aside, toLight, Math.sqrt(1 - offset ** 2)), ball.radius);
    land(entry, direction, irradiance, -1);
    for (const [point, onward, tint] of scattered(ball, entry, direction)) {
      land(
        point,
        onward,
        tint.map((kept, n) => kept * irradiance[n]),
        1,
      );
    }
  }
  return radiance;
}

/** The sum of the 64 × 64 picture that the photons would add. */
export const photonSum = (scene) => 64 ** 2 * total(floorPatches(scene, { side: 8, patches: 1 }, 20_000).flat());
