// Previews of a stated quality, whatever the device's speed would have chosen.

import { createServer } from 'vite';
import { imageFrom } from './page.js';

/** `wanted` lists fields of a `Quality` for each preview. Returns their images, and the finished picture's. */
export async function previewsOf(session, scene, size, wanted) {
  const options = { server: { port: 0, watch: null }, optimizeDeps: { noDiscovery: true }, logLevel: 'error' };
  const server = await (await createServer({ ...options, cacheDir: 'node_modules/.cache/previews' })).listen();
  try {
    const url = `${server.resolvedUrls.local[0]}blank`;
    const body = '<link rel="icon" href="data:,"><body>';
    const before = (tab) => tab.route(url, (route) => route.fulfill({ contentType: 'text/html', body }));
    const page = await session.open({ url, before, wait: false });
    // As text, since Vitest would rewrite an import.
    const urls = await page.evaluate(
      `import('/test/support/draw-preview.js').then(({ drawPreviews }) => drawPreviews(...${JSON.stringify([scene, size, wanted])}))`,
    );
    const images = urls.map((dataUrl) => imageFrom(Buffer.from(dataUrl.split(',')[1], 'base64')));
    return { previews: images.slice(0, -1), finished: images.at(-1) };
  } finally {
    await server.close();
  }
}
