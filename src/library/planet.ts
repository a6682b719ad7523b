// `alhazen/planet`: specular points by latitude and longitude. Angles are in degrees, and lengths in metres.

import { length } from '../optics/vector.ts';
import { checkNumber, checkRadius, unitHint } from './arguments.ts';
import { HIGHEST_OBSERVER, LOWEST_SOURCE } from './atmosphere.ts';
import { Echo, type Ends, type Heights, type Outcome } from './echo.ts';
import { type FresnelZone, fresnelZone } from './fresnel-zone.ts';
import { type Body, type Look, type Place, placeOf } from './geodesy.ts';
import { checkBody, checkEnds, checkHeight, checkRefractivity, checkVelocity } from './planet-arguments.ts';
import { checkRows, checkUnits, outputFor } from './rows.ts';
import { Surface } from './surface.ts';
import type { AnyVec3, End } from './types.ts';

export { TITAN, WGS84 } from './geodesy.ts';
export type { Body, FresnelZone, Look, Place };

export interface PlaceOptions {
  /** WGS84 by default. */
  body?: Body;
  /** Over the ellipsoid, and 0 by default. The surface is taken as level at the point. */
  surfaceHeight?: number | Heights;
  /** In metres. Adds `fresnelZone`. */
  wavelength?: number;
  /** In metres a second, fixed to the body. With a `wavelength`, either adds `doppler`, and the other may be left out. */
  sourceVelocity?: AnyVec3;
  observerVelocity?: AnyVec3;
  /** N of the air at the surface, about 320 at sea level. Bends the ray from a source in space to a low observer. */
  refractivity?: number;
}

export interface SpecularPlace extends Place {
  /** Centred on the body and fixed to it, with z north. */
  point: [number, number, number];
  /** Degrees from the vertical, the same for both ends. */
  incidence: number;
  /** Infinity for a distant source. */
  sourceRange: number;
  observerRange: number;
  /** How much farther the echo travels than the direct ray. */
  excessPath: number;
  /** Irradiance relative to a flat mirror at the same point: the square of the radio engineers' D. */
  divergence: number;
  /** Given a `wavelength`. */
  fresnelZone?: FresnelZone;
  /** In hertz, and positive while the path shortens. Given a `wavelength` and a velocity. */
  doppler?: number;
}

function explain(outcome: Exclude<Outcome, 'found' | 'hidden'>, { body, height }: Echo, ends: Ends): string {
  if (outcome === 'unsettled')
    return 'surfaceHeight does not settle: it is too steep or broken here to be taken as level. Pass one number.';
  if (outcome === 'observer too high')
    return `refractivity is for an observer within ${HIGHEST_OBSERVER / 1000} km of the surface, and this one is higher. Leave it out.`;
  if (outcome === 'source too low')
    return `refractivity is for a source above the air, at least ${LOWEST_SOURCE / 1000} km higher than the observer. Leave it out.`;
  const name = outcome === 'source inside' ? 'source' : 'observer';
  const depth = Number((height - placeOf(body, ends[name]).height).toPrecision(4));
  const hint = unitHint(length(ends[name]), body.polarRadius);
  return `${name} is ${hint ? 'deep' : `${depth} m`} under the surface${hint || `, whose height is ${height} m. Is surfaceHeight right?`}`;
}

/**
 * Where `source` reflects off a body's surface to `observer`, or null if the body hides it.
 * @throws RangeError for an end under the surface, a value that is out of range or not a finite number, or a
 * `refractivity` with an observer over 5 km up or a source within the air.
 */
