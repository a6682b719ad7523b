// Ends anywhere about a sphere or a cylinder, and their reflections by a scan and bisection.

import { addScaled, cross, dot, length, normalize, reject, scale, subtract } from '../../src/optics/vector.ts';
import { seeded } from './random.js';

/** Exact in f32, about the unit sphere or a unit cylinder. One source in five is distant. */
export function shellCases(count, seed) {
  const random = seeded(seed);
  const range = () =>
    random.pick([random.between(0.3, 0.98), random.logarithmic(1e-3, 0.98), random.logarithmic(1.02, 100)]);
  const end = () => scale(random.direction(), range()).map(Math.fround);
  return Array.from({ length: count }, (_, index) => ({
    source: index % 5 ? end() : { direction: random.direction().map(Math.fround) },
    observer: end(),
    ...(index % 2
      ? { sphere: { center: [0, 0, 0], radius: 1 } }
      : { cylinder: { point: [0, 0, 0], axis: random.direction().map(Math.fround), radius: 1 } }),
  }));
}

/** The outward normals where incidence equals emission, as seen in the plane of the circle. */
export function scanCircle({ source, observer, cylinder }, steps = 4000) {
  const level = (vector) => (cylinder ? reject(vector, normalize(cylinder.axis)) : vector);
  const [from, to] = [level(source.direction ?? source), level(observer)];
  const x = normalize(to);
  const y = normalize(cylinder ? cross(cylinder.axis, x) : reject(from, x));
  const outwardAt = (angle) => addScaled(scale(x, Math.cos(angle)), y, Math.sin(angle));
  const legsAt = (angle) => [
    source.direction ? from : subtract(from, outwardAt(angle)),
    subtract(to, outwardAt(angle)),
  ];
  const mismatch = (angle) =>
    legsAt(angle).reduce((sum, leg) => sum + dot(leg, outwardAt(angle + Math.PI / 2)) / length(leg), 0);
  const found = [];
  let before = mismatch(0.1);
  for (let step = 1; step <= steps; step++) {
    let [low, high] = [step - 1, step].map((n) => 0.1 + (2 * Math.PI * n) / steps);
    const [rising, after] = [before < 0, mismatch(high)];
    before = after;
    if (rising === after < 0) continue;
    for (let halving = 0; halving < 45; halving++) {
      if (mismatch((low + high) / 2) < 0 === rising) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    const [a, b] = legsAt(low).map((leg) => dot(leg, outwardAt(low)));
    if (a * b > 0) found.push(outwardAt(low));
  }
  return found;
}
