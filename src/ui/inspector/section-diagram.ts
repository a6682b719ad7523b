// The section to scale, with every path and the caustic. Dragging an end moves it in the scene.

import { add, addScaled, clamp, degrees, dot as dotProduct, scale, subtract } from '../../optics/vector.ts';
import type { Pixel } from '../../scene/camera.ts';
import type { Scene } from '../../scene/schema.ts';
import { byId, followPointer, polyline, svg } from '../dom.ts';
import type { Editor } from '../editor.ts';
import { ARROWS } from '../keys.ts';
import { dot, inFigure, label, ROLES, type Role } from './drawing.ts';
import { type Cut, causticAt, type Flat, isThere, lengthBy, lifted, type Section } from './section.ts';

export const CENTER: Pixel = [150, 105];
export const RADIUS = 74;
/** In radii. An end beyond these is drawn at the edge. */
const BOUNDS = [1.88, 1.28];
/** In radii. An end stays this far from the centre of a solid ball. */
const CLEAR = 1.02;
const ANGLES = Array.from({ length: 361 }, (_, step) => Math.PI * (step / 180 - 1));

export const pixelOf = ([x, y]: Flat): Pixel => [CENTER[0] + RADIUS * x, CENTER[1] - RADIUS * y];
const excess = ([x, y]: Flat): number => Math.max(Math.abs(x) / BOUNDS[0], Math.abs(y) / BOUNDS[1]);

/** Where an end is, or as good as is, and where its handle is drawn. */
export function placesOf(section: Cut, role: Role): { real: Flat; drawn: Flat } {
  const [x, y] = section[role];
  const far = role === 'source' && section.light.type === 'distant' ? 1e3 / (Math.hypot(x, y) || 1) : 1;
  const real: Flat = [far * x, far * y];
  const over = Math.max(excess(real), 1);
  return { real, drawn: [real[0] / over, real[1] / over] };
}

/** A curve with gaps where it is undefined. */
function curve(className: string, at: (angle: number) => Flat | undefined): SVGElement {
  const points = ANGLES.map(at);
  const steps = points.map(
    (point, n) => point && `${points[n - 1] ? 'L' : 'M'}${pixelOf(point).map((v) => v.toFixed(1))}`,
  );
  return svg('path', { class: className, d: steps.join('') });
}

export const endLabels = (section: Cut): SVGElement[] =>
  ROLES.map((role) => {
    const [x, y] = pixelOf(placesOf(section, role).drawn);
    const name = role === 'source' ? 'light' : 'camera';
    return label([clamp(x, 24, 276), y + (y > 170 ? -22 : 22)], name, role);
  });

export function mirrorFigure(section: Section): SVGElement[] {
  const { shell, paths } = section;
  const mirrorAt = (angle: number): Flat | undefined => {
    const point: Flat = [Math.cos(angle), Math.sin(angle)];
    const there = shell.straight || isThere(shell, addScaled(shell.center, lifted(section, point), shell.radius));
    return there ? point : undefined;
  };
  const causticWithin = (angle: number): Flat | undefined => {
    const point = causticAt(section, angle);
    return point && excess(point) < 2 ? point : undefined;
  };
  return [
    dot(CENTER, RADIUS, 'spoke'),
    curve('mirror', mirrorAt),
    curve('caustic', causticWithin),
    ...paths.map(({ at, there }, index) =>
      svg(
        'g',
        { class: there ? 'path' : 'path absent' },
        ...ROLES.map((role) => polyline(`ray ${role}`, [at, placesOf(section, role).real].map(pixelOf))),
        dot(pixelOf(at), 3, 'current'),
        label(pixelOf([1.17 * at[0], 1.17 * at[1]]), `${index + 1}`),
      ),
    ),
    ...endLabels(section),
  ];
}

/** Fermat's principle: each path is where this curve is level. The places are evenly spaced about 0, along a `locus`. */
export function lengthPlot(
  locus: string,
  places: number[],
  lengthAt: (place: number) => number,
  marked: number[],
): SVGElement[] {
  const lengths = places.map(lengthAt);
  const [least, most] = [Math.min(...lengths), Math.max(...lengths)];
  const at = (place: number): Pixel => [
    150 - (136 * place) / places[0],
    62 - (46 * (lengthAt(place) - least)) / (most - least || 1),
  ];
  return [
    svg('rect', { class: 'frame', x: 14, y: 6, width: 272, height: 66 }),
    polyline('physical', places.map(at)),
    ...marked.map((place) => dot(at(place), 3.5, 'current')),
    label([150, 83], `the path’s length, by way of each point of the ${locus}`, 'faint'),
  ];
}

