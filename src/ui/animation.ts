import { turnLights } from '../scene/edits.ts';
import { byId } from './dom.ts';
import type { Editor } from './editor.ts';
import { inform } from './notices.ts';

/** The lights sway this many radians each way, once in this many milliseconds. */
const SWAY = 0.5;
const PERIOD_MS = 14_000;

/** A run is one step of the history. It never starts by itself, nor under reduced motion. */
export function mountAnimation(editor: Editor): void {
  const toggle = byId('animate');
  const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  let request: number | undefined;

  const stop = (): void => {
    if (request !== undefined) cancelAnimationFrame(request);
    request = undefined;
    toggle.ariaPressed = 'false';
  };
  const start = (): void => {
    let elapsed = 0;
    let last: number | undefined;
    const angle = (): number => SWAY * Math.sin((2 * Math.PI * elapsed) / PERIOD_MS);
    const step = (now: number): void => {
      request = requestAnimationFrame(step);
      const [first, before] = [elapsed === 0, angle()];
      // After a hidden tab, go on from where it was.
      elapsed += Math.min(now - (last ?? now - 16), 200);
      last = now;
      editor.edit((scene) => turnLights(scene, angle() - before), first ? undefined : editor.store.currentGesture());
    };
    request = requestAnimationFrame(step);
    toggle.ariaPressed = 'true';
  };

  toggle.addEventListener('click', () => {
    if (request !== undefined) stop();
    else if (reducedMotion.matches) inform('The lights stay still, because your system asks for reduced motion.');
    else start();
  });
  reducedMotion.addEventListener('change', stop);
  // Going on after an undo would wipe out what can be redone.
  byId('undo').addEventListener('click', stop);
}
