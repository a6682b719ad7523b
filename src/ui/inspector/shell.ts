// What the inspector shows of a ring, a bowl or a bubble.

import { bothFiniteBranches } from '../../library/paper.ts';
import { faceReflectances, incoherentReflectance } from '../../optics/film.ts';
import { angleBetween } from '../../optics/vector.ts';
import type { Placed } from '../../scene/shapes/shapes.ts';
import { angle } from './readout.ts';
import type { Flat, Section, SectionView, Table } from './section.ts';
import { drawLengths, mirrorFigure } from './section-diagram.ts';

const mirrorTable = ({ paths }: Section): Table => ({
  headings: ['Path', 'Face', 'Incidence', 'Divergence', 'On mirror'],
  rows: paths.map(({ concave, incidence, divergence, there }, index) => [
    `${index + 1}`,
    concave ? 'inner' : 'outer',
    angle(incidence),
    Number.isFinite(divergence) ? divergence.toPrecision(3) : '∞',
    there ? 'yes' : 'no',
  ]),
  note: 'The pink curve is the light’s caustic. Drag an end across it, and two paths appear or vanish.',
});

/** A ring's rows also have the angle of incidence as the drawing shows it. */
function ringTable(section: Section): Table {
  const { rows, note } = mirrorTable(section);
  return {
    headings: ['Path', 'Face', 'As drawn', 'In space', 'Divergence', 'On ring'],
    rows: rows.map((cells, index) => {
      const [[x, y], [eyeX, eyeY]] = [section.paths[index].at, section.observer];
      const between = angleBetween([x, y, 0], [eyeX - x, eyeY - y, 0]);
      return cells.toSpliced(2, 0, angle(Math.min(between, Math.PI - between)));
    }),
    note: `The drawing is a projection along the ring’s axis, which narrows the angle of incidence. ${note}`,
  };
}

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

const bubbleTable = (section: Section, ior: number): Table => ({
  headings: ['Path', 'Face', 'Incidence', 'Reflected', 'Branch'],
  rows: section.paths.map(({ concave, incidence, at }, index) => [
    `${index + 1}`,
    concave ? 'inner' : 'outer',
    angle(incidence),
    `${(100 * incoherentReflectance(faceReflectances(Math.cos(incidence), ior))).toFixed(1)}%`,
    branchOf(section, at),
  ]),
  note: 'Each path is one of the paper’s eight branches. It keeps the outer one and discards the rest, but a bubble shows those too.',
});

export function shellView(section: Section, { kind, body: { material } }: Placed): SectionView {
  const [tableOf, places] = [kind === 'rings' ? ringTable : mirrorTable, section.paths.map(({ at }) => at)];
  return {
    section,
    paths: section.paths.map(({ point, there }) => (there ? [point] : [])),
    figure: mirrorFigure(section),
    plot: drawLengths(section, places),
    plotLabel: 'The path’s length around the circle, level at each reflection',
    table: kind === 'spheres' && material.type === 'film' ? bubbleTable(section, material.ior) : tableOf(section),
  };
}