export function drawLengths(section: Cut, reflections: Flat[]): SVGElement[] {
  const angles = reflections.map(([x, y]) => Math.atan2(y, x));
  return lengthPlot('circle', ANGLES, (angle) => lengthBy(section, angle), angles);
}

/**
 * The place of an end whose handle has been moved by this much. A far end is drawn nearer than it is, so it keeps that
 * ratio at first, and comes to be where its handle is as that nears the body.
 */
function movedPlace(section: Cut, role: Role, [dx, dy]: Flat): Flat {
  const { real, drawn } = placesOf(section, role);
  const [from, to] = [Math.hypot(...drawn), Math.hypot(drawn[0] + dx, drawn[1] + dy) || 1e-9];
  const shortening = Math.hypot(...real) / from;
  const approach = clamp((from - to) / (from - CLEAR), 0, 1);
  const range = shortening > 1 ? to * shortening ** (1 - approach ** 2) : to;
  const factor = Math.max(range, section.isSolid ? Math.min(CLEAR, from) : 0) / to;
  return [factor * (drawn[0] + dx), factor * (drawn[1] + dy)];
}

/** A ring's plane has no height of its own, so an end keeps the one it has. */
function moveEnd(editor: Editor, draft: Scene, section: Cut, role: Role, place: Flat): void {
  const { center, radius, axis, straight } = section.shell;
  const end = role === 'source' ? editor.light(draft) : draft.camera;
  if (!end) return;
  const offset = 'direction' in end ? end.direction : subtract(end.position, center);
  const height = scale(axis, straight ? dotProduct(offset, axis) : 0);
  const size = 'direction' in end ? Math.hypot(...section.source) / Math.hypot(...place) : radius;
  const moved = addScaled(height, lifted(section, place), size);
  if ('direction' in end) end.direction = moved;
  else end.position = add(center, moved);
}

/** `held` is the section whose frame is to be kept while an end is being moved. `redraw` is called when it is let go. */
export function mountSectionDiagram(
  editor: Editor,
  redraw: () => void,
): { draw(section: Cut, figure: SVGElement[]): void; readonly held: Cut | undefined } {
  const root = byId<SVGSVGElement>('section');
  const handleOf = (role: Role): SVGElement => byId(`section-${role}`);
  let shown: Cut;
  let holding: { section: Cut; gesture: object } | undefined;
  const diagram: ReturnType<typeof mountSectionDiagram> = {
    // Any other change of the scene ends the hold, though the handle may keep the focus.
    get held() {
      return holding && holding.gesture === editor.store.currentGesture() ? holding.section : undefined;
    },
    draw(section, figure) {
      shown = section;
      byId('section-figure').replaceChildren(...figure);
      for (const role of ROLES) {
        const { drawn } = placesOf(section, role);
        handleOf(role).setAttribute('transform', `translate(${pixelOf(drawn)})`);
        handleOf(role).ariaValueNow = degrees(Math.atan2(drawn[1], drawn[0])).toFixed();
      }
    },
  };
  const moveTo = (role: Role, place: Flat, gesture: object): void => {
    holding = { section: shown, gesture };
    editor.edit((draft) => moveEnd(editor, draft, shown, role, place), gesture);
  };
  const letGo = (): void => {
    holding = undefined;
    redraw();
  };

  for (const role of ROLES) {
    const handle = handleOf(role);
    handle.addEventListener('pointerdown', (down) => {
      const [from, [startX, startY]] = [shown, inFigure(root, down)];
      const follow = (event: PointerEvent): void => {
        const [x, y] = inFigure(root, event);
        moveTo(role, movedPlace(from, role, [(x - startX) / RADIUS, (startY - y) / RADIUS]), down);
      };
      followPointer(down, handle, follow, letGo);
    });
    handle.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      moveTo(role, movedPlace(shown, role, [0.05 * arrow[0], 0.05 * arrow[1]]), editor.burst(role));
    });
    handle.addEventListener('blur', letGo);
  }
  return diagram;
}
