// The real page on an infinitely fast GPU: every draw is stubbed out, so only the frame loop can lose a frame.

import type { Browser } from 'playwright-core';
import type { Row } from './timing.ts';

const FRAMES = 180;

/** Runs in the page, before its own script. With `poll`, completion is reported that seldom, as in Firefox. */
export function stubDraws(poll: number): void {
  const nothing = (): void => undefined;
  Object.assign(GPURenderPassEncoder.prototype, { draw: nothing, drawIndirect: nothing });
  Object.assign(GPUComputePassEncoder.prototype, { dispatchWorkgroups: nothing, dispatchWorkgroupsIndirect: nothing });
  Object.assign(GPUCommandEncoder.prototype, { clearBuffer: nothing, copyTextureToTexture: nothing });
  if (poll === 0) return;
  const finished: (() => void)[] = [];
  setInterval(() => {
    for (const report of finished.splice(0)) report();
  }, poll);
  const { onSubmittedWorkDone } = GPUQueue.prototype;
  GPUQueue.prototype.onSubmittedWorkDone = async function (): Promise<undefined> {
    await onSubmittedWorkDone.call(this);
    await new Promise<void>((resolve) => finished.push(resolve));
  };
}

/** Runs in the page: moves the pointer once after each frame, and counts the frames that get a picture. */
async function dragEveryFrame(frames: number): Promise<{ shown: number; ms: number }> {
  const canvas = document.querySelector('canvas') as HTMLCanvasElement;
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  let [shown, presented] = [0, false];
  GPUCanvasContext.prototype.getCurrentTexture = function (): GPUTexture {
    presented = true;
    return getCurrentTexture.call(this);
  };
  const start = performance.now();
  for (let frame = 0; frame < frames; frame++) {
    const move = { pointerId: 1, buttons: 1, clientX: 41 + frame / 2, clientY: 250, bubbles: true };
    canvas.dispatchEvent(new PointerEvent('pointermove', move));
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    [shown, presented] = [shown + Number(presented), false];
  }
  return { shown, ms: performance.now() - start };
}

export async function stubbedRows(browser: Browser, url: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const poll of [0, 100]) {
    // Small enough that the CPU can composite it at the display's rate.
    const page = await browser.newPage({ viewport: { width: 480, height: 360 } });
    await page.addInitScript(stubDraws, poll);
    await page.goto(`${url}#preset=default`);
    await page.waitForFunction('window.alhazen', null, { polling: 100 });
    await page.evaluate('alhazen.finished()');
    await page.mouse.move(40, 250);
    await page.mouse.down();
    const { shown, ms } = await page.evaluate(dragEveryFrame, FRAMES);
    await page.close();
    rows.push({
      measure: `A drag’s frames that get a picture, draws stubbed, completion ${poll ? `polled at ${poll} ms` : 'prompt'}`,
      result: `${((100 * shown) / FRAMES).toFixed()}%`,
      target: '≥ 90%',
      detail: `${shown} of ${FRAMES}, at ${((1000 * FRAMES) / ms).toFixed()} Hz`,
    });
  }
  return rows;
}
