// A drag on the page's own canvas, by its own frame loop: what a person gets on this device.

import type { Renderer } from '../src/render/renderer.ts';
import { turnLights } from '../src/scene/edits.ts';
import { DEFAULT_SCENE } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import type { Row } from './timing.ts';

/** The time in which the drag finds its size is not counted. */
const SETTLING_MS = 2000;
const COUNTED_MS = 3000;

function swayed(ms: number): Scene {
  const scene = structuredClone(DEFAULT_SCENE);
  turnLights(scene, 0.3 * Math.sin(ms / 500));
  return scene;
}

/** Moves the lights in each frame. The user's scene and its history are left alone. */
export async function dragRows(renderer: Renderer, signal: AbortSignal): Promise<Row[]> {
  const sway = async (duration: number): Promise<{ ms: number; frames: number }> => {
    const start = performance.now();
    let frames = 0;
    for (; performance.now() - start < duration; frames++) {
      signal.throwIfAborted();
      renderer.showInstead(swayed(performance.now()));
      await new Promise(requestAnimationFrame);
    }
    return { ms: performance.now() - start, frames };
  };
  try {
    renderer.showInstead(swayed(performance.now()));
    await renderer.shown(0);
    await sway(SETTLING_MS);
    const before = renderer.measurements?.previews ?? 0;
    const { ms, frames } = await sway(COUNTED_MS);
    const measured = renderer.measurements;
    if (!measured?.level) throw new Error('The drag got no picture.');
    const { previews, level, size, timing, reportDelay } = measured;
    return [
      {
        measure: 'Dragging the lights of Dusk, on this canvas',
        result: `${((1000 * (previews - before)) / ms).toFixed(1)} fps at ${(100 * level.width).toFixed()}% of the width`,
        target: '≥ 30 at 50%, on a GPU',
        detail: `of ${size.width}×${size.height}; samples a frame: ${level.samples}`,
      },
      {
        measure: 'A frame of that drag, as the frame loop measured it',
        result: timing ? `${timing.ms.toFixed(1)} ms` : 'not yet timed at this size',
        detail: `reports within ${reportDelay.toFixed(1)} ms at best; the page ran at ${((1000 * frames) / ms).toFixed()} Hz`,
      },
    ];
  } finally {
    renderer.redraw();
  }
}
