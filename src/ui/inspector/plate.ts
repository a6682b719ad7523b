// A plate, cut by the plane of its normal, the light and the camera. Its path is a straight line to the light's image.

import { addScaled, degrees, dot, length, normalize, reject, subtract, type Vector } from '../../optics/vector.ts';
import type { Pixel } from '../../scene/camera.ts';
import type { Light, Plate } from '../../scene/schema.ts';
import { PLATE, placeOn, plateAxes } from '../../scene/shapes/plate.ts';
import { polyline, svg } from '../dom.ts';
import { dot as disc, label, ROLES } from './drawing.ts';
import { type Cut, cutOf, type Flat, lifted } from './section.ts';
import { endLabels, pixelOf, placesOf } from './section-diagram.ts';

export interface PlateSection extends Cut {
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
  const normal = addScaled([0, 0, 0], axis, height < 0 ? -1 : 1);
  const away = reject(light.type === 'distant' ? light.direction : subtract(light.position, camera), normal);
  const along = length(away) > 1e-9 ? addScaled([0, 0, 0], normalize(away), -1) : across;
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

export function plateFigure(section: PlateSection): SVGElement[] {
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
        label([Math.min(Math.max(image[0], 56), 244), image[1] + 12], 'the light’s image', 'faint'),
      ),
    ),
    ...endLabels(section),
  ];
}

/** Fermat's principle: the path is the shortest. */
export function drawPlateLengths(section: PlateSection): SVGElement[] {
  const ends = ROLES.map((role) => placesOf(section, role).real);
  const lengthBy = (x: number): number => ends.reduce((sum, end) => sum + Math.hypot(end[0] - x, end[1]), 0);
  const [least, most] = [Math.min(...PLACES.map(lengthBy)), Math.max(...PLACES.map(lengthBy))];
  const at = (x: number): Pixel => [
    150 - (136 * x) / PLACES[0],
    62 - (46 * (lengthBy(x) - least)) / (most - least || 1),
  ];
  return [
    svg('rect', { class: 'frame', x: 14, y: 6, width: 272, height: 66 }),
    polyline('physical', PLACES.map(at)),
    ...section.paths.map(({ x }) => disc(at(x), 3.5, 'current')),
    label([150, 83], 'the path’s length, by way of each point of the line', 'faint'),
  ];
}

export const PLATE_HEADINGS = ['Path', 'Incidence', 'Divergence', 'On plate'];
export const PLATE_NOTE = 'A flat mirror shows the light as far behind it as the light is in front.';

export const plateReadings = ({ paths }: PlateSection): string[][] =>
  paths.map(({ incidence, there }) => ['1', `${degrees(incidence).toFixed(2)}°`, '1', there ? 'yes' : 'no']);
