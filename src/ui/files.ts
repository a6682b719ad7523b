// Scenes coming in and going out as files.

import { readSceneFile, writeSceneFile } from '../scene/attachment.ts';
import type { Scene } from '../scene/schema.ts';
import { shorten } from '../scene/validate.ts';
import { byId, download } from './dom.ts';
import { type Environments, isImage } from './environments.ts';
import { inform, messageOf, succeeded, warn, withProgress } from './notices.ts';

export async function saveFile(scene: Scene, environments: Environments): Promise<void> {
  try {
    const content = await environments.forSaving(scene);
    download('alhazen-scene.json', await withProgress('Saving the scene', (report) => writeSceneFile(content, report)));
    succeeded('save');
  } catch (error) {
    warn(`The scene was not saved. ${messageOf(error)}`, 'save');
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
    succeeded('open');
  } catch (error) {
    warn(`${shorten(file.name)} did not open. ${messageOf(error)}`, 'open');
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
    if (more.length > 0) warn(`${more.length + 1} files were dropped. Drop one scene or image at a time.`, 'open');
    else void openFile(environments, file);
  });
}
