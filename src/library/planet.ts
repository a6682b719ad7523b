// `alhazen/planet`: specular points by latitude and longitude. Angles are in degrees, and lengths in metres.

import { length, type Vector } from '../optics/vector.ts';
import { checkEnd, checkNumber, checkRadius, checkVector, unitHint } from './arguments.ts';
import { type Body, directionOf, type Look, type Place, placeOf, positionOf, WGS84 } from './geodesy.ts';
import { checkAngle } from './planet-arguments.ts';
import { checkRows, checkUnits, outputFor } from './rows.ts';
import { Surface } from './surface.ts';
import type { AnyVec3, End } from './types.ts';

export { TITAN, WGS84 } from './geodesy.ts';
export type { Body, Look, Place };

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
}

type Heights = (latitude: number, longitude: number) => number;

const MAX_ROUNDS = 60;

const has = (value: unknown, ...keys: string[]): boolean =>
  typeof value === 'object' && value !== null && keys.some((key) => key in value);

function checkPlace({ latitude, longitude, height }: Place, name: string): Place {
  return {
    latitude: checkAngle(latitude, `${name}.latitude`, '. Are latitude and longitude swapped?'),
    longitude: checkNumber(longitude, `${name}.longitude`),
    height: checkNumber(height, `${name}.height`),
  };
}

const isPlace = (end: unknown): end is Place => has(end, 'latitude', 'longitude', 'lat', 'lon', 'lng');

const surfaceOf = (body: Body = WGS84): Surface =>
  new Surface({
    equatorialRadius: checkRadius(body?.equatorialRadius, 'body.equatorialRadius'),
    polarRadius: checkRadius(body.polarRadius, 'body.polarRadius'),
  });

function checkHeight(surface: Surface, height: number, name: string): number {
  if (surface.allows(checkNumber(height, name))) return height;
  throw new RangeError(`${name} is ${height}, which is deep within the body. Is it a fill value?`);
}

/** Whether there is a reflection. Throws if an end is under the surface. */
function reflect(surface: Surface, height: number): boolean {
  const outcome = surface.reflectAt(height);
  if (outcome === 'found' || outcome === 'hidden') return outcome === 'found';
  const name = outcome === 'source inside' ? 'source' : 'observer';
  const { x, y, z } = surface[name];
  const depth = Number((height - placeOf(surface.body, [x, y, z]).height).toPrecision(4));
  const hint = unitHint(length([x, y, z]), surface.body.polarRadius);
  throw new RangeError(
    `${name} is ${hint ? 'deep' : `${depth} m`} under the surface${hint || `, whose height is ${height} m. Is surfaceHeight right?`}`,
  );
}

/** Finds the height that the point has when the surface is level at that height, by the secant method. */
function reflectOver(surface: Surface, heights: Heights): number | undefined {
  const heightAt = ({ latitude, longitude }: { latitude: number; longitude: number }): number =>
    checkHeight(surface, heights(latitude, longitude), `surfaceHeight(${latitude}, ${longitude})`);
  const [lower] = [surface.source, surface.observer]
    .filter(({ w }) => w === 1)
    .map(({ x, y, z }) => placeOf(surface.body, [x, y, z]))
    .sort((a, b) => a.height - b.height);
  let height = heightAt(lower);
  let before: { height: number; miss: number } | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    if (!reflect(surface, height)) return undefined;
    const miss = heightAt(surface) - height;
    if (Math.abs(miss) <= 1e-6 * surface.cosIncidence + 1e-9) return height;
    const slope = before && (before.miss - miss) / (height - before.height);
    before = { height, miss };
    height += miss / (slope && slope > 0.1 ? slope : 1);
    // A step that would bury the lower end goes only half of the way to it.
    if (height >= lower.height) height = (before.height + lower.height) / 2;
  }
  throw new RangeError(
    'surfaceHeight does not settle: it is too steep or broken here to be taken as level. Pass one number.',
  );
}

/**
 * Where `source` reflects off a body's surface to `observer`, or null if the body hides it.
 * @throws RangeError for an end under the surface, an angle out of range or a value that is not a finite number.
 */
export function specularPlace(
  source: End<AnyVec3> | Place | Look,
  observer: AnyVec3 | Place,
  options: { body?: Body; surfaceHeight?: number | Heights } = {},
): SpecularPlace | null {
  const { body, surfaceHeight = 0 } = options;
  const surface = surfaceOf(body);
  if (has(observer, 'direction', 'azimuth'))
    throw new RangeError('observer must be a position or a place. Only source can be distant.');
  const eye: Vector = isPlace(observer)
    ? positionOf(surface.body, checkPlace(observer, 'observer'))
    : checkVector(observer, 'observer');
  surface.observer.set(...eye, 1);
  if (isPlace(source)) surface.source.set(...positionOf(surface.body, checkPlace(source, 'source')), 1);
  else if (has(source, 'azimuth', 'elevation')) {
    const { azimuth, elevation } = source as Look;
    const look = {
      azimuth: checkNumber(azimuth, 'source.azimuth'),
      elevation: checkAngle(elevation, 'source.elevation', '. Are azimuth and elevation swapped?'),
    };
    surface.source.set(...directionOf(look, isPlace(observer) ? observer : placeOf(surface.body, eye)), 0);
  } else {
    const { vector, distant } = checkEnd(source as End<AnyVec3>, 'source');
    surface.source.set(...vector, distant ? 0 : 1);
  }

  const level = typeof surfaceHeight === 'function' ? undefined : checkHeight(surface, surfaceHeight, 'surfaceHeight');
  const height =
    level === undefined ? reflectOver(surface, surfaceHeight as Heights) : reflect(surface, level) ? level : undefined;
  if (height === undefined) return null;
  const { latitude, longitude, incidence, sourceRange, observerRange, excessPath, divergence, px, py, pz } = surface;
  return {
    latitude,
    longitude,
    height,
    point: [px, py, pz],
    incidence,
    sourceRange,
    observerRange,
    excessPath,
    divergence,
  };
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
  const surface = surfaceOf(body);
  const { from, to, rows } = checkRows(sources, observers);
  const heights =
    typeof surfaceHeight === 'object' ? surfaceHeight : [checkHeight(surface, surfaceHeight, 'surfaceHeight')];
  // One pair of ends may be tried against many heights.
  const count = rows === 1 ? heights?.length : rows;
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
