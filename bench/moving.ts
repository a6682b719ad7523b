// What a frame costs the page's own thread while one sphere of many is dragged: input, edit, panel, lists and upload.

import type { Page } from 'playwright-core';
import { lensOf, type Pixel, project } from '../src/scene/camera.ts';
import { sphereField } from '../src/scene/presets/spheres.ts';

const WINDOW = { width: 480, height: 360 };
const FRAMES = 20;

/** Runs in the page: moves the pointer again as soon as the last move has its picture. */
async function drag({ from: [x, y], frames }: { from: number[]; frames: number }): Promise<void> {
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  for (let frame = 1; frame <= frames; frame++) {
    await new Promise<void>((resolve) => {
      GPUCanvasContext.prototype.getCurrentTexture = function (): GPUTexture {
        setTimeout(resolve);
        return getCurrentTexture.call(this);
      };
      const move = { pointerId: 1, buttons: 1, clientX: x + frame, clientY: y - frame, bubbles: true };
      document.querySelector('canvas')?.dispatchEvent(new PointerEvent('pointermove', move));
    });
  }
  GPUCanvasContext.prototype.getCurrentTexture = getCurrentTexture;
}

/** In milliseconds. The page is left on a scene with nothing in it. */
export async function movingCpuTime(page: Page): Promise<number> {
  const scene = sphereField(256);
  const from = project(lensOf(scene.camera, WINDOW), scene.spheres[0].center) as Pixel;
  await page.setViewportSize(WINDOW);
  await page.evaluate((shown) => window.alhazen?.load(shown), scene);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async (): Promise<number> => {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? Number.NaN);
  };
  await page.mouse.move(...from);
  await page.mouse.down();
  const rounds: number[] = [];
  for (let round = 0; round < 4; round++) {
    const start = await busy();
    await page.evaluate(drag, { from, frames: FRAMES });
    rounds.push(((await busy()) - start) / FRAMES);
  }
  await page.mouse.up();
  const after = await page.evaluate(() => window.alhazen?.scene().spheres.map(({ center }) => center));
  const moved = scene.spheres.filter(({ center }, index) => `${center}` !== `${after?.[index]}`).length;
  if (moved !== 1) throw new Error(`The drag moved ${moved} spheres.`);
  await page.evaluate((shown) => window.alhazen?.load(shown).then(window.alhazen.finished), sphereField(0));
  return Math.min(...rounds);
}
