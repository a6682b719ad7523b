// Pairs of ends about the unit sphere, with their normals by bisection on the law of reflection.

import type { Vec3, Vector } from '../src/optics/vector.ts';
import { addScaled, angleBetween, length, normalize, reject, scale, subtract } from '../src/optics/vector.ts';

export interface Case {
  source: Vector;
  observer: Vector;
  normal: Vector;
  /** The error that the tests allow, in units of 16 ε. */
  condition: number;
}

/** Lehmer's generator: the same cases on every machine. */
function randomNumbers(): () => number {
  let state = 2021;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** Undefined if the reflection is hidden. */
function solved(source: Vector, observer: Vector): Case | undefined {
  const [c, b] = [1 / length(source), 1 / length(observer)];
  const apart = angleBetween(source, observer);
  if (!(apart < Math.acos(b) + Math.acos(c))) return undefined;
  const incidence = (offset: number, ratio: number): number =>
    Math.atan2(Math.sin(offset), 1 - ratio - 2 * Math.sin(offset / 2) ** 2);
  let angle = apart / 2;
  for (let step = apart / 4; step > 1e-18; step /= 2)
    angle += incidence(angle, c) < incidence(apart - angle, b) ? step : -step;
  const [u, v] = [normalize(source), normalize(observer)];
  const normal = addScaled(scale(u, Math.cos(angle)), normalize(reject(subtract(v, u), u)), Math.sin(angle));
  return { source, observer, normal, condition: Math.max(1 / Math.cos(apart / 2), 1 / Math.sqrt(1 - Math.max(b, c))) };
}

/** Visible reflections, with b and c uniform in [0.05, 0.95] and directions uniform. Exact in f32. */
export function ordinaryCases(count: number): Case[] {
  const random = randomNumbers();
  const end = (): Vector => {
    const [y, turn] = [2 * random() - 1, 2 * Math.PI * random()];
    const level = Math.sqrt(1 - y * y);
    return scale([level * Math.cos(turn), y, level * Math.sin(turn)], 1 / (0.05 + 0.9 * random())).map(
      Math.fround,
    ) as Vector;
  };
  const cases: Case[] = [];
  while (cases.length < count) {
    const next = solved(end(), end());
    if (next) cases.push(next);
  }
  return cases;
}

/** The visible ones, moved to the unit sphere and drawn at random, so that no branch predictor learns them. */
export function resampledCases(
  given: { source: Vec3; observer: Vec3; center: Vec3; radius: number }[],
  count: number,
): Case[] {
  const cases = given.flatMap(({ source, observer, center, radius }) => {
    const [from, to] = [source, observer].map((end) => scale(subtract(end, center), 1 / radius));
    return solved(from, to) ?? [];
  });
  const random = randomNumbers();
  return Array.from({ length: count }, () => cases[Math.floor(random() * cases.length)]);
}

/** The worst error of packed normals: in radians, and as a share of what the tests allow. */
export function errorOf(cases: Case[], normals: ArrayLike<number>, stride: number, epsilon: number): string {
  let [worst, share] = [0, 0];
  cases.forEach(({ normal, condition }, row) => {
    const error = length(normal.map((value, axis) => normals[stride * row + axis] - value));
    [worst, share] = [Math.max(worst, error), Math.max(share, error / (16 * epsilon * condition))];
  });
  return `worst error ${worst.toExponential(0)} rad, ${Number(share.toPrecision(2))}× the tolerance`;
}
