// Checks of the arguments that only the planet's entries take.

import { length, type Vector } from '../optics/vector.ts';
import { checkEnd, checkNumber, checkRadius, checkVector } from './arguments.ts';
import { LARGEST_REFRACTIVITY } from './atmosphere.ts';
import { type Ends, SPEED_OF_LIGHT } from './echo.ts';
import { type Body, directionOf, type Look, type Place, placeOf, positionOf, WGS84 } from './geodesy.ts';
import type { Surface } from './surface.ts';
import type { AnyVec3, End } from './types.ts';

const has = (value: unknown, ...keys: string[]): boolean =>
  typeof value === 'object' && value !== null && keys.some((key) => key in value);

const isPlace = (end: unknown): end is Place => has(end, 'latitude', 'longitude', 'lat', 'lon', 'lng');

export function checkAngle(value: number, name: string, advice = ''): number {
  if (Math.abs(checkNumber(value, name)) <= 90) return value;
  throw new RangeError(`${name} must be from −90 to 90 degrees, but is ${value}${advice}`);
}

function checkPlace({ latitude, longitude, height }: Place, name: string): Place {
  return {
    latitude: checkAngle(latitude, `${name}.latitude`, '. Are latitude and longitude swapped?'),
    longitude: checkNumber(longitude, `${name}.longitude`),
    height: checkNumber(height, `${name}.height`),
  };
}

function checkLook({ azimuth, elevation }: Look): Look {
  return {
    azimuth: checkNumber(azimuth, 'source.azimuth'),
    elevation: checkAngle(elevation, 'source.elevation', '. Are azimuth and elevation swapped?'),
  };
}

export const checkBody = (body: Body = WGS84): Body => ({
  equatorialRadius: checkRadius(body?.equatorialRadius, 'body.equatorialRadius'),
  polarRadius: checkRadius(body.polarRadius, 'body.polarRadius'),
});

export function checkEnds(body: Body, source: End<AnyVec3> | Place | Look, observer: AnyVec3 | Place): Ends {
  if (has(observer, 'direction', 'azimuth'))
    throw new RangeError('observer must be a position or a place. Only source can be distant.');
  const observerPlace = isPlace(observer) ? checkPlace(observer, 'observer') : undefined;
  const eye = observerPlace ? positionOf(body, observerPlace) : checkVector(observer as AnyVec3, 'observer');
  const from = (vector: Vector, distant: boolean): Ends => ({ source: vector, distant, observer: eye, observerPlace });
  if (isPlace(source)) return from(positionOf(body, checkPlace(source, 'source')), false);
  if (has(source, 'azimuth', 'elevation'))
    return from(directionOf(checkLook(source as Look), observerPlace ?? placeOf(body, eye)), true);
  const { vector, distant } = checkEnd(source as End<AnyVec3>, 'source');
  return from(vector, distant);
}

export function checkHeight(surface: Surface, height: number, name: string): number {
  if (surface.allows(checkNumber(height, name))) return height;
  throw new RangeError(`${name} is ${height}, which is deep within the body. Is it a fill value?`);
}

/** A velocity that is left out is zero. */
export function checkVelocity(velocity: AnyVec3 | undefined, name: string): Vector {
  const vector: Vector = velocity === undefined ? [0, 0, 0] : checkVector(velocity, name);
  if (length(vector) < SPEED_OF_LIGHT) return vector;
  throw new RangeError(`${name} must be in metres a second and slower than light, but is [${vector.join(', ')}]`);
}

export function checkRefractivity(refractivity: number): number {
  if (checkNumber(refractivity, 'refractivity') >= 0 && refractivity <= LARGEST_REFRACTIVITY) return refractivity;
  throw new RangeError(
    `refractivity must be from 0 to ${LARGEST_REFRACTIVITY}, but is ${refractivity}. It is (n − 1) × 10⁶, or about 320 at sea level.`,
  );
}
