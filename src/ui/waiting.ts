// What the page shows while it waits for the GPU: one message, and before the first picture the preset's own, dimmed.

import { presetNameOf } from '../scene/presets.ts';
import type { SceneStore } from '../scene/store.ts';
import { byId, windowAspect } from './dom.ts';

/** A shorter wait is over before it could be read about. */
const PATIENCE_MS = 400;

export interface Waiting {
  /** Tells whether the scene waits for its shaders. */
  compiling(isWaiting: boolean): void;
  /** Tells that the canvas has a picture, or will have none. */
  end(): void;
}

/** `known` resolves once the scene that the page opens with is in the store. */
export function mountWaiting(store: SceneStore, known: Promise<unknown>): Waiting {
  const [notice, poster] = [byId('waiting'), byId<HTMLImageElement>('poster')];
  let timer: ReturnType<typeof setTimeout> | undefined;
  let isStarting = true;
  const showPoster = (): void => {
    if (!isStarting) return;
    const name = presetNameOf(store.scene, windowAspect());
    if (name) poster.src = `thumbnails/${name}.webp`;
    poster.hidden = !name;
  };
  void known.then(() => {
    showPoster();
    store.subscribe(showPoster);
  });
  const tell = (): void => {
    [notice.textContent, notice.hidden] = ['Compiling shaders for this scene…', false];
  };
  return {
    compiling(isWaiting) {
      if (isWaiting) timer ??= setTimeout(tell, PATIENCE_MS);
      else {
        clearTimeout(timer);
        [timer, notice.hidden] = [undefined, notice.hidden || !isStarting];
      }
    },
    end() {
      if (isStarting) [isStarting, notice.hidden, poster.hidden] = [false, true, true];
    },
  };
}
