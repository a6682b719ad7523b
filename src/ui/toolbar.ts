import { byId } from './dom.ts';
import type { Editor } from './editor.ts';

/** History and help. */
export function mountToolbar(editor: Editor): void {
  const { store } = editor;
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
