// A Fresnel zone as polygons in longitude and latitude, as RFC 7946 wants them: closed, counterclockwise, and cut
// at the date line.

import type { FresnelZone } from '../../library/fresnel-zone.ts';
import type { Body } from '../../library/geodesy.ts';
import { Patch } from '../../library/patch.ts';
import { radians } from '../../optics/vector.ts';

export type Position = [longitude: number, latitude: number];

/** Counterclockwise from the front, where y is to the right. */
const circle = (corners: number): [x: number, y: number][] =>
  Array.from({ length: corners }, (_, corner) => {
    const angle = (2 * Math.PI * corner) / corners;
    return [Math.cos(angle), -Math.sin(angle)];
  });

/** Its sides fall short of the ellipse by under 1% of an axis. */
const USUAL = circle(24);
/** A side is straight in longitude and latitude, which near a pole is far from straight on the ground. */
const POLAR = circle(360);
/** In semi-major axes. */
const NEAR_POLE = 20;

/** The part of a ring that is east of a meridian, if `side` is 1, or west of it, if −1 (Sutherland and Hodgman). */
function clip(ring: Position[], meridian: number, side: 1 | -1): Position[] {
  return ring.flatMap((from, index): Position[] => {
    const to = ring[(index + 1) % ring.length];
    const [here, there] = [side * (from[0] - meridian), side * (to[0] - meridian)];
    const kept = here >= 0 ? [from] : [];
    return here * there < 0 ? [...kept, [meridian, from[1] + ((to[1] - from[1]) * here) / (here - there)]] : kept;
  });
}

const shifted = (ring: Position[], degrees: number): Position[] => ring.map(([x, y]) => [x + degrees, y]);

const withinMap = (ring: Position[]): Position[] => clip(clip(ring, -180, 1), 180, -1);

/** The longitude of the same meridian that is nearest to `near`. */
const unwrapped = (longitude: number, near: number): number => longitude - 360 * Math.round((longitude - near) / 360);

/** One ring, or two across the date line. The first corner is not repeated at the end. */
export function outline(
  { center, semiMajor, semiMinor, azimuth }: FresnelZone,
  body: Body,
  height: number,
): Position[][] {
  const patch = new Patch(body, center, height).face(Math.sin(radians(azimuth)), Math.cos(radians(azimuth)));
  const toPole = radians(90 - Math.abs(center.latitude)) * patch.northSouth;
  let previous = center.longitude;
  const ring = (toPole < NEAR_POLE * semiMajor ? POLAR : USUAL).map((corner): Position => {
    const { latitude, longitude } = patch.coordinatesAt(semiMajor * corner[0], semiMinor * corner[1]);
    previous = unwrapped(longitude, previous);
    return [previous, latitude];
  });

  const winding = 360 * Math.round((previous - ring[0][0]) / 360);
  if (winding !== 0) {
    // Round a pole, the edge runs right across the map, and the top or bottom of the map closes it.
    const edge = [-2, -1, 0, 1, 2].flatMap((turn) => shifted(ring, turn * winding));
    const pole = 90 * Math.sign(center.latitude);
    return [withinMap([...edge, [edge[edge.length - 1][0], pole], [edge[0][0], pole]])];
  }
  if (ring.every((corner) => Math.abs(corner[0]) <= 180)) return [ring];
  return [-360, 0, 360].map((degrees) => withinMap(shifted(ring, degrees))).filter((part) => part.length > 2);
}
