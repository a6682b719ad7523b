// Every path of light through a glass ball. Symbols as in docs/mathematics.md.
// Twin of shaders/optics/refraction.wesl.
//
// A path with incidence i and p chords sweeps the angle pπ + D(i) about the centre, where
//
//     D(i) = 2i − asin(c sin i) − asin(b sin i) − 2p asin(sin i / n).
//
// D is convex, so it falls to one minimum, the fold, and then rises. Its values at the fold and at both ends
// say which of the goals it meets, and on which branch. Newton's method then finds each of those roots.

import { type AlhazenEnd, TINY } from './solver.ts';
import { addScaled, clamp, cross, dot, length, normalize, perpendicular, scale, type Vector } from './vector.ts';

/** Newton's method stops after a relative step this small, which leaves an error of about its square. */
const SETTLED = 1e-8;
const MOST_STEPS = 64;
/** Below this sine of incidence, a path is paraxial to within rounding. */
const PARAXIAL = 1e-6;
/** The least 1 − k². It rounds off the corner that D has at grazing incidence when an end is on the surface. */
const LEAST_GAP = 1e-24;

/** One value for each term of D: the ray at the surface, at the source, at the observer, and inside. */
type Terms = number[];

/** An angle, as its cosine and sine. */
type Turn = [number, number];

/** The plane of a ball's centre and two ends, in which all their paths lie. */
export interface GlassPlane {
  /** The source is along x, and the observer is at `separation`, which is 2γ, towards y. */
  x: Vector;
  y: Vector;
  separation: Turn;
  /** The k of each term asin(k sin i): 1, c, b and 1/n. */
  ratios: Terms;
  /** 1 − k². */
  gaps: Terms;
}

/** The paths with one number of chords, before they are solved. */
interface GlassRoots {
  chords: number;
  /** δ: the angle from where the central ray leaves to the observer. */
  offAxis: number;
  /** tan(i/2) at the fold, or 0 if D only rises, and D there. */
  fold: number;
  lowest: number;
  /** D at grazing incidence. */
  grazing: number;
  /** The paths that exist. Each is twice the number of its goal, plus 1 on the rising branch. */
  slots: number[];
}

export interface GlassPath {
  chords: number;
  /** 1 or −1: which way round the centre it goes. */
  side: number;
  /** Of the four angles asin(k sin i). */
  sines: Terms;
  cosines: Terms;
  /** J₁ = D′ and J₂ = sin 2γ / sin i: how the beam spreads in the path's plane, and across it. */
  spreads: [number, number];
}

const sum = (term: (index: number) => number): number => term(0) + term(1) + term(2) + term(3);

/** The factor of each term of D. */
export const weightsOf = (chords: number): Terms => [2, -1, -1, -2 * chords];

export function glassPlane(source: AlhazenEnd, observer: AlhazenEnd, ior: number): GlassPlane {
  const x = normalize(source.direction);
  const normal = cross(x, observer.direction);
  const sine = length(normal);
  const clearances = [0, source.clearance, observer.clearance, (ior - 1) / ior].map((h) => clamp(h, 0, 1));
  return {
    x,
    // With both ends in line with the centre, any plane through them serves.
    y: sine > Number.EPSILON ? normalize(cross(normal, x)) : perpendicular(x),
    separation: [dot(x, observer.direction), sine],
    ratios: clearances.map((h) => 1 - h),
    gaps: clearances.map((h, term) => (term === 0 ? 0 : Math.max(h * (2 - h), LEAST_GAP))),
  };
}

/** D′ for the central ray. It is zero at the paraxial focus, and negative beyond it. */
export const paraxialSpread = ({ ratios }: GlassPlane, chords: number): number =>
  2 - ratios[1] - ratios[2] - 2 * chords * ratios[3];

/** The four angles at t = tan(i/2), in which sin i and cos i are rational. */
function anglesAt({ ratios, gaps }: GlassPlane, t: number): Pick<GlassPath, 'sines' | 'cosines'> {
  const [sine, cosine] = [(2 * t) / (1 + t * t), ((1 - t) * (1 + t)) / (1 + t * t) + TINY];
  return {
    sines: ratios.map((k) => k * sine),
    cosines: ratios.map((k, term) => Math.sqrt(gaps[term] + (k * cosine) ** 2)),
  };
}

/** D, and its derivative by i, at t = tan(i/2). */
export function sweepAt(plane: GlassPlane, chords: number, t: number): [number, number] {
  const { sines, cosines } = anglesAt(plane, t);
  const weights = weightsOf(chords);
  return [
    sum((term) => weights[term] * Math.atan2(sines[term], cosines[term])),
    sum((term) => (weights[term] * plane.ratios[term] * cosines[0]) / cosines[term]),
  ];
}

/**
 * tan(i/2) where D′ is zero. In x = tan²i, D′ = 2 − g(x), and 1/g² is concave and nearly straight. So
 * Newton's method on 1/g² climbs to the root from 0, as it does on a trust region's secular equation.
 */
function foldOf({ ratios, gaps }: GlassPlane, chords: number): number {
  const pulls = [0, ratios[1], ratios[2], 2 * chords * ratios[3]];
  let x = 0;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const g = sum((term) => pulls[term] / Math.sqrt(1 + gaps[term] * x));
    const fall = sum((term) => (pulls[term] * gaps[term]) / (1 + gaps[term] * x) ** 1.5);
    const step = Math.max((g * (0.25 * g * g - 1)) / fall, 0);
    x += step;
    if (step <= SETTLED * x) break;
  }
  return Math.sqrt(x) / (1 + Math.sqrt(1 + x));
}

