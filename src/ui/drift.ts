// On a first visit the light moves by itself, to show what a drag would do. It does so only on a device that keeps
// half the width at 30 frames a second: on any other, a still picture is the better first look.

import { LIMIT_MS } from '../render/pacing/governor.ts';
import type { Renderer } from '../render/renderer.ts';
import { driftedLight } from '../scene/presets/opening.ts';
import type { SceneStore } from '../scene/store.ts';

const PERIOD_MS = 12_000;
/** Whole samples foretell a drag's time only within this factor, so a device that comes so near is tried. */
const DOUBT = 2;
const INPUTS = ['pointerdown', 'click', 'keydown', 'wheel', 'input', 'focusin', 'dragenter', 'drop'];

/**
 * Listens for input from now on, so input that comes before `start` prevents the drift. The drift is no edit: it adds
 * nothing to the history, and so is not stored either.
 */
export function mountDrift(store: SceneStore): { start(renderer: Renderer): void; stop(): void } {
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
  const move = (now: number): void => {
    document.body.classList.toggle('drifting', true);
    // After a hidden tab, go on from where it was.
    elapsed += Math.min(now - (last ?? now), 200);
    last = now;
    store.amend({ ...store.scene, lights: store.scene.lights.with(0, driftedLight(elapsed / PERIOD_MS)) });
  };

  const start = (renderer: Renderer): void => {
    const step = (now: number): void => {
      // A link can replace the scene without any input to the page.
      if (store.hasHistory || reducedMotion.matches) stop();
      if ((renderer.measurements?.timing?.ms ?? 0) > LIMIT_MS.smooth) stop();
      // The first picture shows the device's pace as it is refined.
      const moves = !stopped.signal.aborted && (last !== undefined || renderer.lightDragMs <= DOUBT * LIMIT_MS.smooth);
      renderer.keepHalfWidth(moves);
      if (moves) move(now);
      if (!stopped.signal.aborted) requestAnimationFrame(step);
    };
    requestAnimationFrame(step);
    // Once that picture is finished, there is no more to learn.
    renderer.shown(1, { withImage: false }).then(() => requestAnimationFrame(() => last ?? stop()), stop);
  };
  return { start, stop };
}
