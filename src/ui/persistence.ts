// Keeps the scene over a reload. Each tab keeps its own, and a new tab starts from the last one edited.

import { parseScene } from '../scene/file.ts';
import type { Scene } from '../scene/schema.ts';
import type { SceneStore } from '../scene/store.ts';
import { messageOf, warn } from './notices.ts';

const KEY = 'alhazen.scene';
const SET_ASIDE = 'alhazen.scene.unreadable';
const DELAY_MS = 250;

export function storedScene(): Scene | undefined {
  let text: string | null = null;
  try {
    text = sessionStorage.getItem(KEY) ?? localStorage.getItem(KEY);
    return text === null ? undefined : parseScene(text);
  } catch (error) {
    // With storage switched off there is nothing to restore. Saving will say so.
    if (text === null) return undefined;
    warn(
      `The scene kept in this browser did not open. ${messageOf(error)} Its text is set aside in localStorage, as "${SET_ASIDE}".`,
    );
    write(SET_ASIDE, text);
    return undefined;
  }
}

let warned = false;

function write(key: string, text: string): void {
  try {
    sessionStorage.setItem(key, text);
    localStorage.setItem(key, text);
  } catch {
    if (!warned)
      warn('This browser lets the page store nothing, so a reload will lose the scene. Save it, or copy its link.');
    warned = true;
  }
}

export function keepStored(store: SceneStore): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const flush = (): void => {
    if (timer === undefined) return;
    clearTimeout(timer);
    timer = undefined;
    write(KEY, JSON.stringify(store.scene));
  };
  store.subscribe(() => {
    // Until the user has done something, there is nothing of theirs to keep, and another tab's scene must stay.
    if (store.hasHistory) timer ??= setTimeout(flush, DELAY_MS);
  });
  addEventListener('pagehide', flush);
}
