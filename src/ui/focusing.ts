// The gesture that focuses the lens: a double click or a double tap on the picture, or F.

import { normalize, subtract, type Vector } from '../optics/vector.ts';
import { type Pixel, rayThrough } from '../scene/camera.ts';
import { focusAlong } from '../scene/focus.ts';
import type { Editor } from './editor.ts';
import { inform } from './notices.ts';

/** Two presses are one gesture within this time and this many pixels. Not every browser tells of a double tap. */
const DOUBLE = { ms: 400, pixels: 16 };
/** A press that moves further than this many pixels is a drag. */
const STILL = 4;

function focus(editor: Editor, direction: Vector): void {
  if (!editor.scene.camera.aperture) inform('The camera now has a lens. Its aperture is in the panel, under Camera.');
  editor.edit((draft) => focusAlong(draft, normalize(direction)));
}

/** Focuses on the selected body, or else on the middle of the picture. */
export function focusOnSelection(editor: Editor): void {
  const [{ lens }, placed] = [editor, editor.active === 'body' ? editor.body() : undefined];
  // A ring's anchor lies on its axis, so a ray to that would miss it.
  const nearest = placed?.shape.unrolled(placed.body, placed.shape.anchor(placed.body)).origin;
  const aim = placed?.kind === 'spheres' ? placed.shape.anchor(placed.body) : nearest;
  focus(editor, aim ? subtract(aim, lens.position) : lens.forward);
}

export function mountFocusing(editor: Editor, stage: HTMLElement): void {
  const isNear = (a: Pixel, b: Pixel, within = DOUBLE.pixels): boolean => Math.hypot(a[0] - b[0], a[1] - b[1]) < within;
  let [down, last]: [Pixel?, { pixel: Pixel; time: number }?] = [];
  stage.addEventListener('pointerdown', (event) => {
    const isOnPicture = (event.target as Element).matches('canvas, .handle');
    down = isOnPicture && event.isPrimary && event.button === 0 ? editor.pixelOf(event) : undefined;
  });
  stage.addEventListener('pointerup', (event) => {
    const pixel = editor.pixelOf(event);
    const isTap = down && isNear(down, pixel, STILL);
    const isSecond = isTap && last && event.timeStamp - last.time < DOUBLE.ms && isNear(last.pixel, pixel);
    last = isTap && !isSecond ? { pixel, time: event.timeStamp } : undefined;
    if (isSecond) focus(editor, rayThrough(editor.lens, pixel));
  });
}
