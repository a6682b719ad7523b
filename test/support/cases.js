import { addScaled, distance, scale } from '../../src/optics/vector.ts';
import { withReference } from './bisection.js';
import { seeded } from './random.js';

// Each regime gives R / distance for both ends, and their separation as a share of the visible range.
const ordinary = (random) => random.between(0.05, 0.95);
const far = (random) => random.logarithmic(1e-9, 1e-2);
const near = (random) => 1 - random.logarithmic(1e-6, 1e-2);
const anywhere = (random) => random.between(0.01, 0.99);
const grazing = (random) => 1 - random.logarithmic(1e-5, 1e-1);
const REGIMES = {
  ordinary: [ordinary, ordinary, anywhere],
  far: [far, far, anywhere],
  'near source': [near, far, anywhere],
  'near observer': [ordinary, near, anywhere],
  'both near': [near, near, anywhere],
  grazing: [ordinary, ordinary, grazing],
  'near and grazing': [far, near, grazing],
  'almost opposite': [far, far, grazing],
  axial: [ordinary, ordinary, (random) => random.logarithmic(1e-9, 1e-2)],
  hidden: [ordinary, ordinary, (random) => 1 + random.logarithmic(1e-5, 0.3)],
};

/** Seeded cases from every hard regime, exact in f32, with their values by bisection. */
export function hardCases(count, seed) {
  const random = seeded(seed);
  const regimes = Object.entries(REGIMES);
  const cases = [];
  while (cases.length < count) {
    const [regime, draws] = regimes[cases.length % regimes.length];
    const [c, b, share] = draws.map((draw) => draw(random));
    const radius = Math.fround(random.logarithmic(1e-3, 1e6));
    const center = scale(random.direction(), random.pick([0, 2 * radius])).map(Math.fround);
    const u = random.direction();
    const v = random.tilted(u, share * (Math.acos(b) + Math.acos(c)));
    const source = addScaled(center, u, radius / c).map(Math.fround);
    const observer = addScaled(center, v, radius / b).map(Math.fround);
    if (Math.min(distance(source, center), distance(observer, center)) <= radius) continue;
    cases.push(withReference({ regime, source, observer, center, radius }));
  }
  return cases;
}

/** The cases whose result misses the tolerance of fixtures/spheres.json. A result is a normal, or null if hidden. */
export function misses(cases, results, epsilon) {
  return cases.flatMap((expected, index) => {
    const bound = 16 * epsilon * expected.condition;
    const actual = results[index];
    const wrong =
      actual && expected.normal
        ? !(distance(actual, expected.normal) <= bound)
        : !actual !== !expected.normal && Math.abs(expected.margin) >= bound;
    return wrong ? [{ ...expected, actual }] : [];
  });
}
