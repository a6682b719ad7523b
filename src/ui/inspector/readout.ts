import { bothFiniteBranches } from '../../library/paper.ts';
import { faceReflectances, incoherentReflectance } from '../../optics/film.ts';
import { elevation } from '../../optics/terrain.ts';
import { angleBetween, degrees } from '../../optics/vector.ts';
import { coordinatesOf, inPlanetAxes } from '../../scene/planet.ts';
import type { Geometry } from './geometry.ts';
import type { Flat, Section } from './section.ts';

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
  readings.unshift(['Incidence', angle(path.incidence)], ['Emission', angle(path.emission)]);
  readings.push(
    ['θ spec', angle(Math.PI / 2 - angleBetween(source.direction, path.normal))],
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

export const RING_HEADINGS = ['Path', 'Face', 'As drawn', 'In space', 'Divergence', 'On ring'];
export const RING_NOTE = `The drawing is a projection along the ring’s axis, which narrows the angle of incidence. ${MIRROR_NOTE}`;

/** A ring's rows also have the angle of incidence as the drawing shows it. */
export const ringReadings = (section: Section): string[][] =>
  pathReadings(section).map((cells, index) => {
    const [[x, y], [eyeX, eyeY]] = [section.paths[index].at, section.observer];
    const between = angleBetween([x, y, 0], [eyeX - x, eyeY - y, 0]);
    return cells.toSpliced(2, 0, angle(Math.min(between, Math.PI - between)));
  });

export const BUBBLE_HEADINGS = ['Path', 'Face', 'Incidence', 'Reflected', 'Branch'];
export const BUBBLE_NOTE =
  'Each path is one of the paper’s eight branches. It keeps the outer one and discards the rest, but a bubble shows those too.';

/** The number of the paper's branch, from 1 to 8, for a point of the circle. Its formulas are for ends outside that. */
function branchOf({ source, observer, light }: Section, [x, y]: Flat): string {
  const [c, b] = [light.type === 'distant' ? 0 : 1 / Math.hypot(...source), 1 / Math.hypot(...observer)];
  if (c >= 1 || b >= 1) return 'none';
  // In the paper's frame the light is at the top, and the camera on the right.
  const top = source.map((value) => value / Math.hypot(...source));
  const side = Math.sign(observer[0] * top[1] - observer[1] * top[0]) || 1;
  const angleOf = ([u, v]: Flat): number => Math.atan2(u * top[0] + v * top[1], side * (u * top[1] - v * top[0]));
  const misses = bothFiniteBranches(angleOf(observer), c, b).map((theta) => 1 - Math.cos(theta - angleOf([x, y])));
  return String(1 + misses.indexOf(Math.min(...misses)));
}

export const bubbleReadings = (section: Section, ior: number): string[][] =>
  section.paths.map(({ concave, incidence, at }, index) => [
    `${index + 1}`,
    concave ? 'inner' : 'outer',
    angle(incidence),
    `${(100 * incoherentReflectance(faceReflectances(Math.cos(incidence), ior))).toFixed(1)}%`,
    branchOf(section, at),
  ]);

/** A row of the table for each path. */
export const pathReadings = ({ paths }: Section): string[][] =>
  paths.map(({ concave, incidence, divergence, there }, index) => [
    `${index + 1}`,
    concave ? 'inner' : 'outer',
    angle(incidence),
    Number.isFinite(divergence) ? divergence.toPrecision(3) : '∞',
    there ? 'yes' : 'no',
  ]);
