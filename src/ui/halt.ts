// What the page offers when drawing has stopped because the GPU was lost twice.

import { framed, PRESETS, type Preset } from '../scene/presets.ts';
import type { SceneStore } from '../scene/store.ts';
import { byId, html, windowAspect } from './dom.ts';

/** One light and one mirror. */
const LIGHT_SCENE = (PRESETS.get('ring') as Preset).scene;
const CAUSE =
  'The GPU was lost twice, perhaps because this scene is too heavy for it. Your scene is kept, and you can still edit it. ' +
  'If you open a light one, yours is first saved as a file, and Undo brings it back.';
const WAITING = 'Starting the GPU again. After a reset, a browser may withhold it for two minutes.';

/** `save` downloads the current scene. `resume` resolves when the renderer has a GPU again, or has given up. */
export function offerLightScene(store: SceneStore, save: () => Promise<void>, resume: () => Promise<void>): void {
  const message = html('p', { style: 'margin-top: 6px' }, CAUSE);
  const button = (text: string, prepare?: () => Promise<void>): HTMLElement => {
    const made = html('button', { type: 'button' }, text);
    made.addEventListener('click', async () => {
      choices.remove();
      message.textContent = WAITING;
      await prepare?.();
      await resume();
      card.remove();
    });
    return made;
  };
  const choices = html(
    'div',
    { class: 'actions' },
    button('Open a light scene', async () => {
      // The browser stores only the current scene, and a reload clears the history.
      await save();
      store.replace(framed(LIGHT_SCENE, windowAspect()));
    }),
    button('Try this one again'),
  );
  const title = html('h2', {}, 'Drawing has stopped');
  const card = html(
    'section',
    { id: 'halt', class: 'card', role: 'alert', style: 'overflow-y: auto' },
    title,
    message,
    choices,
  );
  byId('inspector').before(card);
}
