// Every reflection on a sphere or a cylinder, from either face, in closed form. Both come down to
// Alhazen's problem on a circle. Symbols as in docs/mathematics.md. Twin of shaders/optics/shell.wesl.

import { TINY, trisect } from './solver.ts';
import type { Vec3, Vector } from './vector.ts';
import { add, addScaled, cross, dot, length, normalize, perpendicular, reject, scale, subtract } from './vector.ts';

/** A position with w = 1, or the direction of a distant end with w = 0. */
export interface ShellEnd {
  vector: Vec3;
  w: number;
}

/** An end nearer to the centre than this many radii counts as that near. */
const CENTRAL = 1e-20;
/** An end this near to a tangent, in radii, lies on it. */
const ON_TANGENT = 4 * Number.EPSILON;

/** A point of the unit circle that is a reflection. */
interface Root {
  outward: Vector;
  concave: boolean;
  /** Along a cylinder's axis. */
  height: number;
}

/** The positive root of z³ − Kz − 2m, for m > 0. */
function resolvent(K: number, m: number): number {
  const third = K / 3;
  const D = m * m - third * third * third;
  if (D < 0) {
    const r = Math.sqrt(third);
    return 2 * r * trisect(m / (third * r));
  }
  // Cardano's A + B, as (A³ + B³) / (A² − AB + B²), which does not cancel where B is negative.
  const A = Math.cbrt(m + Math.sqrt(D));
  return (2 * m) / (A * A - third + (third / A) ** 2);
}

/**
 * Where the hyperbola xy − qy − px = 0 meets the unit circle. The two conics' pencil holds the pair of
 * lines kx + y = α and x + ky = β.
 */
export function candidates(p: number, q: number): [number, number][] {
  const m = p * q + TINY;
  const z = resolvent(1 - p * p - q * q, m);
  // √(1 − z²), without cancellation.
  const w = Math.abs(p - q) * Math.sqrt((z * (1 + z)) / (z * (1 + z) + 2 * m));
  const k = z / (1 + w);
  const n = 1 + k * k;
  const sigma = (n * (p + q)) / (2 * (1 + k));
  const g = sigma + Math.sqrt(sigma * sigma + k);
  const [alpha, beta] = p > q ? [g, -k / g] : [-k / g, g];
  const meetings = (line: number): [number, number][] => {
    const along = Math.sqrt(n - line * line);
    return along >= 0 ? [along, -along].map((step) => [(line * k + step) / n, (line - k * step) / n]) : [];
  };
  return [...meetings(alpha), ...meetings(beta).map(([y, x]): [number, number] => [x, y])];
}

/** An end as seen along a unit axis. Twice, since what is left of one on the axis is rounding, and not level. */
const level = ({ vector, w }: ShellEnd, axis: Vec3): ShellEnd => ({ vector: reject(reject(vector, axis), axis), w });

/** A unit direction from the centre, and radius / distance. At the centre, `fallback` stands in. */
function bearing({ vector, w }: ShellEnd, fallback: Vec3): ShellEnd {
  const distance = length(vector);
  return { vector: distance > CENTRAL ? normalize(vector) : fallback, w: w / Math.max(distance, CENTRAL) };
}

/** The reflections on the unit circle about `pole`. The ends are bearings in its plane. */
function circle(source: ShellEnd, observer: ShellEnd, pole: Vec3): Root[] {
  const along = add(source.vector, observer.vector);
  const across = subtract(source.vector, observer.vector);
  // Either of those may vanish. Turned to lie the same way, their sum does not.
  const turned = cross(across, pole);
  const xAxis = normalize(addScaled(along, turned, dot(turned, along) >= 0 ? 1 : -1));
  const sideways = cross(pole, xAxis);
  const cosGamma = 0.5 * dot(along, xAxis);
  const d = 0.5 * (source.w - observer.w);
  const yAxis = scale(sideways, d * dot(across, sideways) >= 0 ? 1 : -1);
  // The source's side of the x axis has the sign of d.
  const sinGamma = 0.5 * dot(across, yAxis);
  return candidates(Math.abs(d * sinGamma), 0.5 * (source.w + observer.w) * Math.abs(cosGamma)).flatMap(([x, y]) => {
    // A candidate is a reflection if both ends lie on the same side of its tangent.
    const sides = [x * cosGamma + y * sinGamma - source.w, x * cosGamma - y * sinGamma - observer.w];
    const concave = Math.max(...sides) < -ON_TANGENT;
    const reflects = concave || Math.min(...sides) > ON_TANGENT;
    return reflects ? [{ outward: normalize(addScaled(scale(xAxis, x), yAxis, y)), concave, height: 0 }] : [];
  });
}

const flatLeg = ({ outward }: Root, { vector, w }: ShellEnd, axis: Vec3): number =>
  length(addScaled(reject(vector, axis), outward, -w));

/**
 * On an unrolled cylinder the path is straight, so a root's height divides the ends' heights in the ratio
 * of the two flattened legs. There is no single height for two distant ends, or for a ray along the axis.
 */
function unrolled(root: Root, source: ShellEnd, observer: ShellEnd, axis: Vec3): Root[] {
  const [toSource, toObserver] = [flatLeg(root, source, axis), flatLeg(root, observer, axis)];
  const whole = source.w * toObserver + observer.w * toSource;
  if (!(whole > 0 && Math.min(toSource, toObserver) > ON_TANGENT)) return [];
  return [{ ...root, height: (dot(source.vector, axis) * toObserver + dot(observer.vector, axis) * toSource) / whole }];
}

/**
 * On the unit sphere if `axis` is zero, and otherwise on the unit cylinder about that unit vector. A
 * sphere reflects in the plane of its centre and the two ends.
 */
export function roots(source: ShellEnd, observer: ShellEnd, axis: Vec3): Root[] {
  const straight = dot(axis, axis) > 0;
  const anyWay = perpendicular(straight ? axis : [0, 1, 0]);
  const [u, v] = [source, observer].map((end) => bearing(level(end, axis), anyWay));
  const spanned = straight ? axis : cross(add(u.vector, v.vector), subtract(u.vector, v.vector));
  // With the ends in line with the centre, any plane through them will do.
  const found = circle(u, v, length(spanned) > 1e-15 ? normalize(spanned) : perpendicular(u.vector));
  return straight ? found.flatMap((root) => unrolled(root, source, observer, axis)) : found;
}

/** An end, in radii from `center`. */
export const local = ({ vector, w }: ShellEnd, center: Vec3, radius: number): ShellEnd =>
  w === 0 ? { vector, w } : { vector: scale(subtract(vector, center), 1 / radius), w };
