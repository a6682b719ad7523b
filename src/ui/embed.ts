// The page within another's, under ?embed: the picture, its handles, and one link to the full page.

import type { Renderer } from '../render/renderer.ts';
import type { SceneStore } from '../scene/store.ts';
import { byId } from './dom.ts';
import type { Links } from './links.ts';

const LINK_DELAY_MS = 200;

/** Until the picture is clicked, and after the visitor has gone back to the host page, that page does the scrolling. */
function yieldScrolling(): void {
  const { classList } = document.body;
  const whileIdle = (event: Event): void => {
    if ((event as PointerEvent).pointerType === 'mouse') classList.remove('idle');
    else if (classList.contains('idle')) event.stopPropagation();
  };
  classList.add('idle');
  for (const type of ['wheel', 'pointerdown']) addEventListener(type, whileIdle, { capture: true, passive: true });
  addEventListener('click', () => classList.remove('idle'));
  addEventListener('blur', () => classList.add('idle'));
}

export function mountEmbed(store: SceneStore, renderer: Renderer, links: Links): void {
  document.body.classList.add('embed');
  yieldScrolling();

  renderer.setInSight(false);
  new IntersectionObserver((entries) => renderer.setInSight(entries[entries.length - 1].isIntersecting)).observe(
    document.body,
  );

  const link = byId<HTMLAnchorElement>('full-page');
  let timer: ReturnType<typeof setTimeout> | undefined;
  const update = async (): Promise<void> => {
    link.href = await links.addressOf('');
  };
  store.subscribe(() => {
    clearTimeout(timer);
    timer = setTimeout(update, LINK_DELAY_MS);
  });
  void links.followed.then(update);
}
