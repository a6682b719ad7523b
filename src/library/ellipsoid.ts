// No closed form is known for an ellipsoid. Stretching it to the unit sphere preserves visibility,
// so the closed form there decides visibility and gives the start. Newton's method then shortens the
// path. A shortest path that both ends see is the specular point, for a convex body has only one.

import { type LocalLeg, newtonStep } from '../optics/fermat.ts';
import { ON_SURFACE, solve, TINY } from '../optics/solver.ts';
import {
  addScaled,
  cross,
  divide,
  dot,
  length,
  multiply,
  normalize,
  perpendicular,
  reject,
  scale,
  subtract,
  type Vec3,
  type Vector,
} from '../optics/vector.ts';
import { checkEnd, checkRadius, checkVector, type Place, roundingOf, unitHint } from './arguments.ts';
import { incidenceOf, type Leg, legTo } from './legs.ts';
import { outsideEnd } from './sphere.ts';
import type { AnyVec3, Ellipsoid, End, Reflection } from './types.ts';

const MAX_STEPS = 100;
const MAX_HALVINGS = 50;
const SHORTEST_STRIDE = 2 ** -10;

/** A path by way of one point of the surface, and the quadratic model of its length there. */
interface Trial {
  point: Vector;
  normal: Vector;
  legs: [Leg, Leg];
  seenByBoth: boolean;
  /** Newton's step. */
  step: Vector;
  divergence: number;
}

function stretch({ vector, distant, rounding }: Place, factors: Vec3): Place {
  const moved = multiply(vector, factors);
  return { vector: distant ? normalize(moved) : moved, distant, rounding: rounding * length(factors) };
}

function trialAt(near: Vector, ends: [Place, Place], radii: Vector): Trial {
  const onSphere = normalize(divide(near, radii));
  const point = multiply(onSphere, radii);
  const gradient = divide(onSphere, radii);
  const normal = normalize(gradient);
  const legs: [Leg, Leg] = [legTo(ends[0], point), legTo(ends[1], point)];

  // With a tangent in the plane of incidence, the Hessian's small entry keeps its digits at grazing incidence.
  const apart = reject(subtract(legs[0].direction, legs[1].direction), normal);
  const t1 = length(apart) > 1 ? normalize(apart) : perpendicular(normal);
  const t2 = cross(normal, t1);
  const [a, b] = legs.map(
    ({ direction, length }): LocalLeg => ({
      x: dot(direction, t1),
      y: dot(direction, t2),
      z: dot(direction, normal),
      inverseLength: 1 / (length + TINY),
    }),
  );
  const form = (u: Vector, v: Vector): number => dot(divide(u, radii), divide(v, radii)) / length(gradient);
  const { x, y, divergence } = newtonStep(a, b, { xx: form(t1, t1), xy: form(t1, t2), yy: form(t2, t2) });
  const seenByBoth = Math.min(a.z, b.z) > -1e-7;
  return { point, normal, legs, seenByBoth, step: addScaled(scale(t1, x), t2, y), divergence };
}

/** How much longer the path is by way of `after`, without subtracting two long lengths. */
function lengthening(before: Trial, after: Trial): number {
  const move = subtract(after.point, before.point);
  return before.legs.reduce((sum, leg, index) => {
    const next = after.legs[index];
    const share = Number.isFinite(leg.length) ? leg.length / (leg.length + next.length) : 0.5;
    return sum - dot(move, addScaled(scale(leg.direction, share), next.direction, 1 - share));
  }, 0);
}

/** Newton's method with a backtracking line search: a step that would lengthen the path is halved. */
function shorten(start: Trial, ends: [Place, Place], radii: Vector): Trial {
  let best = start;
  for (let step = 0; step < MAX_STEPS && length(best.step) > Number.EPSILON; step++) {
    let next: Trial | undefined;
    for (let halvings = 0; !next && halvings < MAX_HALVINGS; halvings++) {
      const trial = trialAt(addScaled(best.point, best.step, 2 ** -halvings), ends, radii);
      if (lengthening(best, trial) <= 4 * Number.EPSILON) next = trial;
    }
    if (!next) break;
    // Once steps are this small and have stopped shrinking, they are rounding noise.
    const [before, after] = [length(best.step), length(next.step)];
    best = next;
    if (before < 1e-13 && after >= before) break;
  }
  return best;
}

/**
 * Continuation from the unit sphere to the ellipsoid, usually in one stride. On a thin body, Newton's method
 * can cross the rim to the hidden face; then the body is stretched in shorter strides.
 */
function follow(start: Vec3, ends: [Place, Place], radii: Vector): Trial {
  let onSphere = start;
  for (let progress = 0, stride = 1; ; ) {
    const goal = Math.min(progress + stride, 1);
    const undo = radii.map((radius) => radius ** (goal - 1));
    const shape = multiply(radii, undo);
    const [from, to] = ends.map((place) => stretch(place, undo));
    const trial = shorten(trialAt(multiply(onSphere, shape), [from, to], shape), [from, to], shape);
    if (trial.seenByBoth || stride <= SHORTEST_STRIDE) {
      if (goal === 1) return trial;
      [onSphere, progress] = [divide(trial.point, shape), goal];
    } else stride /= 2;
  }
}

/**
 * Where light from `source` reflects off an ellipsoid to `observer`, or null if the body hides it.
 * @throws RangeError for an end inside the body, a non-finite number, a zero direction or a radius ≤ 0.
 */
export function specularPointOnEllipsoid(
  source: End<AnyVec3>,
  observer: End<AnyVec3>,
  ellipsoid: Ellipsoid<AnyVec3>,
): Reflection | null {
  const places = [checkEnd(source, 'source'), checkEnd(observer, 'observer')];
  const center = checkVector(ellipsoid?.center, 'ellipsoid.center');
  const trueRadii = checkVector(ellipsoid.radii, 'ellipsoid.radii');
  // Work in units of the largest radius, about the centre.
  const unit = Math.max(...trueRadii.map((radius, axis) => checkRadius(radius, `ellipsoid.radii[${axis}]`)));
  const radii = scale(trueRadii, 1 / unit);
  const [from, to] = places.map(({ vector, distant, rounding }) => ({
    vector: distant ? vector : scale(subtract(vector, center), 1 / unit),
    distant,
    rounding: (rounding + roundingOf(ellipsoid.center, center)) / unit,
  }));

  const toSphere = divide([1, 1, 1], radii);
  const onSphere = [from, to].map((place, index) => {
    const stretched = stretch(place, toSphere);
    const outside = outsideEnd(stretched, [0, 0, 0], 1, 0);
    if (outside) return outside;
    const hint = unitHint(length(stretched.vector) * unit, unit);
    throw new RangeError(`${index === 0 ? 'source' : 'observer'} is inside the ellipsoid${hint}`);
  });
  const start = solve(onSphere[0], onSphere[1]);
  if (!start.visible) return null;

  // An end on the surface is its own specular point.
  const touching = onSphere.find(({ clearance }) => clearance <= -ON_SURFACE);
  const { point, normal, legs, divergence } = touching
    ? trialAt(multiply(touching.direction, radii), [from, to], radii)
    : follow(start.normal, [from, to], radii);
  return {
    point: addScaled(center, point, unit),
    normal,
    incidence: incidenceOf(normal, ...legs, from.rounding + to.rounding),
    pathLength: (legs[0].length + legs[1].length) * unit,
    divergence: touching ? 1 : divergence,
  };
}
