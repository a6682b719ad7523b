import { cross, dot, normalize, radians, reject, type Vec3, type Vector } from '../optics/vector.ts';

/** Unit vectors to longitude 0, to 90° east and to the north pole. */
export function planetAxes(planet: { north: Vec3; meridian: Vec3 }): [Vector, Vector, Vector] {
  const north = normalize(planet.north);
  const meridian = normalize(reject(normalize(planet.meridian), north));
  return [meridian, cross(north, meridian), north];
}

export const inPlanetAxes = (planet: { north: Vec3; meridian: Vec3 }, direction: Vec3): Vector =>
  planetAxes(planet).map((axis) => dot(axis, direction)) as Vector;

/** The unit vector to a latitude north and a longitude east, in degrees, in the planet's own axes. */
export function directionOver(latitude: number, longitude: number): Vector {
  const across = Math.cos(radians(latitude));
  return [across * Math.cos(radians(longitude)), across * Math.sin(radians(longitude)), Math.sin(radians(latitude))];
}
