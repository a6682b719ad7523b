// A button over each grip, so that it can be dragged, focused and moved by keys.

import { type Pixel, project } from '../scene/camera.ts';
import { toHex } from './color.ts';
import { byId, html } from './dom.ts';
import { dragGrip, nudgeGrip } from './drag.ts';
import type { Editor } from './editor.ts';
import { type Grip, gripsOf } from './grips.ts';
import { ARROWS, keystrokeOf } from './keys.ts';
import { type Box, bearingOf, boxAround, edgePixel, labelPixel, pixelInView } from './placement.ts';

/** Of the picture's height, for one press of a key. */
const STEP = 0.015;
const DEPTH_KEYS: Partial<Record<string, number>> = { PageUp: 1, w: 1, PageDown: -1, s: -1 };
/** What lies over the picture. */
const OVERLAYS = 'header > *, .card, .bar, #panel > *';
/** As the style sheet has it. */
const INVITATION = { width: 112, height: 24 };

/** The others show only on what has been picked. */
const ALWAYS_THERE: Grip['role'][] = ['light', 'aim', 'body'];

/** The transform that puts an element at a pixel, turned clockwise by an angle. */
const turned = ([x, y]: Pixel, angle: number): string => `translate(${x}px, ${y}px) rotate(${angle}rad)`;

const facing = (from: Pixel, to: Pixel): string => turned(from, Math.atan2(to[1] - from[1], to[0] - from[0]));

/** The transform of a tie, which is 100 px long. */
const lineBetween = (from: Pixel, to: Pixel): string =>
  `${facing(from, to)} scaleX(${Math.hypot(to[0] - from[0], to[1] - from[1]) / 100})`;

/** Measures the overlays when one changes size, since doing so in each frame of a drag would lay the page out again. */
function watchOverlays(canvas: Element, onChange: (boxes: Box[]) => void): void {
  const overlays = [...document.querySelectorAll(OVERLAYS)];
  const observer = new ResizeObserver(() => {
    const { x, y } = canvas.getBoundingClientRect();
    const boxes = overlays.map((overlay) => overlay.getBoundingClientRect()).filter(({ width }) => width > 0);
    onChange(
      boxes.map((box) => ({ left: box.left - x, top: box.top - y, right: box.right - x, bottom: box.bottom - y })),
    );
  });
  for (const element of [canvas, ...overlays]) observer.observe(element);
}

/** Call once the panel is mounted. */
export function mountHandles(editor: Editor): void {
  const layer = byId('handles');
  // From the active grip to its aim or tilt, and to its foot.
  const ties = { aim: html('div'), foot: html('div') };
  byId('ties').append(ties.aim, ties.foot);
  const buttons = new Map<string, HTMLButtonElement>();
  const grips = new WeakMap<Element, Grip>();
  const gripAt = (event: Event): Grip => grips.get(event.target as Element) as Grip;

  layer.addEventListener('pointerdown', (event) => {
    if (event.button === 0) dragGrip(editor, gripAt(event), event, event.target as Element);
  });
  // The first light says that it can be dragged, until something has been picked.
  const invitation = byId('invitation');
  layer.addEventListener('focusin', (event) => editor.select(gripAt(event).kind, gripAt(event).index));
  layer.addEventListener('keydown', (event) => {
    const { key, command, alt } = keystrokeOf(event);
    if (command || alt) return;
    const grip = gripAt(event);
    const [across, upwards] = ARROWS[key] ?? [0, 0];
    const away = DEPTH_KEYS[key] ?? 0;
    const step = event.shiftKey ? 5 * STEP : STEP;
    if (across || upwards || away) nudgeGrip(editor, grip, [across * step, upwards * step, away * step]);
    else if (key === 'Delete' || key === 'Backspace') {
      editor.remove(grip.kind, grip.index);
      editor.canvas.focus();
    } else return;
    event.preventDefault();
  });

  let overlays: Box[] = [];
  const refresh = (): void => {
    const { scene, lens } = editor;
    // The sphere that a first visit selects shows only its rim, which keeps the first picture clear.
    const isActive = ({ kind, index, role }: Grip): boolean =>
      editor.isActive(kind, index) && (editor.hasPicked || role !== 'foot');
    /** A light that is out of view waits at the edge, and points to where it is. */
    const placeOf = (grip: Grip): { pixel?: Pixel; bearing?: number } => {
      const place = grip.place(scene);
      const pixel = project(lens, place);
      if (grip.role !== 'light' || pixelInView(lens, place) || !(pixel || grip.isDirection)) return { pixel };
      const bearing = bearingOf(lens, place);
      return { pixel: edgePixel(lens, bearing, overlays), bearing };
    };
    const current = gripsOf(editor);
    for (const [label, button] of buttons) {
      if (current.some((grip) => grip.label === label)) continue;
      buttons.delete(label);
      button.remove();
    }
    const tied = new Set<HTMLElement>();
    const lightBoxes: Box[] = [];
    current.forEach((grip, order) => {
      const button =
        buttons.get(grip.label) ?? html('button', { type: 'button', 'aria-label': grip.label, title: grip.label });
      buttons.set(grip.label, button);
      grips.set(button, grip);
      // Moving a button that is in place would take its focus and its pointer.
      if (layer.children[order] !== button) layer.insertBefore(button, layer.children[order]);
      const { pixel, bearing } = placeOf(grip);
      button.className = `handle ${grip.role}${isActive(grip) ? ' active' : ''}`;
      button.hidden = !pixel || (!isActive(grip) && !ALWAYS_THERE.includes(grip.role));
      if (!pixel) return;
      const light = grip.role === 'light' ? scene.lights[grip.index] : undefined;
      const aim = (light?.type === 'spot' && project(lens, light.target)) || pixel;
      button.style.transform = bearing === undefined ? facing(pixel, aim) : turned(pixel, bearing);
      if (light) {
        button.classList.add(bearing === undefined ? light.type : 'outside');
        lightBoxes.push(boxAround(pixel));
      }
      if (grip.kind === 'lights') button.style.color = toHex(scene.lights[grip.index].color);
      const anchor = grip.anchor && isActive(grip) && project(lens, grip.anchor.place(scene));
      if (!anchor) return;
      const tie = grip.role === 'foot' ? ties.foot : ties.aim;
      tie.style.transform = lineBetween(anchor, pixel);
      tied.add(tie);
    });
    for (const tie of Object.values(ties)) tie.hidden = !tied.has(tie);
    const firstLight = scene.lights.length > 0 && !editor.hasPicked && placeOf(current[0]).pixel;
    const label = firstLight && labelPixel(firstLight, INVITATION, lens, [...overlays, ...lightBoxes.slice(1)]);
    invitation.hidden = !label;
    if (label) invitation.style.transform = turned(label, 0);
  };
  editor.watch(refresh);
  watchOverlays(editor.canvas, (boxes) => {
    overlays = boxes;
    refresh();
  });
}
