// The paper's plot: all eight branches against the observer's angle.

import { bothFinite, bothFiniteBranches } from '../../library/paper.ts';
import { degrees } from '../../optics/vector.ts';
import type { Pixel } from '../../scene/camera.ts';
import { polyline, svg } from '../dom.ts';
import { dot, label } from './drawing.ts';
import type { Geometry } from './geometry.ts';

const [LEFT, TOP, WIDTH, HEIGHT] = [40, 8, 246, 130];
const QUARTER = Math.PI / 2;
const STEPS = 90;

const at = (theta: number, x: number): Pixel => [
  LEFT + WIDTH * (theta / Math.PI + 0.5),
  TOP + HEIGHT * (0.5 - x / (2 * Math.PI)),
];

const anglesFrom = (first: number): number[] =>
  Array.from({ length: STEPS + 1 }, (_, step) => Math.min(first + ((QUARTER - first) * step) / STEPS, QUARTER));

export function drawPlot({ b, c, thetaObs }: Geometry): SVGElement[] {
  const horizon = Math.max(QUARTER - Math.acos(b) - Math.acos(c), -QUARTER);
  const hiddenWidth = at(horizon, 0)[0] - LEFT;
  const columns = anglesFrom(-QUARTER).map((theta) => bothFiniteBranches(theta, c, b).map((x) => at(theta, x)));
  return [
    svg('rect', { class: 'frame', x: LEFT, y: TOP, width: WIDTH, height: HEIGHT }),
    svg('rect', { class: 'hidden-range', x: LEFT, y: TOP, width: hiddenWidth, height: HEIGHT }),
    ...columns[0].map((_, branch) =>
      polyline(
        'branch',
        columns.map((column) => column[branch]),
      ),
    ),
    polyline(
      'physical',
      anglesFrom(horizon).map((theta) => at(theta, bothFinite(theta, c, b))),
    ),
    dot(at(thetaObs, bothFinite(thetaObs, c, b)), 4, 'current'),
    ...(hiddenWidth > 40 ? [label([LEFT + hiddenWidth / 2, TOP + HEIGHT - 9], 'hidden', 'faint')] : []),
    ...[-QUARTER, 0, QUARTER].map((theta) =>
      label([at(theta, 0)[0], TOP + HEIGHT + 10], `${degrees(theta)}°`, 'faint'),
    ),
    ...[-Math.PI, Math.PI].map((x) => label([LEFT - 20, at(0, x)[1]], `${degrees(x)}°`, 'faint')),
    label([LEFT + 0.75 * WIDTH, TOP + HEIGHT + 10], 'θ obs', 'observer'),
    label([LEFT - 20, TOP + HEIGHT / 2], 'θ spec'),
  ];
}