export function specularPlace(
  source: End<AnyVec3> | Place | Look,
  observer: AnyVec3 | Place,
  options: PlaceOptions = {},
): SpecularPlace | null {
  const { body, surfaceHeight = 0, wavelength, sourceVelocity, observerVelocity, refractivity } = options;
  const echo = new Echo(checkBody(body));
  const ends = checkEnds(echo.body, source, observer);
  const heights: number | Heights =
    typeof surfaceHeight === 'function'
      ? (latitude, longitude) =>
          checkHeight(echo, surfaceHeight(latitude, longitude), `surfaceHeight(${latitude}, ${longitude})`)
      : checkHeight(echo, surfaceHeight, 'surfaceHeight');
  const velocities = [
    checkVelocity(sourceVelocity, 'sourceVelocity'),
    checkVelocity(observerVelocity, 'observerVelocity'),
  ] as const;
  if (wavelength !== undefined) checkRadius(wavelength, 'wavelength');
  if (refractivity !== undefined) checkRefractivity(refractivity);

  const outcome = echo.reflect(ends, heights, refractivity);
  if (outcome === 'hidden') return null;
  if (outcome !== 'found') throw new RangeError(explain(outcome, echo, ends));
  const { latitude, longitude, height, incidence, sourceRange, observerRange, excessPath, divergence } = echo;
  const place: SpecularPlace = {
    latitude,
    longitude,
    height,
    point: [echo.px, echo.py, echo.pz],
    incidence,
    sourceRange,
    observerRange,
    excessPath,
    divergence,
  };
  if (wavelength === undefined) return place;
  place.fresnelZone = fresnelZone(echo, wavelength);
  if (!place.fresnelZone)
    throw new RangeError(
      `wavelength is ${wavelength} m, so its Fresnel zone would cover much of the body. Is it a frequency?`,
    );
  if (sourceVelocity || observerVelocity) place.doppler = echo.doppler(ends, ...velocities, wavelength);
  return place;
}

/**
 * The specular places of many pairs of positions, packed as x, y, z. An input of length 3 serves every row.
 * Each row gives latitude, longitude, incidence and excess path, or four NaNs if it is hidden or invalid.
 * Given `out`, it allocates nothing for the rows.
 * @throws RangeError for a bad body, for lengths that do not match, or for kilometres throughout.
 */
export function specularPlaces(
  sources: Float64Array,
  observers: Float64Array,
  options: { body?: Body; surfaceHeight?: number | Float64Array } = {},
  out?: Float64Array,
): Float64Array {
  const { body, surfaceHeight = 0 } = options;
  const surface = new Surface(checkBody(body));
  const { from, to, rows } = checkRows(sources, observers);
  const heights =
    typeof surfaceHeight === 'object' ? surfaceHeight : [checkHeight(surface, surfaceHeight, 'surfaceHeight')];
  // One pair of ends may be tried against many heights.
  const count = rows === 1 ? (heights?.length ?? 1) : rows;
  if (heights?.length !== 1 && heights?.length !== count) {
    throw new RangeError(`surfaceHeight has ${heights?.length} numbers, but there are ${rows} rows`);
  }
  if (count > 0 && typeof heights[0] !== 'number') checkNumber(heights[0], 'surfaceHeight[0]');
  const places = outputFor(4 * count, out);
  checkUnits(from, to, [0, 0, 0], surface.body.polarRadius);
  const [sourceStep, observerStep, heightStep] = [
    from.length > 3 ? 3 : 0,
    to.length > 3 ? 3 : 0,
    heights.length > 1 ? 1 : 0,
  ];
  for (let row = 0; row < count; row++) {
    const s = row * sourceStep;
    const o = row * observerStep;
    const height = heights[row * heightStep];
    surface.source.set(from[s], from[s + 1], from[s + 2], 1);
    surface.observer.set(to[o], to[o + 1], to[o + 2], 1);
    if (surface.allows(height) && surface.reflectAt(height) === 'found') {
      places[4 * row] = surface.latitude;
      places[4 * row + 1] = surface.longitude;
      places[4 * row + 2] = surface.incidence;
      places[4 * row + 3] = surface.excessPath;
    } else places.fill(Number.NaN, 4 * row, 4 * row + 4);
  }
  return places;
}
