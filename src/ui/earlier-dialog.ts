// The dialog that brings back a scene which this browser has kept.

import { parseScene } from '../scene/file.ts';
import type { Scene } from '../scene/schema.ts';
import { BODY_KINDS, listOf, SHAPES } from '../scene/shapes/shapes.ts';
import type { SceneStore } from '../scene/store.ts';
import { byId, html } from './dom.ts';
import { messageOf } from './notices.ts';
import { keptTexts } from './persistence.ts';

function contentsOf(scene: Scene): string {
  const counts = BODY_KINDS.map((kind) => [listOf(scene, kind).length, SHAPES[kind].noun] as const);
  const parts = [...counts.filter(([count]) => count > 0), [scene.lights.length, 'light'] as const];
  return parts.map(([count, noun]) => `${count} ${noun}${count === 1 ? '' : 's'}`).join(', ');
}

export function showEarlierScenes(store: SceneStore): void {
  const dialog = byId<HTMLDialogElement>('earlier');
  const itemFor = (text: string): HTMLElement => {
    try {
      const scene = parseScene(text);
      const button = html('button', { type: 'button' }, contentsOf(scene));
      button.addEventListener('click', () => {
        store.visit(scene);
        dialog.close();
      });
      return html('li', {}, button);
    } catch (error) {
      return html('li', { class: 'note' }, `This one does not open. ${messageOf(error)}`);
    }
  };
  const items = keptTexts().map(itemFor);
  byId('earlier-list').replaceChildren(...items);
  byId('earlier-none').hidden = items.length > 0;
  dialog.showModal();
}
