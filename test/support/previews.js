// Previews of a stated quality, whatever the device's speed would have chosen.

import { createServer } from 'vite';
import { afterAll } from 'vitest';
import { imageFrom } from './page.js';

/**
 * Call at the top of a test file. Gives `canvasOf(size)`, which gives the `draw` of draw-preview.js, with images, and
 * that file's `captureWithRoom`.
 */
export function usePreviews(session) {
  const options = { server: { port: 0, watch: null }, logLevel: 'error' };
  let server;
  afterAll(() => server?.close());
  async function blankPage() {
    server ??= await (await createServer({ ...options, cacheDir: 'node_modules/.cache/previews' })).listen();
    const url = `${server.resolvedUrls.local[0]}blank`;
    const body = '<link rel="icon" href="data:,"><body>';
    const before = (tab) => tab.route(url, (route) => route.fulfill({ contentType: 'text/html', body }));
    const page = await session.open({ url, before, wait: false });
    // As text, since Vitest would rewrite an import.
    await page.evaluate(`import('/test/support/draw-preview.js').then((module) => void Object.assign(window, module))`);
    return page;
  }
  return {
    async canvasOf(size) {
      const page = await blankPage();
      await page.evaluate(async (given) => void Object.assign(window, { draw: await window.openCanvas(given) }), size);
      return async (...values) => {
        const { url, ...drawn } = await page.evaluate((given) => window.draw(...given), values);
        return { ...imageFrom(Buffer.from(url.split(',')[1], 'base64')), ...drawn };
      };
    },
    captureWithRoom: async (...values) =>
      (await blankPage()).evaluate((given) => window.captureWithRoom(...given), values),
  };
}
