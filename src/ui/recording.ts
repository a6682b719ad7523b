// For a visitor whose browser cannot run the ray tracer: the README's animation, which no other visitor fetches.

import animation from '../../docs/images/drag.webp';
import { byId, html } from './dom.ts';

const DESCRIPTION = 'A light is dragged behind mirror and glass balls. Their glints and caustics follow it.';

export function showRecording(): void {
  const moving = html('img', { src: animation, alt: DESCRIPTION });
  // The style sheet shows this instead under reduced motion. A canvas takes an animation's first frame.
  const still = html('canvas', { role: 'img', 'aria-label': DESCRIPTION });
  moving.addEventListener('load', () => {
    [still.width, still.height] = [moving.naturalWidth, moving.naturalHeight];
    still.getContext('2d')?.drawImage(moving, 0, 0);
  });
  const figure = byId('recording');
  figure.prepend(moving, still);
  figure.hidden = false;
}
