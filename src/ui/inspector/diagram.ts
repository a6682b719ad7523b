// The paper's diagram, to scale, in the plane of the two ends. Dragging an end moves it in the scene.

import type { Vec3, Vector } from '../../optics/vector.ts';
import {
  addScaled,
  clamp,
  degrees,
  dot as dotProduct,
  length,
  normalize,
  perpendicular,
  reject,
  scale,
} from '../../optics/vector.ts';
import type { Pixel } from '../../scene/camera.ts';
import type { Scene } from '../../scene/schema.ts';
import { byId, followPointer, polyline } from '../dom.ts';
import type { Editor } from '../editor.ts';
import { ARROWS } from '../keys.ts';
import { dot, inFigure, label, polar, ROLES, type Role, wedge } from './drawing.ts';
import type { Geometry } from './geometry.ts';

const CENTER: Pixel = [84, 148];
/** An end farther than this from the centre is drawn where its ray leaves the diagram. */
const BOUNDS = { left: 10, top: 12, right: 288, bottom: 200 };

/** The directions in space of the diagram's x and y, and the sphere's radius in pixels. */
interface Frame {
  x: Vector;
  y: Vec3;
  radius: number;
}

function paperFrame({ source, observer, b, c }: Geometry): Frame {
  const sideways = reject(observer.direction, source.direction);
  const x = length(sideways) > 1e-12 ? normalize(sideways) : perpendicular(source.direction);
  return { x, y: source.direction, radius: clamp(Math.min(130 * (c || 1), 190 * b), 36, 56) };
}

const angleIn = ({ x, y }: Frame, direction: Vec3): number =>
  Math.atan2(dotProduct(direction, y), dotProduct(direction, x));

/** Where an end is drawn, and whether it really is farther. */
function placeOf(geometry: Geometry, frame: Frame, role: Role): { pixel: Pixel; beyond: boolean } {
  const { path, [role]: end } = geometry;
  const start = path ? polar(CENTER, angleIn(frame, path.normal), frame.radius) : CENTER;
  const heading = angleIn(frame, path?.[role === 'source' ? 'toSource' : 'toObserver'] ?? end.direction);
  const [dx, dy] = polar([0, 0], heading, 1);
  const room = Math.min(
    Math.abs(((dx > 0 ? BOUNDS.right : BOUNDS.left) - start[0]) / dx),
    Math.abs(((dy > 0 ? BOUNDS.bottom : BOUNDS.top) - start[1]) / dy),
  );
  const pixel = polar(CENTER, angleIn(frame, end.direction), frame.radius / (1 - end.clearance));
  const beyond = !(Math.hypot(pixel[0] - start[0], pixel[1] - start[1]) < room);
  return { pixel: beyond ? polar(start, heading, room) : pixel, beyond };
}

function figure(geometry: Geometry, frame: Frame): SVGElement[] {
  const { path } = geometry;
  const [source, observer] = ROLES.map((role) => placeOf(geometry, frame, role));
  const shapes = [
    dot(CENTER, frame.radius, 'body'),
    ...ROLES.map((role) =>
      polyline('spoke', [
        CENTER,
        polar(
          CENTER,
          angleIn(frame, geometry[role].direction),
          Math.min(frame.radius / (1 - geometry[role].clearance), 400),
        ),
      ]),
    ),
    label([source.pixel[0] - 38, source.pixel[1]], `${source.beyond ? '⇡ ' : ''}light`, 'source'),
    label(
      observer.pixel[0] < 226
        ? [observer.pixel[0] + 42, observer.pixel[1]]
        : [264, observer.pixel[1] + (observer.pixel[1] > 170 ? -26 : 26)],
      `camera${observer.beyond ? ' ⇢' : ''}`,
      'observer',
    ),
  ];
  if (!path) return [...shapes, polyline('spoke', [source.pixel, observer.pixel])];
  const normal = angleIn(frame, path.normal);
  const apex = polar(CENTER, normal, frame.radius);
  const side = Math.sign(Math.sin(angleIn(frame, path.toSource) - normal));
  return [
    ...shapes,
    wedge(apex, normal, normal + side * path.incidence, 26, 'source'),
    wedge(apex, normal, normal - side * path.emission, 26, 'observer'),
    polyline('normal', [CENTER, polar(apex, normal, 48)]),
    polyline('ray source', [source.pixel, apex]),
    polyline('ray observer', [apex, observer.pixel]),
    dot(apex, 3, 'current'),
  ];
}

/** Turns an end about the centre, and multiplies its height over the surface. */
function moveEnd(
  editor: Editor,
  draft: Scene,
  from: Geometry,
  frame: Frame,
  role: Role,
  turn: number,
  stretch: number,
): void {
  const { center, radius } = from.sphere;
  const { direction, clearance } = from[role];
  const angle = angleIn(frame, direction) + turn;
  const moved = addScaled(scale(frame.x, Math.cos(angle)), frame.y, Math.sin(angle));
  const end = role === 'source' ? editor.light(draft) : draft.camera;
  if (end && 'direction' in end) end.direction = moved;
  else if (end)
    end.position = addScaled(center, moved, radius * (1 + Math.max((stretch * clearance) / (1 - clearance), 1e-6)));
}

/** Returns the function that draws it. */
export function mountDiagram(editor: Editor): (geometry: Geometry) => void {
  const root = byId<SVGSVGElement>('diagram');
  const handleOf = (role: Role): SVGElement => byId(`diagram-${role}`);
  let shown: Geometry;
  /** Held still during a drag. Afterwards the source goes back to the top, as in the paper. */
  let held: Frame | undefined;

  const draw = (geometry: Geometry): void => {
    shown = geometry;
    const frame = held ?? paperFrame(geometry);
    byId('diagram-figure').replaceChildren(...figure(geometry, frame));
    for (const role of ROLES) {
      handleOf(role).setAttribute('transform', `translate(${placeOf(geometry, frame, role).pixel})`);
      handleOf(role).ariaValueNow = degrees(angleIn(frame, geometry[role].direction)).toFixed();
    }
  };

  for (const role of ROLES) {
    const handle = handleOf(role);
    handle.addEventListener('pointerdown', (down) => {
      const [from, frame] = [shown, paperFrame(shown)];
      const aboutCenter = (event: PointerEvent): { angle: number; height: number } => {
        const [x, y] = inFigure(root, event);
        const height = Math.max(Math.hypot(x - CENTER[0], y - CENTER[1]) - frame.radius, 1);
        return { angle: Math.atan2(CENTER[1] - y, x - CENTER[0]), height };
      };
      const start = aboutCenter(down);
      held = frame;
      const follow = (event: PointerEvent): void => {
        const { angle, height } = aboutCenter(event);
        editor.edit(
          (draft) => moveEnd(editor, draft, from, frame, role, angle - start.angle, height / start.height),
          down,
        );
      };
      followPointer(down, handle, follow, () => {
        held = undefined;
        draw(shown);
      });
    });
    handle.addEventListener('keydown', (event) => {
      const arrow = ARROWS[event.key];
      if (!arrow) return;
      event.preventDefault();
      editor.edit(
        (draft) => moveEnd(editor, draft, shown, paperFrame(shown), role, -0.04 * arrow[0], 1.1 ** arrow[1]),
        editor.burst(role),
      );
    });
  }
  return draw;
}
