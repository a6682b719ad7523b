// The textbook's geodetic formulas, written apart from the library's.

import {
  add,
  addScaled,
  distance,
  divide,
  dot,
  multiply,
  normalize,
  radians,
  reject,
  scale,
  subtract,
} from '../../src/optics/vector.ts';
import { mirrored } from './rays.js';

const EARTH = { equatorialRadius: 6_378_137, polarRadius: 6_356_752.314245179 };

export function earthCentred({ latitude, longitude, height }, { equatorialRadius: a, polarRadius: b } = EARTH) {
  const [phi, lambda, e2] = [radians(latitude), radians(longitude), 1 - (b / a) ** 2];
  const N = a / Math.sqrt(1 - e2 * Math.sin(phi) ** 2);
  return [
    (N + height) * Math.cos(phi) * Math.cos(lambda),
    (N + height) * Math.cos(phi) * Math.sin(lambda),
    (N * (1 - e2) + height) * Math.sin(phi),
  ];
}

export function axesAt({ latitude, longitude }) {
  const [phi, lambda] = [radians(latitude), radians(longitude)];
  return {
    east: [-Math.sin(lambda), Math.cos(lambda), 0],
    north: [-Math.sin(phi) * Math.cos(lambda), -Math.sin(phi) * Math.sin(lambda), Math.cos(phi)],
    up: [Math.cos(phi) * Math.cos(lambda), Math.cos(phi) * Math.sin(lambda), Math.sin(phi)],
  };
}

/** The position `range` metres from a place on a bearing, in short straight steps that each return to the surface. */
export function travel(place, bearing, range, body = EARTH) {
  const STEPS = 8;
  const squares = [body.equatorialRadius ** 2, body.equatorialRadius ** 2, body.polarRadius ** 2];
  const footUnder = (up) => scale(multiply(squares, up), dot(up, multiply(squares, up)) ** -0.5);
  let { east, north, up } = axesAt(place);
  let heading = addScaled(scale(north, Math.cos(radians(bearing))), east, Math.sin(radians(bearing)));
  let position = earthCentred(place, body);
  const radius = body.equatorialRadius;
  for (let step = 0; step < STEPS; step++) {
    const ahead = addScaled(position, heading, radius * Math.tan(range / STEPS / radius));
    for (let round = 0; round < 4; round++) {
      const height = dot(subtract(ahead, footUnder(up)), up);
      up = normalize(divide(addScaled(ahead, up, -height), squares));
    }
    position = addScaled(footUnder(up), up, place.height);
    heading = normalize(reject(heading, up));
  }
  return position;
}

/** How much farther an end is from `to` than from `from`, as a difference of squares. */
export function lengthening(end, from, to) {
  const move = subtract(from, to);
  if (end.direction) return dot(move, end.direction);
  return dot(move, add(subtract(end, from), subtract(end, to))) / (distance(end, from) + distance(end, to));
}

/** The point is chosen first, often on a pole or the date line, and both ends go on mirrored rays. */
export function builtCase(random, body = EARTH) {
  const place = {
    latitude: random.pick([90, -90, 89.999999, 0, random.between(-90, 90), random.between(-90, 90)]),
    longitude: random.pick([180, -179.9999999, 0, random.between(-180, 180), random.between(-180, 180)]),
    height: random.pick([-430, 4000, 0, random.between(-430, 4000)]),
  };
  const incidence = random.pick([0, random.between(0, 89), random.between(0, 89), 90 - random.logarithmic(0.05, 1)]);
  const [point, { up }, cosine] = [earthCentred(place, body), axesAt(place), Math.cos(radians(incidence))];
  const toSource = random.tilted(up, radians(incidence));
  const observerRange = random.pick([1 / cosine, random.logarithmic(1 / cosine, 1e9)]);
  const sourceRange = random.pick([Infinity, 2e7, random.logarithmic(1 / cosine, 1e12)]);
  const [s, r] = [sourceRange, observerRange];
  // By the law of cosines, with the difference of squares taken exactly.
  const direct = Math.sqrt((s - r) ** 2 + 4 * s * r * Math.sin(radians(incidence)) ** 2);
  return {
    place,
    point,
    incidence,
    sourceRange,
    observerRange,
    source: s === Infinity ? { direction: toSource } : addScaled(point, toSource, s),
    observer: addScaled(point, mirrored(scale(toSource, -1), up), r),
    excessPath:
      s === Infinity
        ? r + r * Math.cos(radians(2 * incidence))
        : (2 * s * r * (1 + Math.cos(radians(2 * incidence)))) / (s + r + direct),
  };
}
