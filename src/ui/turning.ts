// When a phone is turned, the field of view changes so that the same things stay in the picture. That is no edit.

import { reframed } from '../scene/presets.ts';
import type { SceneStore } from '../scene/store.ts';
import { windowAspect } from './dom.ts';

export function mountTurning(store: SceneStore): void {
  let [aspect, width] = [windowAspect(), innerWidth];
  addEventListener('resize', () => {
    // A keyboard that slides in changes only the height.
    if (innerWidth === width) return;
    const hasTurned = aspect < 1 !== windowAspect() < 1;
    if (hasTurned) store.amend(reframed(store.scene, aspect, windowAspect()));
    [aspect, width] = [windowAspect(), innerWidth];
  });
}
