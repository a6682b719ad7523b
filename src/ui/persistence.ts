// Keeps the scene over a reload. Each tab keeps whatever it shows, and a new tab starts from the last scene that was
// edited. A scene that loses that place to another goes on a list of earlier ones.

import { parseScene } from '../scene/file.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import { messageOf, warn } from './notices.ts';

const KEY = 'alhazen.scene';
const SET_ASIDE = 'alhazen.scene.unreadable';
const EARLIER = 'alhazen.scene.earlier';
const MOST_EARLIER = 10;
const DELAY_MS = 250;

/** With storage switched off there is nothing to restore. Saving will say so. */
export function read(key: string, storage: 'localStorage' | 'sessionStorage' = 'localStorage'): string | undefined {
  try {
    return window[storage].getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

let warned = false;

export function write(key: string, text: string, storage: 'localStorage' | 'sessionStorage' = 'localStorage'): void {
  try {
    window[storage].setItem(key, text);
  } catch {
    if (!warned)
      warn('This browser lets the page store nothing, so a reload will lose the scene. Save it, or copy its link.');
    warned = true;
  }
}

/** The scene that this tab opens with. It is only a visit if the tab was showing something else than the kept one. */
export function storedScene(): { scene: Scene; isVisit: boolean } | undefined {
  const text = read(KEY, 'sessionStorage') ?? read(KEY);
  if (text === undefined) return undefined;
  try {
    return { scene: parseScene(text), isVisit: text !== read(KEY) };
  } catch (error) {
    warn(
      `The scene kept in this browser did not open. ${messageOf(error)} Its text is set aside in localStorage, as "${SET_ASIDE}".`,
    );
    write(SET_ASIDE, text);
    return undefined;
  }
}

function earlierTexts(): string[] {
  try {
    return [...JSON.parse(read(EARLIER) ?? '[]')].filter((text) => typeof text === 'string');
  } catch {
    return [];
  }
}

/** The texts of the kept scene and of those before it, the latest first. */
export const keptTexts = (): string[] => [...new Set([read(KEY) ?? [], earlierTexts()].flat())];

export function keepStored(store: SceneStore): void {
  /** The kept text that this tab's edits go on from, and the work that it is a state of. */
  let last = { text: store.provenance.isVisit ? undefined : read(KEY), work: store.provenance.work };
  let waiting: { scene: Scene; work: object } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const keep = (): void => {
    if (!waiting) return;
    const [replaced, text] = [read(KEY), JSON.stringify(waiting.scene)];
    const isContinued = replaced === last.text && waiting.work === last.work;
    if (replaced !== text && !isContinued) write(EARLIER, JSON.stringify(keptTexts().slice(0, MOST_EARLIER)));
    write(KEY, text);
    [last, waiting] = [{ text, work: waiting.work }, undefined];
  };
  const flush = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    write(KEY, JSON.stringify(store.scene), 'sessionStorage');
    keep();
  };
  store.subscribe(() => {
    // Until the user has done something, there is nothing of theirs to keep, and another tab's scene must stay.
    if (!store.hasHistory) return;
    const { work, isVisit } = store.provenance;
    if (!isVisit) waiting = { scene: store.scene, work };
    timer ??= setTimeout(flush, DELAY_MS);
  });
  addEventListener('pagehide', flush);
}
