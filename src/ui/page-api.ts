// window.alhazen, documented in docs/page-api.md.

import { type Capture, type CaptureOptions, capture } from '../render/picture/stills.ts';
import type { Renderer } from '../render/renderer.ts';
import { detachImage } from '../scene/attachment.ts';
import type { Size } from '../scene/camera.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import type { Environments } from './environments.ts';
import { type ClipOptions, exportClip, exportPng } from './exports.ts';

interface PageApi {
  load(scene: unknown): Promise<void>;
  loadEnvironment(image: Blob): Promise<void>;
  scene(): Scene;
  capture(options: CaptureOptions): Promise<Capture>;
  finished(): Promise<void>;
  exportPng(options: Size): Promise<Blob>;
  exportClip(options: ClipOptions): Promise<Blob>;
}

declare global {
  interface Window {
    alhazen?: PageApi;
  }
}

/** `onCall` runs ahead of every call. */
export function pageApi(
  store: SceneStore,
  renderer: Renderer,
  environments: Environments,
  onCall: () => void,
): PageApi {
  const call =
    <Values extends unknown[], Result>(method: (...values: Values) => Result) =>
    (...values: Values): Result => {
      onCall();
      return method(...values);
    };
  return {
    load: call(async (scene) => {
      renderer.checkRunning();
      await environments.openScene(detachImage(scene));
      await environments.settled();
      await renderer.shown(0);
    }),
    loadEnvironment: call(async (image) => {
      renderer.checkRunning();
      await environments.open(image);
      await renderer.shown(0);
    }),
    scene: call(() => structuredClone(store.scene)),
    capture: call(async (options) => {
      const { scene } = store;
      const map = await renderer.image.of(scene);
      return renderer.borrow((gpu, lost) => capture(gpu, scene, options, lost, map));
    }),
    finished: call(() => renderer.shown(1)),
    exportPng: call((options) => exportPng(renderer, store.scene, options)),
    exportClip: call((options) => exportClip(renderer, store.scene, options)),
  };
}
