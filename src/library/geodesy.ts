// Places on an ellipsoid of revolution. Angles are in degrees, latitude is geodetic, and z is north.

import { degrees, normalize, radians, type Vector } from '../optics/vector.ts';

/** In metres. */
export interface Body {
  equatorialRadius: number;
  polarRadius: number;
}

export type Coordinates = { latitude: number; longitude: number };

export type Place = { latitude: number; longitude: number; height: number };

/** Unit vectors at a place. */
export interface Axes {
  east: Vector;
  north: Vector;
  up: Vector;
}

/** From the observer, infinitely far. Azimuth runs from north through east. */
export type Look = { azimuth: number; elevation: number };

export const WGS84: Readonly<Body> = Object.freeze({
  equatorialRadius: 6_378_137,
  polarRadius: 6_378_137 * (1 - 1 / 298.257223563),
});

/** The sphere that Cassini's maps use. */
export const TITAN: Readonly<Body> = Object.freeze({ equatorialRadius: 2_575_000, polarRadius: 2_575_000 });

export const latitudeOf = (x: number, y: number, z: number): number => degrees(Math.atan2(z, Math.sqrt(x * x + y * y)));

/** In (−180, 180]. */
export function longitudeOf(x: number, y: number): number {
  const longitude = degrees(Math.atan2(y, x));
  return longitude === -180 ? 180 : longitude + 0;
}

/** Where the surface has this normal, which need not be a unit vector. */
export const coordinatesOf = (normal: Vector): Coordinates => ({
  latitude: latitudeOf(normal[0], normal[1], normal[2]),
  longitude: longitudeOf(normal[0], normal[1]),
});

export function axesAt({ latitude, longitude }: Coordinates): Axes {
  const cos = Math.cos(radians(latitude));
  const sin = Math.sin(radians(latitude));
  const cosLongitude = Math.cos(radians(longitude));
  const sinLongitude = Math.sin(radians(longitude));
  return {
    east: [-sinLongitude, cosLongitude, 0],
    north: [-sin * cosLongitude, -sin * sinLongitude, cos],
    up: [cos * cosLongitude, cos * sinLongitude, sin],
  };
}

/** The ellipsoid's radii of curvature: from east to west, and from north to south. */
export function curvatureRadii(
  { equatorialRadius: a, polarRadius: b }: Body,
  latitude: number,
): { primeVertical: number; meridional: number } {
  const squaredSupport = a * a - (a * a - b * b) * Math.sin(radians(latitude)) ** 2;
  const primeVertical = (a * a) / Math.sqrt(squaredSupport);
  return { primeVertical, meridional: (primeVertical * b * b) / squaredSupport };
}

export function positionOf(
  { equatorialRadius: a, polarRadius: b }: Body,
  { latitude, longitude, height }: Place,
): Vector {
  const [cos, sin] = [Math.cos(radians(latitude)), Math.sin(radians(latitude))];
  const support = Math.sqrt((a * cos) ** 2 + (b * sin) ** 2);
  const level = ((a * a) / support + height) * cos;
  return [
    level * Math.cos(radians(longitude)),
    level * Math.sin(radians(longitude)),
    ((b * b) / support + height) * sin,
  ];
}

export function placeOf({ equatorialRadius: a, polarRadius: b }: Body, [x, y, z]: Vector): Place {
  const level = Math.sqrt(x * x + y * y);
  let [cos, , sin] = normalize([level / (a * a), 0, z / (b * b)]);
  let height = 0;
  // The height barely depends on the normal, and the normal only a little on the height.
  for (let round = 0, moved = 1; round < 50 && moved > 1e-16; round++) {
    const support = Math.sqrt((a * cos) ** 2 + (b * sin) ** 2);
    height = level * cos + z * sin - support;
    const [nextCos, , nextSin] = normalize([level / ((a * a) / support + height), 0, z / ((b * b) / support + height)]);
    [moved, cos, sin] = [Math.abs(nextSin * cos - nextCos * sin), nextCos, nextSin];
  }
  return { latitude: degrees(Math.atan2(sin, cos)), longitude: longitudeOf(x, y), height };
}

export function directionOf({ azimuth, elevation }: Look, { latitude, longitude }: Place): Vector {
  const [north, east, up] = [
    Math.cos(radians(elevation)) * Math.cos(radians(azimuth)),
    Math.cos(radians(elevation)) * Math.sin(radians(azimuth)),
    Math.sin(radians(elevation)),
  ];
  const [cos, sin] = [Math.cos(radians(latitude)), Math.sin(radians(latitude))];
  const level = up * cos - north * sin;
  const [cosLongitude, sinLongitude] = [Math.cos(radians(longitude)), Math.sin(radians(longitude))];
  return [
    level * cosLongitude - east * sinLongitude,
    level * sinLongitude + east * cosLongitude,
    up * sin + north * cos,
  ];
}
