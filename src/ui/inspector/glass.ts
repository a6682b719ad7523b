// A glass ball in section, with every path from the light to the camera, and the curve whose roots they are.

import { allRefractions } from '../../library/refraction.ts';
import { specularPoint } from '../../library/sphere.ts';
import type { Refraction } from '../../library/types.ts';
import { dielectricReflectance, type GlassPlane, glassPlane, sweepAt } from '../../optics/refraction.ts';
import type { Vector } from '../../optics/vector.ts';
import type { Pixel } from '../../scene/camera.ts';
import { polyline, svg } from '../dom.ts';
import { dot, label } from './drawing.ts';
import type { Geometry } from './geometry.ts';
import { angle } from './readout.ts';
import { ballCutOf, type Cut, flattened, type SectionView } from './section.ts';
import { CENTER, endLabels, pixelOf, placesOf, RADIUS } from './section-diagram.ts';

const CHORDS = [1, 2, 3];

interface GlassSection extends Cut {
  plane: GlassPlane;
  /** The outer reflection, which has one point, and then the paths through the ball. */
  paths: Refraction[];
}

export function glassSectionOf(geometry: Geometry, ior: number, camera: Vector, held?: Cut['axes']): GlassSection {
  const { light, sphere } = geometry;
  const source = light.type === 'distant' ? { direction: light.direction } : light.position;
  const paths = CHORDS.flatMap((chords) => allRefractions(source, camera, sphere, { ior, reflections: chords - 1 }));
  const outer = specularPoint(source, camera, sphere);
  if (outer) {
    const inside = Math.sqrt(1 - (Math.sin(outer.incidence) / ior) ** 2);
    const transmittance = dielectricReflectance(Math.cos(outer.incidence), inside, ior);
    paths.unshift({ ...outer, points: [outer.point], transmittance });
  }
  return {
    ...ballCutOf(sphere, light, camera, held),
    plane: glassPlane(geometry.source, geometry.observer, ior),
    paths,
  };
}

function glassFigure(section: GlassSection): SVGElement[] {
  return [
    dot(CENTER, RADIUS, 'body'),
    ...section.paths.map(({ points }, index) => {
      const inside = points.map((point) => flattened(section, point));
      const exit = inside[inside.length - 1];
      return svg(
        'g',
        { class: 'path' },
        polyline('ray source', [placesOf(section, 'source').real, inside[0]].map(pixelOf)),
        polyline(`ray chords-${points.length - 1}`, inside.map(pixelOf)),
        polyline('ray observer', [exit, placesOf(section, 'observer').real].map(pixelOf)),
        dot(pixelOf(exit), 3, 'current'),
        label(pixelOf([1.17 * exit[0], 1.17 * exit[1]]), `${index + 1}`),
      );
    }),
    ...endLabels(section),
  ];
}

/** Against the incidence, how far round the ball from the light each ray reaches the camera's distance. */
function drawSweeps({ plane, paths }: GlassSection): SVGElement[] {
  const at = (incidence: number, around: number): Pixel => [
    14 + (272 * incidence) / (Math.PI / 2),
    69 - (60 * around) / Math.PI,
  ];
  const curve = (chords: number): SVGElement => {
    const points = Array.from({ length: 181 }, (_, step) => {
      const incidence = (step * Math.PI) / 360;
      const [sweep] = sweepAt(plane, chords, Math.tan(incidence / 2));
      return at(incidence, Math.acos(Math.cos(chords * Math.PI + sweep)));
    });
    return polyline(`ray chords-${chords}`, points);
  };
  const separation = Math.atan2(plane.separation[1], plane.separation[0]);
  return [
    svg('rect', { class: 'frame', x: 14, y: 6, width: 272, height: 66 }),
    polyline('normal observer', [at(0, separation), at(Math.PI / 2, separation)]),
    ...CHORDS.map(curve),
    ...paths
      .filter(({ points }) => points.length > 1)
      .map(({ incidence }) => dot(at(incidence, separation), 3.5, 'current')),
    label([150, 83], 'how far round a ray comes out, against its incidence', 'faint'),
  ];
}

export const glassView = (section: GlassSection): SectionView => ({
  section,
  paths: section.paths.map(({ points }) => points),
  figure: glassFigure(section),
  plot: drawSweeps(section),
  plotLabel: 'How far round the ball a ray comes out, against its incidence',
  table: {
    headings: ['Path', 'Chords', 'Incidence', 'Divergence', 'Fresnel'],
    rows: section.paths.map(({ points, incidence, divergence, transmittance }, index) => [
      `${index + 1}`,
      `${points.length - 1}`,
      angle(incidence),
      Number.isFinite(divergence) ? divergence.toPrecision(3) : '∞',
      `${(100 * transmittance).toPrecision(2)}%`,
    ]),
    note: 'Each colour is a number of chords. A path is where its curve crosses the camera’s dashed line, and a rainbow where it only touches.',
  },
});
