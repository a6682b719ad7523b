// Moving a grip: it stays under the pointer at its own depth, or slides level with Shift.

import { vec3 } from 'gl-matrix';
import type { Vector } from '../optics/vector.ts';
import { blank, depthOf, type Pixel, pointAlong, project, rayThrough } from '../scene/camera.ts';
import { turnDirection } from '../scene/edits.ts';
import type { Scene } from '../scene/schema.ts';
import { castOf } from '../scene/shapes/shapes.ts';
import { followPointer } from './dom.ts';
import type { Editor } from './editor.ts';
import type { Grip } from './grips.ts';
import { pixelInView } from './placement.ts';

/** Near the horizon a level plane runs off to infinity. A drag stops at this many times its first depth. */
const FARTHEST = 8;
/** Radians for a drag over the picture's height. */
const TURN_SPEED = 2.6;

const lowestFor = ({ floor }: Scene, { clearance }: Grip): number =>
  floor && clearance !== undefined ? floor.height + clearance : Number.NEGATIVE_INFINITY;

/** In pixels, whichever unit the browser reports. */
export const wheelPixels = ({ deltaY, deltaMode }: WheelEvent): number => deltaY * [1, 30, 400][deltaMode];

/**
 * A distant light that is out of view has no pixel to keep under the pointer, so it is turned instead. The function
 * that does so takes shares of the picture's height, to the right and up.
 */
function turnerFor(
  { scene, lens }: Editor,
  grip: Grip,
): ((draft: Scene, across: number, up: number) => void) | undefined {
  const light = grip.role === 'light' ? scene.lights[grip.index] : undefined;
  if (light?.type !== 'distant' || pixelInView(lens, grip.place(scene))) return undefined;
  // Behind the camera, a turn to the right would take the handle to the left.
  const [east, , south] = lens.right;
  const sense = light.direction[0] * south - light.direction[2] * east < 0 ? -1 : 1;
  return (draft, across, up) => {
    const direction = turnDirection(light.direction, sense * across * TURN_SPEED, up * TURN_SPEED);
    Object.assign(draft.lights[grip.index], { direction });
  };
}

/** Where a grip is. A handle that was moved aside, to stay in sight, brings its grip along once it is dragged. */
function startOf(editor: Editor, grip: Grip, down: PointerEvent, element: Element): Pixel {
  const [pixel, pointer] = [project(editor.lens, grip.place(editor.scene)), editor.pixelOf(down)];
  const { width } = element.getBoundingClientRect();
  const isUnderHandle = pixel && Math.hypot(pixel[0] - pointer[0], pixel[1] - pointer[1]) <= width / Math.SQRT2;
  return pixel && (element === editor.canvas || isUnderHandle) ? pixel : pointer;
}

export function dragGrip(editor: Editor, grip: Grip, down: PointerEvent, element: Element): AbortController {
  editor.select(grip.kind, grip.index);
  const ended = new AbortController();
  const cast = castOf(editor.scene);
  const [x, y] = startOf(editor, grip, down, element);
  const firstDepth = depthOf(editor.lens, grip.place(editor.scene));
  let depth = firstDepth;
  const turn = turnerFor(editor, grip);

  const follow = (event: MouseEvent): void => {
    const { lens, scene } = editor;
    // Keys still work during a drag, and may take away what is being dragged.
    if (castOf(scene) !== cast) ended.abort();
    if (ended.signal.aborted) return;
    const [dx, dy] = [event.clientX - down.clientX, event.clientY - down.clientY];
    if (turn) {
      editor.edit((draft) => turn(draft, dx / lens.height, -dy / lens.height), ended);
      return;
    }
    const ray = rayThrough(lens, [x + dx, y + dy]);
    const depthAt = (height: number): number => {
      const toPlane = (height - lens.position[1]) / ray[1];
      return toPlane > 0 ? Math.min(toPlane, FARTHEST * firstDepth) : FARTHEST * firstDepth;
    };
    const level = (event.shiftKey && !grip.isDirection) || grip.role === 'foot';
    const height = level ? grip.place(scene)[1] : lowestFor(scene, grip);
    if (level) depth = depthAt(height);
    // These can only slide along the body, which takes them nearer or farther.
    else if (grip.role === 'rim' || grip.role === 'lip') depth = depthOf(lens, grip.place(scene));
    let place = pointAlong(lens, ray, depth);
    if (level || place[1] < height) {
      place = pointAlong(lens, ray, Math.min(depthAt(height), depth));
      place[1] = height;
    }
    editor.edit((draft) => grip.moveTo(draft, place), ended);
  };
  const push = (event: WheelEvent): void => {
    event.preventDefault();
    event.stopPropagation();
    depth *= Math.exp(-0.0006 * wheelPixels(event));
    follow(event);
  };
  addEventListener('wheel', push, { capture: true, passive: false, signal: ended.signal });
  followPointer(down, element, follow, () => ended.abort());
  return ended;
}

/** Moves a grip by a share of the picture's height: to the right, up, and away. */
export function nudgeGrip(editor: Editor, grip: Grip, [across, upwards, away]: Vector): void {
  const { lens, scene } = editor;
  const turn = turnerFor(editor, grip);
  if (turn) {
    editor.edit((draft) => turn(draft, across, upwards), editor.burst(grip.label));
    return;
  }
  const from = grip.place(scene);
  const step = Math.abs(depthOf(lens, from)) * lens.pixelSize * lens.height;
  const [east, , south] = lens.right;
  const move: Vector = grip.role === 'foot' ? [across, 0, -upwards - away] : [across, upwards, -away];
  vec3.rotateY(move, move, blank(), Math.atan2(-south, east));
  const place = vec3.scaleAndAdd(blank(), from, move, step) as Vector;
  place[1] = Math.max(place[1], lowestFor(scene, grip));
  editor.edit((draft) => grip.moveTo(draft, place), editor.burst(grip.label));
}
