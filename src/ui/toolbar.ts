import { framed, PRESETS, presetNameOf } from '../scene/presets.ts';
import { byId, html, windowAspect } from './dom.ts';
import type { Editor } from './editor.ts';

/** Presets, history and help. */
export function mountToolbar(editor: Editor): void {
  const { store } = editor;
  const presets = [...PRESETS].map(([name, { title, scene }], index) => {
    const button = html('button', { type: 'button', 'data-key': index + 1, name }, title);
    button.addEventListener('click', () => {
      store.replace(framed(scene, windowAspect()));
      editor.select(undefined);
    });
    return button;
  });
  byId('presets').append(...presets);
  const [undo, redo] = [byId('undo'), byId('redo')];
  undo.addEventListener('click', () => store.undo());
  redo.addEventListener('click', () => store.redo());
  byId('show-help').addEventListener('click', () => byId<HTMLDialogElement>('help').showModal());

  editor.watch(() => {
    const current = presetNameOf(store.scene, windowAspect());
    for (const button of presets) button.ariaPressed = String(button.name === current);
    // Not `disabled`, which would take the focus away.
    undo.ariaDisabled = String(!store.canUndo);
    redo.ariaDisabled = String(!store.canRedo);
  });
}
