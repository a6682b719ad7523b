// A button over each grip, so that it can be dragged, focused and moved by keys.

import { type Pixel, project } from '../scene/camera.ts';
import { toHex } from './color.ts';
import { byId, html } from './dom.ts';
import { dragGrip, nudgeGrip } from './drag.ts';
import type { Editor } from './editor.ts';
import { type Grip, gripsOf } from './grips.ts';
import { ARROWS, keystrokeOf } from './keys.ts';
import { HEADER, OVERLAYS, watchBoxes } from './overlays.ts';
import {
  type Box,
  bearingOf,
  boxAround,
  edgePixel,
  freePixelNear,
  isCovered,
  labelPixel,
  pixelInView,
} from './placement.ts';

/** Of the picture's height, for one press of a key. */
const STEP = 0.015;
const DEPTH_KEYS: Partial<Record<string, number>> = { PageUp: 1, w: 1, PageDown: -1, s: -1 };
/** As the style sheet has it. */
const INVITATION = { width: 112, height: 24 };

/** The others show only on what has been picked. */
const ALWAYS_THERE: Grip['role'][] = ['light', 'aim', 'body'];

/** The transform that puts an element at a pixel, turned clockwise by an angle. */
const turned = ([x, y]: Pixel, angle: number): string => `translate(${x}px, ${y}px) rotate(${angle}rad)`;

const angleFrom = (from: Pixel, to: Pixel): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

const facing = (from: Pixel, to: Pixel): string => turned(from, angleFrom(from, to));

/** The transform of a tie, which is 100 px long. */
const lineBetween = (from: Pixel, to: Pixel): string =>
  `${facing(from, to)} scaleX(${Math.hypot(to[0] - from[0], to[1] - from[1]) / 100})`;

/** Call once the panel is mounted. After each change, `onPlaced` gets the boxes of the handles and the overlays. */
export function mountHandles(editor: Editor, onPlaced: (taken: Box[]) => void): void {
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
  let header: Box[] = [];
  const refresh = (): void => {
    const { scene, lens } = editor;
    // The sphere that a first visit selects shows only its rim, which keeps the first picture clear.
    const isActive = ({ kind, index, role }: Grip): boolean =>
      editor.isActive(kind, index) && (editor.hasPicked || role !== 'foot');
    /** Handles keep off the header's text, and a light out of view has its handle at the edge. `bearing` points to it. */
    const placeOf = (grip: Grip): { pixel?: Pixel; bearing?: number } => {
      const place = grip.place(scene);
      const pixel = project(lens, place);
      if (grip.role === 'light' && !pixelInView(lens, place) && (pixel || grip.isDirection)) {
        const bearing = bearingOf(lens, place);
        return { pixel: edgePixel(lens, bearing, overlays), bearing };
      }
      // A light has nothing but its handle to be grabbed by, so that keeps clear of the controls too.
      const avoided = grip.role === 'light' ? overlays : header;
      const beside = pixel && isCovered(boxAround(pixel), avoided) && freePixelNear(pixel, lens, overlays);
      return beside ? { pixel: beside, bearing: angleFrom(beside, pixel) } : { pixel };
    };
    const current = gripsOf(editor);
    for (const [label, button] of buttons) {
      if (current.some((grip) => grip.label === label)) continue;
      buttons.delete(label);
      button.remove();
    }
    const tied = new Set<HTMLElement>();
    const lightBoxes: Box[] = [];
    const taken = [...overlays];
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
      if (!button.hidden) taken.push(boxAround(pixel));
      const light = grip.role === 'light' ? scene.lights[grip.index] : undefined;
      const aim = (light?.type === 'spot' && project(lens, light.target)) || pixel;
      button.style.transform = light && bearing !== undefined ? turned(pixel, bearing) : facing(pixel, aim);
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
    onPlaced(taken);
  };
  editor.watch(refresh);
  watchBoxes(editor.canvas, HEADER, (boxes) => {
    header = boxes;
  });
  watchBoxes(editor.canvas, OVERLAYS, (boxes) => {
    overlays = boxes;
    refresh();
  });
}
