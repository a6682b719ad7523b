// The first Fresnel zone: the patch of surface whose paths are at most half a wavelength longer than the specular
// one. The usual formulas hold either from orbit or over flat ground, so the ends of its axes are found from that
// definition instead.

import { addScaled, degrees, dot, normalize } from '../optics/vector.ts';
import type { Echo } from './echo.ts';
import { axesAt, type Coordinates } from './geodesy.ts';
import { Patch } from './patch.ts';

export interface FresnelZone {
  /** For a low antenna, it lies well beyond the specular point. */
  center: Coordinates;
  /** In the plane of incidence, in metres along the surface. */
  semiMajor: number;
  semiMinor: number;
  /** The major axis's bearing from the centre towards the source, from north through east. */
  azimuth: number;
}

/** The ends of the axes are found to about this share of their distance. */
const TOLERANCE = 1e-7;
const MAX_STEPS = 100;

/** How much a leg grows when its foot moves, without subtracting two long lengths. `towards` is the move along it. */
function lengthening(range: number, towards: number, squaredMove: number): number {
  if (range === Number.POSITIVE_INFINITY) return -towards;
  const change = squaredMove - 2 * range * towards;
  return change / (Math.sqrt(Math.max(range * range + change, 0)) + range);
}

/**
 * Where a rising function that is `atZero` < 0 at 0 crosses zero, or NaN if that is beyond `limit`. It doubles
 * `guess` until the root is bracketed, and then uses the Illinois method.
 */
function crossing(f: (t: number) => number, atZero: number, guess: number, limit: number): number {
  let a = 0;
  let fa = atZero;
  let b = Math.min(guess, limit);
  let fb = f(b);
  while (fb < 0) {
    if (b === limit) return Number.NaN;
    [a, fa, b] = [b, fb, Math.min(2 * b, limit)];
    fb = f(b);
  }
  for (let step = 0; step < MAX_STEPS && Math.abs(fb) > TOLERANCE * -atZero; step++) {
    const next = b - (fb * (b - a)) / (fb - fa);
    const value = f(next);
    if (value * fb < 0) [a, fa] = [b, fb];
    else fa /= 2;
    [b, fb] = [next, value];
  }
  return b;
}

/** The zone of the echo that was last found, or undefined if the wavelength is so long that it covers much of the body. */
export function fresnelZone(echo: Echo, wavelength: number): FresnelZone | undefined {
  const { source, sourceRange, observerRange, sinIncidence: sin, cosIncidence: cos } = echo;
  const patch = new Patch(echo.body, { latitude: echo.latitude, longitude: echo.longitude }, echo.height);
  // The longer leg has the surer direction.
  const [end, sign] = sourceRange >= observerRange ? [source, 1] : [echo.observer, -1];
  const leg = normalize([end.x - end.w * echo.px, end.y - end.w * echo.py, end.z - end.w * echo.pz]);
  patch.face(sign * dot(leg, patch.axes.east), sign * dot(leg, patch.axes.north));

  // Zero on the zone's edge. The square root makes it nearly linear, so that few steps are needed.
  const beyondEdge = (x: number, y: number): number => {
    const z = -patch.sag(x, y);
    const squared = x * x + y * y + z * z;
    const longer =
      lengthening(sourceRange, z * cos + x * sin, squared) + lengthening(observerRange, z * cos - x * sin, squared);
    return Math.sqrt(Math.max(longer, 0) / (wavelength / 2)) - 1;
  };
  const radius = Math.min(patch.eastWest, patch.northSouth);
  const limit = radius / 2;
  // The guesses are the semi-axes of a zone that is small beside both legs.
  const nearness = 1 / sourceRange + 1 / observerRange;
  const along = Math.sqrt(wavelength / (nearness * cos * cos + (2 * Math.abs(cos)) / radius)) + wavelength;
  const across = Math.sqrt(wavelength / (nearness + (2 * Math.abs(cos)) / radius)) + wavelength;

  const ahead = crossing((t) => beyondEdge(t, 0), -1, along, limit);
  const behind = crossing((t) => beyondEdge(-t, 0), -1, along, limit);
  const lengthwise = patch.curvature(1, 0);
  const [front, back] = [arcLength(ahead, lengthwise), arcLength(behind, lengthwise)];
  const middle = (front - back) / 2;
  const x = Math.sin(middle * lengthwise) / lengthwise;
  const aside = crossing((t) => beyondEdge(x, t), x === 0 ? -1 : beyondEdge(x, 0), across, limit);
  if (Number.isNaN(middle + aside)) return undefined;

  const center = patch.coordinatesAt(middle, 0);
  const { east, north } = axesAt(center);
  // The axis dips as it follows the surface, which matters to its bearing near a pole.
  const axis = addScaled(patch.forwards, patch.axes.up, -Math.tan(middle * lengthwise));
  return {
    center,
    semiMajor: (front + back) / 2,
    semiMinor: arcLength(aside, patch.curvature(0, 1)),
    azimuth: (degrees(Math.atan2(dot(axis, east), dot(axis, north))) + 360) % 360,
  };
}

/** The length along a circle to the point that is `offset` along its tangent. */
const arcLength = (offset: number, curvature: number): number => Math.asin(offset * curvature) / curvature;
