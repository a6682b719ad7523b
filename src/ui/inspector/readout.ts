import { elevation } from '../../optics/terrain.ts';
import { angleBetween, degrees } from '../../optics/vector.ts';
import { coordinatesOf, inPlanetAxes } from '../../scene/planet.ts';
import type { Geometry } from './geometry.ts';
import type { Section } from './section.ts';

const angle = (value: number): string => `${degrees(value).toFixed(2)}°`;
const figure = (value: number): string => (Number.isFinite(value) ? String(Number(value.toPrecision(6))) : '∞');

/** Names and values. */
export function readingsOf({ b, c, thetaObs, path, source, sphere: { material } }: Geometry): [string, string][] {
  const readings: [string, string][] = [
    ['c, light', figure(c)],
    ['b, camera', figure(b)],
    ['θ obs', angle(thetaObs)],
  ];
  if (!path) return [...readings, ['θ spec', 'hidden']];
  readings.push(
    ['θ spec', angle(Math.PI / 2 - angleBetween(source.direction, path.normal))],
    ['Incidence', angle(path.incidence)],
    ['Emission', angle(path.emission)],
    ['Path length', figure(path.length)],
    ['Divergence', path.divergence.toPrecision(3)],
  );
  if (material.type !== 'planet') return readings;
  const place = inPlanetAxes(material, path.normal);
  const [latitude, longitude] = coordinatesOf(place);
  const wet = elevation(place, material.octaves) < 0;
  return [
    ...readings,
    ['Latitude', `${Math.abs(latitude).toFixed(2)}°${latitude < 0 ? 'S' : 'N'}`],
    ['Longitude', `${Math.abs(longitude).toFixed(2)}°${longitude < 0 ? 'W' : 'E'}`],
    ['Ground', wet ? 'sea' : 'land'],
  ];
}

export const MIRROR_HEADINGS = ['Path', 'Face', 'Incidence', 'Divergence', 'On mirror'];
export const MIRROR_NOTE =
  'The pink curve is the light’s caustic. Drag an end across it, and two paths appear or vanish.';

/** A row of the table for each path. */
export const pathReadings = ({ paths }: Section): string[][] =>
  paths.map(({ concave, incidence, divergence, there }, index) => [
    `${index + 1}`,
    concave ? 'inner' : 'outer',
    angle(incidence),
    Number.isFinite(divergence) ? divergence.toPrecision(3) : '∞',
    there ? 'yes' : 'no',
  ]);
