// A path from an observer at the origin, by way of up to three spheres, to a source. It is the
// shortest path that touches each sphere in turn, so there is at most one. Closed-form sweeps find
// its neighbourhood, Newton's method finishes, and the same Hessian gives the flux.
// Twin of shaders/optics/chain.wesl.

import { apply, determinant, inverse, type Matrix2, mix, type Pair, product, transpose } from './matrix2.ts';
import * as paper from './paper.ts';
import { type AlhazenEnd, end, solve, TINY } from './solver.ts';
import type { Vec3, Vector } from './vector.ts';
import {
  add,
  addScaled,
  cross,
  distance,
  dot,
  length,
  normalize,
  perpendicular,
  reject,
  scale,
  subtract,
} from './vector.ts';

const MAX_STEPS = 20;
/** The quadratic model holds for this many radians, and for this share of a leg between spheres. */
const MAX_TURN = 0.4;
const MAX_STRETCH = 0.5;
/** Errors in the law of reflection, in radians: good enough to stop at, and to call it a path. */
const CONVERGED = 1e-12;
const ACCEPTED = 1e-7;

interface Chain {
  /** A position, or a unit direction if `distant`. */
  source: Vec3;
  distant: boolean;
  /** From the observer outwards, against the light. */
  spheres: { center: Vec3; radius: number }[];
  points: Vector[];
  normals: Vector[];
}

interface ChainModel {
  /** Newton's step for each point. */
  steps: Vector[];
  /** The worst error in the law of reflection; large if light would have to pass through a sphere. */
  error: number;
  /** Irradiance at the observer for a unit source and unit reflectance. */
  irradiance: number;
}

const previous = (chain: Chain, k: number): Vec3 => (k === 0 ? [0, 0, 0] : chain.points[k - 1]);

/** From `from` to what follows sphere k: a unit direction and the inverse of the distance. */
function onward(chain: Chain, k: number, from: Vec3): [Vector, number] {
  const last = k === chain.spheres.length - 1;
  if (last && chain.distant) return [normalize(chain.source), 0];
  const offset = subtract(last ? chain.source : chain.points[k + 1], from);
  return [normalize(offset), 1 / (length(offset) + TINY)];
}

function onwardEnd(chain: Chain, k: number): AlhazenEnd {
  const { center, radius } = chain.spheres[k];
  const [direction, inverseDistance] = onward(chain, k, center);
  return { direction, clearance: 1 - radius * inverseDistance };
}

function place(chain: Chain, k: number, normal: Vec3): void {
  const { center, radius } = chain.spheres[k];
  chain.normals[k] = normalize(normal);
  chain.points[k] = addScaled(center, chain.normals[k], radius);
}

/**
 * Solves each point in closed form, from its neighbours. Neighbouring points count as at least
 * `lift` clear of the sphere, or they would trap each other in the crease where spheres meet.
 */
function sweep(chain: Chain, lift: number): void {
  chain.spheres.forEach(({ center, radius }, k) => {
    const after = onwardEnd(chain, k);
    const before = end(previous(chain, k), center, radius);
    if (k < chain.spheres.length - 1) after.clearance = Math.max(after.clearance, lift);
    if (k > 0) before.clearance = Math.max(before.clearance, lift);
    place(chain, k, solve(after, before).normal);
  });
}

