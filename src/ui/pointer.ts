// Mouse, pen and touch on the picture itself: bodies are dragged, and anywhere else moves the camera.

import { clamp, normalize } from '../optics/vector.ts';
import { depthOf, type Pixel, rayThrough } from '../scene/camera.ts';
import { orbit, pan, zoom } from '../scene/navigation.ts';
import { firstHit, type Placed } from '../scene/shapes/shapes.ts';
import { byId, followPointer } from './dom.ts';
import { dragGrip, wheelPixels } from './drag.ts';
import type { Editor } from './editor.ts';
import { mountFocusing } from './focusing.ts';
import { bodyGrip } from './grips.ts';

/** Radians for a drag over the picture's height. */
const ORBIT_SPEED = 2.6;

/** The body under a pixel. A planet, or a body that fills the view, is scenery. */
function bodyUnder({ scene, lens }: Editor, pixel: Pixel): Placed | undefined {
  const { placed } = firstHit(scene, lens.position, normalize(rayThrough(lens, pixel)));
  if (!placed) return undefined;
  const { center, radius } = placed.shape.bounds(placed.body);
  const fillsView = radius > 0.7 * depthOf(lens, center) * lens.pixelSize * Math.max(lens.width, lens.height);
  return placed.body.material.type === 'planet' || fillsView ? undefined : placed;
}

/** The logarithm of a wheel event's zoom. A pinch on a touchpad comes with Ctrl, in steps far smaller than a notch. */
function zoomStep(event: WheelEvent): number {
  const pixels = wheelPixels(event);
  const [turned, pinched] = [0.0012 * pixels, clamp(0.01 * pixels, -0.12, 0.12)];
  return event.ctrlKey && Math.abs(pinched) > Math.abs(turned) ? pinched : turned;
}

function middleAndSpan(pixels: Pixel[]): [number, number, number] {
  const [[x1, y1], [x2, y2] = [x1, y1]] = pixels;
  return [(x1 + x2) / 2, (y1 + y2) / 2, Math.hypot(x2 - x1, y2 - y1)];
}

export function mountPointer(editor: Editor): void {
  const { canvas } = editor;
  const pointers = new Map<number, Pixel>();
  let gesture = {};
  let bodyDrag: AbortController | undefined;

  const moveCamera = (event: PointerEvent): void => {
    const [x0, y0, span0] = middleAndSpan([...pointers.values()]);
    pointers.set(event.pointerId, editor.pixelOf(event));
    if (bodyDrag && !bodyDrag.signal.aborted) return;
    const [x1, y1, span1] = middleAndSpan([...pointers.values()]);
    const [dx, dy] = [(x1 - x0) / canvas.clientHeight, (y1 - y0) / canvas.clientHeight];
    if (dx === 0 && dy === 0 && span0 === span1) return;
    const pans = pointers.size > 1 || event.shiftKey || event.buttons > 1;
    editor.edit((scene) => {
      if (pans) pan(scene, -dx, dy);
      else orbit(scene, -dx * ORBIT_SPEED, dy * ORBIT_SPEED);
      if (span0 > 0 && span1 > 0) zoom(scene, span0 / span1);
    }, gesture);
  };

  canvas.addEventListener('pointerdown', (event) => {
    // A second finger turns the drag of a body into a pinch.
    bodyDrag?.abort();
    if (pointers.size === 0) {
      gesture = {};
      const placed = event.button === 0 && bodyUnder(editor, editor.pixelOf(event));
      if (placed) bodyDrag = dragGrip(editor, bodyGrip(editor.scene, placed), event, canvas);
      else editor.select(undefined);
    }
    pointers.set(event.pointerId, editor.pixelOf(event));
    followPointer(event, canvas, moveCamera, () => {
      pointers.delete(event.pointerId);
      // The keys act on whichever handle has the focus.
      if (editor.active === 'body') document.querySelector<HTMLElement>('.handle.body')?.focus({ preventScroll: true });
    });
  });
  canvas.addEventListener('pointermove', (event) => {
    if (pointers.size === 0) canvas.style.cursor = bodyUnder(editor, editor.pixelOf(event)) ? 'move' : 'grab';
  });
  mountFocusing(editor, byId('stage'));
  canvas.addEventListener('contextmenu', (event) => event.preventDefault());
  byId('stage').addEventListener(
    'wheel',
    (event) => {
      event.preventDefault();
      const factor = Math.exp(zoomStep(event));
      editor.edit((scene) => zoom(scene, factor), editor.burst('zoom'));
    },
    { passive: false },
  );
}
