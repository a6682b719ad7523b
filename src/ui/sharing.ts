// Scenes coming in and going out, as files and as links.

import { checkSize, decodeScene, formatScene } from '../scene/file.ts';
import { fragmentToScene, sceneToFragment } from '../scene/link.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import { shorten } from '../scene/validate.ts';
import { byId, download, windowAspect } from './dom.ts';
import { inform, messageOf, warn } from './notices.ts';

export function saveFile(scene: Scene): void {
  download('alhazen-scene.json', new Blob([formatScene(scene)], { type: 'application/json' }));
}

export const chooseFile = (): void => byId('file').click();

async function openFile(store: SceneStore, file: File): Promise<void> {
  try {
    checkSize(file.size);
    store.replace(decodeScene(new Uint8Array(await file.arrayBuffer())));
    inform(`Opened ${shorten(file.name)}.`);
  } catch (error) {
    warn(`${shorten(file.name)} did not open. ${messageOf(error)}`);
  }
}

export function mountFiles(store: SceneStore): void {
  const input = byId<HTMLInputElement>('file');
  input.addEventListener('change', async () => {
    if (input.files?.[0]) await openFile(store, input.files[0]);
    // So that choosing the same file again is a change.
    input.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    const [file, ...more] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    if (more.length > 0) warn(`${more.length + 1} files were dropped. Drop one scene at a time.`);
    else void openFile(store, file);
  });
}

/** Resolves once the link that the page was opened with has been followed. */
export function mountLinks(store: SceneStore): Promise<void> {
  const setFragment = (fragment: string): void =>
    history.replaceState(null, '', location.pathname + location.search + fragment);
  /** The scene that the address stands for, as JSON. */
  let linked: string | undefined;

  const follow = async (): Promise<void> => {
    const { hash } = location;
    try {
      const scene = await fragmentToScene(hash, windowAspect());
      if (!scene || hash !== location.hash) return;
      linked = JSON.stringify(scene);
      store.replace(scene);
    } catch (error) {
      warn(`The link did not open. ${messageOf(error)}`);
    }
  };
  addEventListener('hashchange', follow);
  // An address that no longer stands for the scene would win over the edits at the next reload.
  store.subscribe(() => {
    if (location.hash && JSON.stringify(store.scene) !== linked) setFragment('');
  });

  byId('copy-link').addEventListener('click', async () => {
    const { scene } = store;
    const link = sceneToFragment(scene, windowAspect()).then((fragment) => {
      linked = JSON.stringify(scene);
      if (scene === store.scene) setFragment(fragment);
      return new Blob([new URL(fragment, location.href).href], { type: 'text/plain' });
    });
    try {
      // Safari allows a write only within the click itself, so the clipboard is given a promise.
      await navigator.clipboard.write([new ClipboardItem({ 'text/plain': link })]);
      inform('The link is copied. It holds the whole scene.');
    } catch {
      inform('The browser did not allow copying. The link is in the address bar.');
    }
  });
  return follow();
}