/** The path length's block-tridiagonal Hessian in tangent coordinates, eliminated block by block. */
function model(chain: Chain): ChainModel {
  const frames: Vector[][] = [];
  const moves: Pair[] = [];
  const couplings: Matrix2[] = [];
  let pivotInverse: Matrix2 = [0, 0, 0, 0];
  let turnBefore: Vector[] = [];
  let error = 0;
  let irradiance = 1;
  const gram = (u: Vector[], v: Vector[]): Matrix2 => [
    dot(u[0], v[0]),
    dot(u[0], v[1]),
    dot(u[1], v[0]),
    dot(u[1], v[1]),
  ];
  chain.spheres.forEach(({ radius }, k) => {
    const normal = chain.normals[k];
    const toPrevious = subtract(previous(chain, k), chain.points[k]);
    const a = normalize(toPrevious);
    const inverseA = 1 / (length(toPrevious) + TINY);
    const [b, inverseB] = onward(chain, k, chain.points[k]);
    const cosA = dot(a, normal);
    const cosB = dot(b, normal);

    const apart = reject(subtract(a, b), normal);
    const oblique = length(apart) > 1;
    const t1 = oblique ? normalize(apart) : perpendicular(normal);
    frames[k] = [t1, cross(normal, t1)];
    let pull: Pair = [dot(add(a, b), t1), dot(add(a, b), frames[k][1])];
    // At grazing incidence a + b cancels along t1. (a + b) · (a − b) = 0 gives that part from the cosines.
    if (oblique) pull[0] = ((cosB + cosA) * (cosB - cosA)) / length(apart);
    error = Math.max(error, Math.hypot(...pull) + Math.abs(cosA - cosB), Math.min(cosA, cosB) > 0 ? 0 : 1);

    const turnA = frames[k].map((tangent) => cross(a, tangent));
    const turnB = frames[k].map((tangent) => cross(b, tangent));
    const bend = (Math.abs(cosA) + Math.abs(cosB)) / radius;
    let pivot = mix(mix(gram(turnA, turnA), inverseA, gram(turnB, turnB), inverseB), 1, [1, 0, 0, 1], bend);
    if (k > 0) {
      const link = mix(gram(turnBefore, turnA), inverseA, pivot, 0);
      couplings[k - 1] = product(pivotInverse, link);
      pivot = mix(pivot, 1, product(transpose(link), couplings[k - 1]), -1);
      const carried = apply(transpose(link), moves[k - 1]);
      pull = [pull[0] - carried[0], pull[1] - carried[1]];
    }
    pivotInverse = inverse(pivot);
    moves[k] = apply(pivotInverse, pull);
    turnBefore = turnB;
    irradiance *= Math.abs(cosA * cosB * inverseA * inverseA * determinant(pivotInverse));
  });

  const last = chain.spheres.length - 1;
  for (let k = last - 1; k >= 0; k--) {
    const carried = apply(couplings[k], moves[k + 1]);
    moves[k] = [moves[k][0] - carried[0], moves[k][1] - carried[1]];
  }
  const inverseLeg = chain.distant ? 1 : onward(chain, last, previous(chain, last + 1))[1];
  return {
    steps: moves.map(([x, y], k) => addScaled(scale(frames[k][0], x), frames[k][1], y)),
    error,
    irradiance: irradiance * inverseLeg * inverseLeg,
  };
}

function newtonStep(chain: Chain, steps: Vector[]): void {
  let excess = 1;
  steps.forEach((step, k) => {
    excess = Math.max(excess, length(step) / (MAX_TURN * chain.spheres[k].radius));
    if (k === 0) return;
    const leg = distance(chain.points[k], chain.points[k - 1]) + TINY;
    excess = Math.max(excess, distance(step, steps[k - 1]) / (MAX_STRETCH * leg));
  });
  steps.forEach((step, k) => {
    place(chain, k, addScaled(chain.normals[k], step, 1 / (excess * chain.spheres[k].radius)));
  });
}

/**
 * Solves the first point once more, from the observer's exact clearance. Close to a large sphere,
 * center + radius · normal rounds by more than the point's distance, so the point is placed along
 * the mirrored ray instead. Returns whether it is visible.
 */
function anchor(chain: Chain, clearance: number, usePaper: boolean): boolean {
  const { center, radius } = chain.spheres[0];
  const source = onwardEnd(chain, 0);
  const solution = (usePaper ? paper.solve : solve)(source, { direction: normalize(scale(center, -1)), clearance });
  place(chain, 0, solution.normal);
  if (clearance < 0.5 * source.clearance) {
    const [b] = onward(chain, 0, chain.points[0]);
    const cosine = dot(b, chain.normals[0]);
    // The observer's power, (distance / radius)² − 1.
    const power = (clearance * (2 - clearance)) / (1 - clearance) ** 2;
    const range = (radius * power) / (Math.sqrt(cosine * cosine + power) + Math.abs(cosine) + TINY);
    chain.points[0] = scale(addScaled(b, chain.normals[0], -2 * cosine), range);
  }
  return solution.visible;
}

/**
 * Fills in the chain's points and normals. Returns the irradiance at the observer, or 0 if there is
 * no such path. `clearance` is the observer's over the first sphere. Other bodies are not considered.
 */
export function solveChain(chain: Chain, clearance: number, usePaper: boolean): number {
  chain.points = chain.spheres.map(({ center }) => scale(center, 1));
  let error = 0;
  for (let step = 0, lift = 0.5; step < MAX_STEPS && chain.spheres.length > 1; step++, lift *= 0.4) {
    sweep(chain, lift);
    const local = model(chain);
    error = local.error;
    if (error < CONVERGED) break;
    newtonStep(chain, local.steps);
  }
  const seen = chain.spheres.length === 0 || anchor(chain, clearance, usePaper);
  return seen && error < ACCEPTED ? model(chain).irradiance : 0;
}
