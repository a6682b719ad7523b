// Users' environment images on their way into and out of the scene.

import { UnsupportedImage } from '../environment/errors.ts';
import { formatOf, otherFormatOf } from '../environment/formats.ts';
import { ImageLibrary } from '../environment/library.ts';
import type { SceneWithImage } from '../scene/attachment.ts';
import { isBuiltIn } from '../scene/built-in-images.ts';
import { hasSunBelowHorizon, isSun, needsSun, withoutImage, withSun } from '../scene/environment.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import { withRoomForSun } from '../scene/validate.ts';
import { messageOf, showProgress, warn, warnForNow } from './notices.ts';

/** The id of the scene's image, unless it has none or a built-in one. */
export const usersImageOf = ({ environment }: Scene): string | undefined =>
  environment && !isBuiltIn(environment.image) ? environment.image : undefined;

/** By its content, or else by its name, so that a broken image is refused as an image and not as a scene. */
export async function isImage(file: File): Promise<boolean> {
  const start = new Uint8Array(await file.slice(0, 12).arrayBuffer());
  if (formatOf(start) ?? otherFormatOf(start)) return true;
  return file.type.startsWith('image/') || /\.(hdr|pic|exr)$/i.test(file.name);
}

export class Environments {
  readonly library = new ImageLibrary({ working: () => showProgress('Opening the image'), warning: warn });
  #store: SceneStore;
  #onAdded: () => void;
  /** Files take effect in the order they were given, however long each takes to decode. */
  #queue: Promise<unknown> = Promise.resolve();
  /** What was said of the last image to be added. It goes when the scene has another. */
  #warned: { id: string; dismissals: (() => void)[] } | undefined;

  /** `onAdded` is called for each new image, since the scene may already name it and so not change. */
  constructor(store: SceneStore, onAdded: () => void) {
    [this.#store, this.#onAdded] = [store, onAdded];
    store.subscribe(() => {
      if (this.#warned?.id !== usersImageOf(store.scene)) this.#dismissWarnings();
      void this.settled();
    });
    void this.settled();
  }

  /**
   * Resolves once the scene has its image's sun. A scene that was written by hand can lack it. One from an earlier
   * release can have a sun below the horizon, whose light is now left in the image and would count twice.
   */
  async settled(): Promise<void> {
    const id = usersImageOf(this.#store.scene);
    if (!id || !(needsSun(this.#store.scene) || hasSunBelowHorizon(this.#store.scene))) return;
    const map = await this.library.map(id);
    const { scene } = this.#store;
    if (!map || id !== usersImageOf(scene)) return;
    if (!needsSun(scene) && (map.sun || !hasSunBelowHorizon(scene))) return;
    if (!map.sun && !scene.environment?.sunPlacedFor && !scene.lights.some(isSun)) return;
    try {
      this.#store.amend(withRoomForSun(withSun(scene, map.sun)));
    } catch (error) {
      warn(`The image’s sun is left out. ${messageOf(error)}`);
    }
  }

  /** Makes a file the scene's environment, as one step of the history. Resolves with what to tell the user. */
  open(file: Blob): Promise<string> {
    return this.#inTurn(async () => {
      if (!(file instanceof Blob)) throw new TypeError('The image must be a Blob or a File.');
      const { id, map } = await this.library.add(file);
      const { scene } = this.#store;
      const kept = scene.environment?.image === id ? scene.environment : undefined;
      const environment = kept ?? { image: id, intensity: 1, rotation: 0 };
      this.#store.replace(withRoomForSun(withSun({ ...scene, environment }, map.sun)));
      this.#added(id, map.warnings);
      const { width, height } = map.levels[0];
      const stretched =
        Math.abs(width - 2 * height) > 2 ? ` It is ${width}×${height}, not 2:1, so it is stretched.` : '';
      return `${map.sun ? 'Its sun is now a light.' : 'It has no sun.'}${stretched}`;
    });
  }

  /** Opens a scene that may carry its image. If that is valid but cannot be read, the scene keeps it and shows its sky. */
  async openScene({ scene, image }: SceneWithImage): Promise<void> {
    const { environment } = scene;
    if (!image || !environment) return this.#store.replace(scene);
    await this.#inTurn(async () => {
      const { id, map } = await this.library.add(image).catch(async (error) => {
        if (error instanceof UnsupportedImage) return { id: await this.library.store(image), map: undefined };
        throw new Error(`Its image, environment.data, did not open. ${messageOf(error)}`);
      });
      this.#store.replace({ ...scene, environment: { ...environment, image: id } });
      this.#added(id, map?.warnings ?? []);
    });
  }

  async forSaving(scene: Scene): Promise<SceneWithImage> {
    const id = usersImageOf(scene);
    const image = id === undefined ? undefined : await this.library.file(id);
    if (id && !image) warn('The scene’s image is not stored in this browser, so the saved file does not carry it.');
    return { scene, image };
  }

  async forLink(scene: Scene): Promise<Scene> {
    const id = usersImageOf(scene);
    return id ? withoutImage(scene, await this.library.map(id)) : scene;
  }

  #added(id: string, warnings: string[]): void {
    this.#warned = { id, dismissals: warnings.map(warnForNow) };
    this.#onAdded();
  }

  #dismissWarnings(): void {
    for (const dismiss of this.#warned?.dismissals ?? []) dismiss();
    this.#warned = undefined;
  }

  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(job);
    this.#queue = result.catch(() => undefined);
    return result;
  }
}
