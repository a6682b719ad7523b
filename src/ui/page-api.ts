// window.alhazen, documented in docs/page-api.md.

import { type Capture, type CaptureOptions, capture } from '../render/picture/stills.ts';
import type { Renderer } from '../render/renderer.ts';
import { detachImage } from '../scene/attachment.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import type { Environments } from './environments.ts';

interface PageApi {
  load(scene: unknown): Promise<void>;
  loadEnvironment(image: Blob): Promise<void>;
  scene(): Scene;
  capture(options: CaptureOptions): Promise<Capture>;
  finished(): Promise<void>;
}

declare global {
  interface Window {
    alhazen?: PageApi;
  }
}

export const pageApi = (store: SceneStore, renderer: Renderer, environments: Environments): PageApi => ({
  async load(scene) {
    await environments.openScene(detachImage(scene));
    await environments.settled();
    await renderer.shown(0);
  },
  async loadEnvironment(image) {
    await environments.open(image);
    await renderer.shown(0);
  },
  scene: () => structuredClone(store.scene),
  async capture(options) {
    const { scene } = store;
    const map = await renderer.image.of(scene);
    return renderer.borrow((gpu, lost) => capture(gpu, scene, options, lost, map));
  },
  finished: () => renderer.shown(1),
});
