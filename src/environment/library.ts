// The page's environment images, by a built-in's name or a user's id: their files, and the maps made from them.

import { isBuiltIn } from '../scene/built-in-images.ts';
import { builtInFile } from './built-in.ts';
import { ImageError } from './errors.ts';
import { prepareInWorker } from './in-worker.ts';
import type { EnvironmentMap, Progress } from './prepare.ts';
import { storedFile, storeFile } from './storage.ts';

/** The map of an 8192×4096 image takes 180 MB. */
const MOST_MAPS = 3;

export interface LibraryEvents {
  /** Work on a user's image begins. */
  working(): { report(progress: Progress): void; end(): void };
  warning(message: string): void;
}

/** The first half of the file's SHA-256, so that the same file has the same id in every browser. */
async function idOf(bytes: ArrayBuffer): Promise<string> {
  if (!crypto.subtle) throw new ImageError('Images need a page that is served over HTTPS or from localhost.');
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', bytes), 0, 16);
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export class ImageLibrary {
  #events: LibraryEvents;
  /** Least recently asked for first. */
  #maps = new Map<string, Promise<EnvironmentMap | undefined>>();
  /** The files that the browser refused to store. */
  #unstored = new Map<string, Blob>();

  constructor(events: LibraryEvents) {
    this.#events = events;
  }

  /** Gives the same promise while the image is in use. An image that cannot be had gives undefined, and a warning. */
  map(image: string): Promise<EnvironmentMap | undefined> {
    return this.#remember(image, this.#maps.get(image) ?? this.#load(image));
  }

  /** A user's image, as it was given. */
  async file(id: string): Promise<Blob | undefined> {
    return this.#unstored.get(id) ?? storedFile(id);
  }

  /** Prepares a user's image and stores it. Rejects with an ImageError. */
  async add(file: Blob): Promise<{ id: string; map: EnvironmentMap }> {
    const { report, end } = this.#events.working();
    try {
      const map = await prepareInWorker(file, report);
      report({ stage: 'storing', done: 0.97 });
      const id = await this.store(file);
      this.#remember(id, Promise.resolve(map));
      return { id, map };
    } finally {
      end();
    }
  }

  /** Keeps a file without reading it as an image, and resolves with its id. */
  async store(file: Blob): Promise<string> {
    // A copy, because a File goes stale once its file on the disk is changed.
    const bytes = await file.arrayBuffer();
    const [id, copy] = [await idOf(bytes), new Blob([bytes])];
    try {
      await storeFile(id, copy);
    } catch {
      this.#unstored.set(id, copy);
      this.#events.warning(
        'This browser did not store the image, so a reload will lose it. Save the scene to keep it.',
      );
    }
    // An earlier try may have found it missing.
    this.#maps.delete(id);
    return id;
  }

  #remember(image: string, map: Promise<EnvironmentMap | undefined>): Promise<EnvironmentMap | undefined> {
    this.#maps.delete(image);
    this.#maps.set(image, map);
    for (const stale of [...this.#maps.keys()].slice(0, -MOST_MAPS)) this.#maps.delete(stale);
    return map;
  }

  async #load(image: string): Promise<EnvironmentMap | undefined> {
    try {
      if (isBuiltIn(image)) return await prepareInWorker(await builtInFile(image), () => undefined);
      const file = await this.file(image);
      if (!file) throw new ImageError('It is not stored in this browser. Drop its file here to bring it back.');
      const { report, end } = this.#events.working();
      return await prepareInWorker(file, report).finally(end);
    } catch (error) {
      const cause = error instanceof ImageError ? error.message : 'It could not be fetched. Reload to try again.';
      this.#events.warning(`The scene’s image did not open, so its sky is shown instead. ${cause}`);
      return undefined;
    }
  }
}
