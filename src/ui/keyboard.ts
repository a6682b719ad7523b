// Keys for the camera, and shortcuts. A handle's own keys are in handles.ts.

import { grow } from '../scene/edits.ts';
import { orbit, pan, zoom } from '../scene/navigation.ts';
import type { Scene } from '../scene/schema.ts';
import { bodiesOf } from '../scene/shapes/shapes.ts';
import { byId } from './dom.ts';
import type { Editor } from './editor.ts';
import { focusOnSelection } from './focusing.ts';
import { ARROWS, type Keystroke, keystrokeOf } from './keys.ts';

const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 1 / 1.15, '=': 1 / 1.15, '-': 1.15 };
const RADIUS_KEYS: Partial<Record<string, number>> = { '[': 1 / 1.05, ']': 1.05 };

/** The change that a key stands for, while the picture has the focus. */
function changeFor(editor: Editor, key: string, shiftKey: boolean): ((scene: Scene) => void) | undefined {
  const [arrow, nearer, larger] = [ARROWS[key], ZOOM_KEYS[key], RADIUS_KEYS[key]];
  if (arrow && shiftKey) return (scene) => pan(scene, 0.04 * arrow[0], 0.04 * arrow[1]);
  if (arrow) return (scene) => orbit(scene, 0.06 * arrow[0], 0.06 * arrow[1]);
  if (nearer) return (scene) => zoom(scene, nearer);
  if (!larger) return undefined;
  return (scene) => {
    const placed = editor.body(scene);
    if (placed) grow(scene, placed, larger);
  };
}

/** The button that a key presses: those that have one say so in `data-key`. */
function buttonFor({ key, command }: Keystroke, shiftKey: boolean): HTMLElement | undefined {
  if (command) {
    if (key === 'z') return byId(shiftKey ? 'redo' : 'undo');
    return key === 'y' ? byId('redo') : undefined;
  }
  return [...document.querySelectorAll<HTMLElement>('[data-key]')].find(({ dataset }) => dataset.key === key);
}

function pickNextBody(editor: Editor, step: number): void {
  const bodies = bodiesOf(editor.scene);
  const current = bodies.findIndex(({ body }) => body === editor.body()?.body);
  const next = bodies.at((current + step) % bodies.length);
  if (!next) return;
  editor.select(next.kind, next.index);
  document.querySelector<HTMLElement>('.handle.body')?.focus();
}

export function mountKeyboard(editor: Editor): void {
  const isTyping = (target: Element): boolean =>
    target.matches('input:not([type=checkbox], [type=color]), textarea, dialog *');
  // In the capture phase, because the panel keeps its key events to itself.
  addEventListener(
    'keydown',
    (event) => {
      const target = event.target as Element;
      const stroke = keystrokeOf(event);
      const choosing = target.matches('select') && !stroke.command;
      const button = isTyping(target) || choosing || stroke.alt ? undefined : buttonFor(stroke, event.shiftKey);
      if (!button) return;
      event.preventDefault();
      button.click();
    },
    { capture: true },
  );
  addEventListener('keydown', (event) => {
    const onPicture = (event.target as Element).matches('body, canvas, .handle');
    const { key, command, alt } = keystrokeOf(event);
    if (!onPicture || event.defaultPrevented || command || alt) return;
    const change = changeFor(editor, key, event.shiftKey);
    if (change) editor.edit(change, editor.burst('keys'));
    else if (key === 'Escape') {
      editor.canvas.focus();
      editor.select(undefined);
    } else if (key === 'n') pickNextBody(editor, event.shiftKey ? -1 : 1);
    else if (key === 'f') focusOnSelection(editor);
    else return;
    event.preventDefault();
  });
}
