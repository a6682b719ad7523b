import { coordinatesOf } from '../../library/geodesy.ts';
import { elevation } from '../../optics/terrain.ts';
import { angleBetween, degrees } from '../../optics/vector.ts';
import { inPlanetAxes } from '../../scene/planet.ts';
import type { Geometry } from './geometry.ts';

export const angle = (value: number): string => `${degrees(value).toFixed(2)}°`;
const figure = (value: number): string => (Number.isFinite(value) ? String(Number(value.toPrecision(6))) : '∞');

/** Names and values. */
export function readingsOf({ b, c, thetaObs, path, source, sphere: { material } }: Geometry): [string, string][] {
  const readings: [string, string][] = [
    ['c, light', figure(c)],
    ['b, camera', figure(b)],
    ['θ obs', angle(thetaObs)],
  ];
  if (!path) return [...readings, ['θ spec', 'hidden']];
  readings.unshift(['Incidence', angle(path.incidence)], ['Emission', angle(path.emission)]);
  readings.push(
    ['θ spec', angle(Math.PI / 2 - angleBetween(source.direction, path.normal))],
    ['Path length', figure(path.length)],
    ['Divergence', path.divergence.toPrecision(3)],
  );
  if (material.type !== 'planet') return readings;
  const place = inPlanetAxes(material, path.normal);
  const { latitude, longitude } = coordinatesOf(place);
  const wet = elevation(place, material.octaves) < 0;
  return [
    ...readings,
    ['Latitude', `${Math.abs(latitude).toFixed(2)}°${latitude < 0 ? 'S' : 'N'}`],
    ['Longitude', `${Math.abs(longitude).toFixed(2)}°${longitude < 0 ? 'W' : 'E'}`],
    ['Ground', wet ? 'sea' : 'land'],
  ];
}
