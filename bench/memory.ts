// The GPU memory that the page holds at 1080p. Its draws are stubbed out, which changes no allocation.

import type { Browser } from 'playwright-core';
import { stubDraws } from './stubbed.ts';
import type { Row } from './timing.ts';

const WINDOW = { width: 1920, height: 1080 };
/** The browser keeps up to three canvas textures of its own. */
const CANVAS_BYTES = 12;

declare const live: Set<GPUBuffer | GPUTexture>;

/** Runs in the page, before its own script. */
function trackResources(): void {
  const resources = new Set<unknown>();
  Object.assign(window, { live: resources });
  for (const [name, { prototype }] of [
    ['createBuffer', GPUBuffer],
    ['createTexture', GPUTexture],
  ] as const) {
    const [create, { destroy }] = [GPUDevice.prototype[name], prototype];
    GPUDevice.prototype[name] = function (this: GPUDevice, descriptor: never): never {
      const resource = Reflect.apply(create, this, [descriptor]);
      resources.add(resource);
      return resource as never;
    };
    prototype.destroy = function (): undefined {
      resources.delete(this);
      return destroy.call(this);
    };
  }
}

/** Runs in the page. */
const liveBytes = (): number =>
  [...live]
    .map((item) => ('size' in item ? item.size : (item.format === 'rgba16float' ? 8 : 4) * item.width * item.height))
    .reduce((sum, bytes) => sum + bytes, 0);

export async function* memoryRows(browser: Browser, url: string): AsyncGenerator<Row> {
  for (const [preset, what] of [
    ['opening', 'photons'],
    ['adjacency', 'bounces'],
  ]) {
    const page = await browser.newPage({ viewport: WINDOW });
    page.setDefaultTimeout(0);
    await page.addInitScript(stubDraws, 0);
    await page.addInitScript(trackResources);
    await page.goto(`${url}#preset=${preset}`);
    await page.waitForFunction('window.alhazen', null, { polling: 100 });
    await page.evaluate('alhazen.finished()');
    const bytes = await page.evaluate(liveBytes);
    await page.close();
    yield {
      measure: `GPU memory for each pixel at 1080p, in \`${preset}\``,
      result: `${(bytes / (WINDOW.width * WINDOW.height) + CANVAS_BYTES).toFixed()} B`,
      target: '< 128 B',
      detail: `with ${what}, and ${CANVAS_BYTES} B allowed for the canvas`,
    };
  }
}