/** The values of D that reach the observer, from the highest down: δ, −δ, δ − 2π and −δ − 2π. */
const goalOf = (offAxis: number, slot: number): number =>
  (slot & 2 ? -offAxis : offAxis) - (slot & 4 ? 2 * Math.PI : 0);

export function glassRoots(plane: GlassPlane, chords: number): GlassRoots {
  const [cosine, sine] = plane.separation;
  // Just off the axis, so that the central ray is found once.
  const offAxis = Math.max(Math.atan2(sine, chords % 2 ? -cosine : cosine), TINY);
  const fold = foldOf(plane, chords);
  const [[lowest], [grazing]] = [sweepAt(plane, chords, fold), sweepAt(plane, chords, 1)];
  const slots = [0, 1, 2, 3, 4, 5, 6, 7].filter((slot) => {
    const goal = goalOf(offAxis, slot);
    return goal > lowest && goal < (slot & 1 ? grazing : 0);
  });
  return { chords, offAxis, fold, lowest, grazing, slots };
}

/**
 * Newton's method on log(D − lowest) against log |t − fold|. That graph is a straight line beside a fold,
 * at the focus and where D itself is straight, so the step is as good on a caustic as away from one.
 * A plain Newton step would only halve the error there, since D is a parabola at a fold and a cubic at the focus.
 */
function rootOf(plane: GlassPlane, roots: GlassRoots, slot: number): number {
  const { chords, fold, lowest } = roots;
  const rising = slot % 2 === 1;
  const span = Number(rising) - fold;
  const goal = goalOf(roots.offAxis, slot) - lowest;
  // The share of the branch that lies between the fold and the root, and a bracket of it.
  let [share, low, high] = [1, 0, 1];
  // The first step is from the branch's end, where D and its slope are known.
  let [t, sweep, slope] = rising ? [1, roots.grazing, 2] : [0, 0, paraxialSpread(plane, chords)];
  for (let steps = 1; ; steps++) {
    const height = Math.max(sweep - lowest, TINY);
    if (height > goal) high = share;
    else low = share;
    const power = Math.max((2 * slope * share * span) / ((1 + t * t) * height), 0.5);
    const next = share * (goal / height) ** (1 / power);
    const settled = Math.abs(next - share) <= SETTLED * share;
    share = settled || (next > low && next < high) ? next : 0.5 * (low + high);
    t = clamp(fold + share * span, 0, 1);
    if (settled || steps === MOST_STEPS) return t;
    [sweep, slope] = sweepAt(plane, chords, t);
  }
}

export function glassPath(plane: GlassPlane, roots: GlassRoots, slot: number): GlassPath {
  const { chords } = roots;
  const t = rootOf(plane, roots, slot);
  const { sines, cosines } = anglesAt(plane, t);
  const [, slope] = sweepAt(plane, chords, t);
  // On the axis J₂ is 0/0, and by symmetry equals J₁.
  const across = sines[0] < PARAXIAL ? Math.abs(slope) : plane.separation[1] / sines[0];
  const side = ((slot >> 1) + chords) % 2 ? -1 : 1;
  return { chords, side, sines, cosines, spreads: [slope, across] };
}

/** Every path with so many chords, in no order. */
export function glassPaths(plane: GlassPlane, chords: number): GlassPath[] {
  const roots = glassRoots(plane, chords);
  return roots.slots.map((slot) => glassPath(plane, roots, slot));
}

const turned = (a: Turn, b: Turn): Turn => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];

/** The outward normals where it enters, at each inner reflection, and where it leaves. */
export function glassNormals(plane: GlassPlane, { chords, side, sines, cosines }: GlassPath): Vector[] {
  const turns = [turned([cosines[0], sines[0]], [cosines[1], -sines[1]])];
  const halfChord: Turn = [sines[3], cosines[3]];
  for (let chord = 0; chord < chords; chord++) turns.push(turned(turns[chord], turned(halfChord, halfChord)));
  return turns.map(([cosine, sine]) => addScaled(scale(plane.x, cosine), plane.y, side * sine));
}

/** The Fresnel reflectance for unpolarised light, which is the same from either side of the surface. */
export function dielectricReflectance(cosOutside: number, cosInside: number, ior: number): number {
  const s = (cosOutside - ior * cosInside) / (cosOutside + ior * cosInside + TINY);
  const p = (ior * cosOutside - cosInside) / (ior * cosOutside + cosInside + TINY);
  return 0.5 * (s * s + p * p);
}

/** The share that the surface lets along the path: in, out, and each reflection between. */
export function glassTransmittance({ ratios }: GlassPlane, { chords, cosines }: GlassPath): number {
  const reflectance = dielectricReflectance(cosines[0], cosines[3], 1 / ratios[3]);
  return (1 - reflectance) ** 2 * reflectance ** (chords - 1);
}

/** The path's length in radii, times bc, which keeps it finite for a distant end. */
function scaledLength({ ratios: [, c, b] }: GlassPlane, { chords, cosines }: GlassPath): number {
  return b * (cosines[1] - c * cosines[0]) + c * (cosines[2] - b * cosines[0]) + 2 * chords * cosines[3] * b * c;
}

/** Irradiance across the beam, over that at the path's length from the bare source, if the surface lost none. */
export function glassDivergence(plane: GlassPlane, path: GlassPath): number {
  const { cosines, spreads } = path;
  const focusing = cosines[0] / (cosines[1] * cosines[2] * Math.abs(spreads[0] * spreads[1]));
  return scaledLength(plane, path) ** 2 * focusing || 0;
}
