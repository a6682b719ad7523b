// A button over each grip, so that it can be dragged, focused and moved by keys.

import { clamp } from '../optics/vector.ts';
import { type Pixel, project } from '../scene/camera.ts';
import { toHex } from './color.ts';
import { byId, html } from './dom.ts';
import { dragGrip, nudgeGrip } from './drag.ts';
import type { Editor } from './editor.ts';
import { type Grip, gripsOf } from './grips.ts';
import { ARROWS, keystrokeOf } from './keys.ts';

/** Of the picture's height, for one press of a key. */
const STEP = 0.015;
const DEPTH_KEYS: Partial<Record<string, number>> = { PageUp: 1, w: 1, PageDown: -1, s: -1 };
/** A light outside the picture waits this far inside its edge. */
const MARGIN = 12;

/** The others show only on what has been picked. */
const ALWAYS_THERE: Grip['role'][] = ['light', 'aim', 'body'];

/** The transform that puts an element at one pixel, turned towards another. */
const facing = ([x0, y0]: Pixel, [x1, y1]: Pixel): string =>
  `translate(${x0}px, ${y0}px) rotate(${Math.atan2(y1 - y0, x1 - x0)}rad)`;

/** The transform of a tie, which is 100 px long. */
const lineBetween = (from: Pixel, to: Pixel): string =>
  `${facing(from, to)} scaleX(${Math.hypot(to[0] - from[0], to[1] - from[1]) / 100})`;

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

  editor.watch(() => {
    const { scene, lens } = editor;
    const isActive = ({ kind, index }: Grip): boolean => editor.isActive(kind, index);
    const pixelFor = (grip: Grip): Pixel | undefined => {
      const pixel = project(lens, grip.place(scene));
      if (!pixel || grip.role !== 'light') return pixel;
      return [clamp(pixel[0], MARGIN, lens.width - MARGIN), clamp(pixel[1], MARGIN, lens.height - MARGIN)];
    };
    const current = gripsOf(editor);
    for (const [label, button] of buttons) {
      if (current.some((grip) => grip.label === label)) continue;
      buttons.delete(label);
      button.remove();
    }
    const tied = new Set<HTMLElement>();
    current.forEach((grip, order) => {
      const button =
        buttons.get(grip.label) ?? html('button', { type: 'button', 'aria-label': grip.label, title: grip.label });
      buttons.set(grip.label, button);
      grips.set(button, grip);
      // Moving a button that is in place would take its focus and its pointer.
      if (layer.children[order] !== button) layer.insertBefore(button, layer.children[order]);
      const pixel = pixelFor(grip);
      button.className = `handle ${grip.role}${isActive(grip) ? ' active' : ''}`;
      button.hidden = !pixel || (!isActive(grip) && !ALWAYS_THERE.includes(grip.role));
      if (!pixel) return;
      const light = grip.role === 'light' ? scene.lights[grip.index] : undefined;
      button.style.transform = facing(pixel, (light?.type === 'spot' && project(lens, light.target)) || pixel);
      if (light) button.classList.add(light.type);
      if (grip.kind === 'lights') button.style.color = toHex(scene.lights[grip.index].color);
      const anchor = grip.anchor && isActive(grip) && project(lens, grip.anchor.place(scene));
      if (!anchor) return;
      const tie = grip.role === 'foot' ? ties.foot : ties.aim;
      tie.style.transform = lineBetween(anchor, pixel);
      tied.add(tie);
    });
    for (const tie of Object.values(ties)) tie.hidden = !tied.has(tie);
    if (editor.hasPicked) invitation.remove();
    const inviting = scene.lights.length > 0 && pixelFor(current[0]);
    invitation.hidden = !inviting;
    if (!inviting) return;
    invitation.style.transform = facing(inviting, inviting);
    invitation.classList.toggle('leftwards', inviting[0] > lens.width - 150);
  });
}
