import { framed, PRESETS, presetNameOf } from '../scene/presets.ts';
import { byId, html, windowAspect } from './dom.ts';
import type { Editor } from './editor.ts';

/** On a phone the presets fold behind the name of the current one, with a step to either side. */
function mountPresets(editor: Editor): void {
  const { store } = editor;
  const toggle = byId('show-presets');
  let last = 0;
  const buttons = [...PRESETS].map(([name, { title, scene }], index) => {
    const button = html('button', { type: 'button', name, ...(index < 10 && { 'data-key': (index + 1) % 10 }) }, title);
    button.addEventListener('click', () => {
      store.replace(framed(scene, windowAspect()));
      editor.select(undefined);
      toggle.ariaExpanded = 'false';
    });
    return button;
  });
  byId('presets').append(...buttons);
  const step = (by: number) => (): void => buttons.at((last + by) % buttons.length)?.click();
  byId('previous-preset').addEventListener('click', step(-1));
  byId('next-preset').addEventListener('click', step(1));
  toggle.addEventListener('click', () => {
    toggle.ariaExpanded = String(toggle.ariaExpanded !== 'true');
  });

  editor.watch(() => {
    const name = presetNameOf(store.scene, windowAspect());
    const current = buttons.findIndex((button) => button.name === name);
    if (current >= 0) last = current;
    for (const [index, button] of buttons.entries()) button.ariaPressed = String(index === current);
    const title = current < 0 ? 'Presets' : `Preset: ${buttons[current].textContent}`;
    if (toggle.textContent !== title) toggle.textContent = title;
  });
}

/** Presets, history and help. */
export function mountToolbar(editor: Editor): void {
  const { store } = editor;
  mountPresets(editor);
  const [undo, redo] = [byId('undo'), byId('redo')];
  undo.addEventListener('click', () => store.undo());
  redo.addEventListener('click', () => store.redo());
  byId('show-help').addEventListener('click', () => byId<HTMLDialogElement>('help').showModal());

  editor.watch(() => {
    // Not `disabled`, which would take the focus away.
    undo.ariaDisabled = String(!store.canUndo);
    redo.ariaDisabled = String(!store.canRedo);
  });
}
