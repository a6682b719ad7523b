// A plate, cut by the plane of its normal, the light and the camera. Its path is a straight line to the light's image.

import { addScaled, clamp, dot, length, normalize, reject, scale, subtract, type Vector } from '../../optics/vector.ts';
import type { Light, Plate } from '../../scene/schema.ts';
import { PLATE, placeOn, plateAxes } from '../../scene/shapes/plate.ts';
import { polyline, svg } from '../dom.ts';
import { dot as disc, label, ROLES } from './drawing.ts';
import { angle } from './readout.ts';
import { type Cut, cutOf, type Flat, lifted, type SectionView } from './section.ts';
import { endLabels, lengthPlot, pixelOf, placesOf } from './section-diagram.ts';

interface PlateSection extends Cut {
  plate: Plate;
  /** On the whole plane. There is none if the light and the camera are on opposite sides. */
  paths: { point: Vector; x: number; incidence: number; there: boolean }[];
}

/** The places along the plane at which the figure and the plot are drawn, in the section's unit. */
const PLACES = Array.from({ length: 201 }, (_, step) => 0.0188 * (step - 100));

const pointAt = (cut: Cut, x: number): Vector => addScaled(cut.shell.center, lifted(cut, [x, 0]), cut.shell.radius);

function isOn(plate: Plate, point: Vector): boolean {
  const [x, y] = placeOn(plate, point);
  return 2 * Math.abs(x) <= plate.width && 2 * Math.abs(y) <= plate.height;
}

/** While an end is dragged, the section keeps the frame that is `held`. */
export function plateSectionOf(plate: Plate, light: Light, camera: Vector, held?: Cut): PlateSection {
  const [across, , axis] = plateAxes(plate);
  const height = placeOn(plate, camera)[2];
  const normal = scale(axis, height < 0 ? -1 : 1);
  const away = reject(light.type === 'distant' ? light.direction : subtract(light.position, camera), normal);
  const along = length(away) > 1e-9 ? scale(normalize(away), -1) : across;
  const foot = addScaled(camera, axis, -height);
  const ends = light.type === 'distant' ? [camera] : [camera, light.position];
  const center = addScaled(
    foot,
    along,
    light.type === 'distant' ? dot(subtract(plate.center, foot), along) : -length(away) / 2,
  );
  const reach = (end: Vector): number =>
    Math.max(Math.abs(dot(subtract(end, center), along)) / 1.6, Math.abs(dot(subtract(end, center), normal)) / 1.05);
  const radius = Math.max(...ends.map(reach), 1e-3 * PLATE.bounds(plate).radius);
  const frame = held?.shell ?? { center, radius, axis, straight: false, low: 0, high: 0 };
  const cut = cutOf(frame, light, camera, held?.axes ?? [along, normal]);

  const [[sourceX, sourceY], [x, y]] = [placesOf(cut, 'source').real, cut.observer];
  const slope = (sourceX - x) / (sourceY + y);
  const point = pointAt(cut, x + slope * y);
  const path = { point, x: x + slope * y, incidence: Math.atan(Math.abs(slope)), there: isOn(plate, point) };
  return { ...cut, plate, paths: sourceY * y > 0 ? [path] : [] };
}

function plateFigure(section: PlateSection): SVGElement[] {
  const covered = PLACES.filter((x) => isOn(section.plate, pointAt(section, x)));
  const line = (className: string, places: Flat[]): SVGElement => polyline(className, places.map(pixelOf));
  const [sourceX, sourceY] = placesOf(section, 'source').real;
  const [imageX, imageY] = placesOf(section, 'source').drawn;
  const image = pixelOf([imageX, -imageY]);
  return [
    line('spoke', [
      [PLACES[0], 0],
      [-PLACES[0], 0],
    ]),
    line(
      'mirror',
      covered.map((x): Flat => [x, 0]),
    ),
    ...section.paths.map(({ x, there }) =>
      svg(
        'g',
        { class: there ? 'path' : 'path absent' },
        line('normal', [
          [x, 0],
          [sourceX, -sourceY],
        ]),
        ...ROLES.map((role) => line(`ray ${role}`, [[x, 0], placesOf(section, role).real])),
        disc(pixelOf([x, 0]), 3, 'current'),
        label([clamp(image[0], 56, 244), image[1] + 12], 'the light’s image', 'faint'),
      ),
    ),
    ...endLabels(section),
  ];
}

export function plateView(section: PlateSection): SectionView {
  const [{ paths }, ends] = [section, ROLES.map((role) => placesOf(section, role).real)];
  const lengthBy = (x: number): number => ends.reduce((sum, end) => sum + Math.hypot(end[0] - x, end[1]), 0);
  const marked = paths.map(({ x }) => x);
  return {
    section,
    paths: paths.map(({ point, there }) => (there ? [point] : [])),
    figure: plateFigure(section),
    plot: lengthPlot('line', PLACES, lengthBy, marked),
    plotLabel: 'The path’s length along the plate, least at the reflection',
    table: {
      headings: ['Path', 'Incidence', 'Divergence', 'On plate'],
      rows: paths.map(({ incidence, there }) => ['1', angle(incidence), '1', there ? 'yes' : 'no']),
      note: 'A flat mirror shows the light as far behind it as the light is in front.',
    },
  };
}
