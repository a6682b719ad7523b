// The presets: a strip of thumbnails that unfolds into a gallery. On a phone, only the current one's name shows.

import { framed, PRESETS, type Preset, presetNameOf } from '../scene/presets.ts';
import { castOf } from '../scene/shapes/shapes.ts';
import { byId, html, windowAspect } from './dom.ts';
import type { Editor } from './editor.ts';

function card(name: string, { title, caption }: Preset, index: number): HTMLButtonElement {
  return html(
    'button',
    {
      type: 'button',
      name,
      'aria-label': title,
      title: `${title}: ${caption}`,
      ...(index < 10 && { 'data-key': (index + 1) % 10 }),
    },
    // `loading` comes first, or setting `src` would already start the fetch.
    html('img', { loading: 'lazy', fetchpriority: 'low', alt: '', src: `thumbnails/${name}.webp` }),
    html('b', {}, title),
    html('span', {}, caption),
  );
}

export function mountGallery(editor: Editor): void {
  const { store } = editor;
  const [bar, list, toggle, hint] = [byId('preset-bar'), byId('presets'), byId('show-presets'), byId('hint')];
  const title = byId('preset-title');
  const presets = [...PRESETS];
  const buttons = presets.map(([name, preset], index) => card(name, preset, index));
  list.append(...buttons);
  /** The preset that was shown last. */
  let last: number | undefined;

  const isOpen = (): boolean => toggle.ariaExpanded === 'true';
  const setOpen = (open: boolean): void => {
    // Folding may hide the button that has the focus.
    if (isOpen() && list.contains(document.activeElement)) toggle.focus();
    toggle.ariaExpanded = String(open);
    buttons[last ?? 0].scrollIntoView({ block: 'nearest', inline: 'nearest' });
  };
  const choose = (index: number): void => {
    editor.visit(framed(presets[index][1].scene, windowAspect()));
    setOpen(false);
  };
  for (const [index, button] of buttons.entries()) button.addEventListener('click', () => choose(index));
  const step = (by: number) => (): void => choose(((last ?? 0) + by + presets.length) % presets.length);
  byId('previous-preset').addEventListener('click', step(-1));
  byId('next-preset').addEventListener('click', step(1));
  toggle.addEventListener('click', () => setOpen(!isOpen()));
  addEventListener('pointerdown', ({ target }) => isOpen() && !bar.contains(target as Node) && setOpen(false));
  addEventListener('keydown', ({ key }) => isOpen() && key === 'Escape' && setOpen(false));

  const usualHint = hint.textContent;
  const write = (element: Element, text: string): void => {
    if (element.textContent !== text) element.textContent = text;
  };
  editor.watch(() => {
    const name = presetNameOf(store.scene, windowAspect());
    if (name) last = presets.findIndex(([other]) => other === name);
    const preset = last === undefined ? undefined : presets[last][1];
    // The drift of the opening scene's light is no edit.
    const current = name || !store.hasHistory ? preset : undefined;
    for (const [index, button] of buttons.entries()) button.ariaPressed = String(presets[index][1] === current);
    write(title, current?.title ?? '');
    // The caption still holds while things are only moved about.
    write(hint, preset && castOf(preset.scene) === castOf(store.scene) ? preset.caption : usualHint);
  });
}
