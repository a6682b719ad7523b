// Scenes coming in and going out, as files and as links.

import { readSceneFile, writeSceneFile } from '../scene/attachment.ts';
import { fragmentToScene, sceneToFragment } from '../scene/link.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import { shorten } from '../scene/validate.ts';
import { byId, download, windowAspect } from './dom.ts';
import { type Environments, isImage, usersImageOf } from './environments.ts';
import { inform, messageOf, warn, withProgress } from './notices.ts';

const WITHOUT_IMAGE =
  'A link cannot carry your image, so it opens under a sky fitted to it. Save the scene to pass the image on.';

export async function saveFile(scene: Scene, environments: Environments): Promise<void> {
  try {
    const content = await environments.forSaving(scene);
    download('alhazen-scene.json', await withProgress('Saving the scene', (report) => writeSceneFile(content, report)));
  } catch (error) {
    warn(`The scene was not saved. ${messageOf(error)}`);
  }
}

export const chooseFile = (): void => byId('file').click();

export const chooseImage = (): void => byId('image-file').click();

async function openFile(environments: Environments, file: File, chosenAsImage = false): Promise<void> {
  try {
    if (chosenAsImage || (await isImage(file))) {
      inform(`Opened ${shorten(file.name)}. ${await environments.open(file)}`);
    } else {
      await environments.openScene(await withProgress('Reading the scene', (report) => readSceneFile(file, report)));
      inform(`Opened ${shorten(file.name)}.`);
    }
  } catch (error) {
    warn(`${shorten(file.name)} did not open. ${messageOf(error)}`);
  }
}

export function mountFiles(environments: Environments): void {
  for (const id of ['file', 'image-file']) {
    const input = byId<HTMLInputElement>(id);
    input.addEventListener('change', async () => {
      if (input.files?.[0]) await openFile(environments, input.files[0], id === 'image-file');
      // So that choosing the same file again is a change.
      input.value = '';
    });
  }
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    const [file, ...more] = event.dataTransfer?.files ?? [];
    if (!file) return;
    event.preventDefault();
    if (more.length > 0) warn(`${more.length + 1} files were dropped. Drop one scene or image at a time.`);
    else void openFile(environments, file);
  });
}

/** Resolves once the link that the page was opened with has been followed. */
export function mountLinks(store: SceneStore, environments: Environments): Promise<void> {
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
    const isWhole = usersImageOf(scene) === undefined;
    const fragment = environments.forLink(scene).then((linkable) => sceneToFragment(linkable, windowAspect()));
    const showInAddress = async (): Promise<void> => {
      const text = await fragment;
      linked = JSON.stringify(scene);
      if (scene === store.scene) setFragment(text);
    };
    // A link without the image stays out of the address, where it would win over the image at the next reload.
    if (isWhole) void showInAddress();
    const link = fragment.then((text) => new Blob([new URL(text, location.href).href], { type: 'text/plain' }));
    try {
      // Safari allows a write only within the click itself, so the clipboard is given a promise.
      await navigator.clipboard.write([new ClipboardItem({ 'text/plain': link })]);
      if (isWhole) inform('The link is copied. It holds the whole scene.');
      else warn(`The link is copied. ${WITHOUT_IMAGE}`);
    } catch {
      if (isWhole) return inform('The browser did not allow copying. The link is in the address bar.');
      await showInAddress();
      warn(`The browser did not allow copying. The link is in the address bar. ${WITHOUT_IMAGE}`);
    }
  });
  return follow();
}
