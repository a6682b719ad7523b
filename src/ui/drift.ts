// On a first visit the light moves by itself, to show what a drag would do.

import { driftedLight } from '../scene/presets/opening.ts';
import type { SceneStore } from '../scene/store.ts';

const PERIOD_MS = 12_000;
const INPUTS = ['pointerdown', 'click', 'keydown', 'wheel', 'input', 'focusin', 'dragenter', 'drop'];

/**
 * Listens for input from now on, so input that comes before `start` prevents the drift. The drift is no edit: it adds
 * nothing to the history, and so is not stored either.
 */
export function mountDrift(store: SceneStore): { start(): void; stop(): void } {
  const stopped = new AbortController();
  const stop = (): void => {
    stopped.abort();
    document.body.classList.remove('drifting');
  };
  const options = { capture: true, passive: true, signal: stopped.signal };
  for (const type of INPUTS) addEventListener(type, stop, options);
  // The light waits for a pointer that has reached it.
  addEventListener('pointermove', ({ target }) => (target as Element).matches('.handle.light') && stop(), options);
  const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

  let elapsed = 0;
  let last: number | undefined;
  const step = (now: number): void => {
    // A link can replace the scene without any input to the page.
    if (store.hasHistory || reducedMotion.matches) stop();
    if (stopped.signal.aborted) return;
    document.body.classList.toggle('drifting', true);
    // After a hidden tab, go on from where it was.
    elapsed += Math.min(now - (last ?? now), 200);
    last = now;
    store.amend({ ...store.scene, lights: store.scene.lights.with(0, driftedLight(elapsed / PERIOD_MS)) });
    requestAnimationFrame(step);
  };
  return { start: () => void requestAnimationFrame(step), stop };
}
