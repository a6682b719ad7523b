// What `npm start` serves: the page from its sources, and the three.js example.

import { createServer } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { capture, useBrowser } from '../support/page.js';
import { oneBall } from '../support/scenes.js';

const session = useBrowser();
let server;
beforeAll(async () => {
  server = await (await createServer({ logLevel: 'error', server: { port: 0 } })).listen();
});
afterAll(() => server.close());

test('the page runs from its sources', async () => {
  const page = await session.open({ url: `${server.resolvedUrls.local[0]}#preset=default` });
  expect((await capture(page, oneBall(), { width: 64, height: 64 })).glints).toHaveLength(1);
});

// test/slow/three-example.test.js draws it.
test('the three.js example gets both entries from their sources, with their shaders', async () => {
  const page = await session.open({ url: `${server.resolvedUrls.local[0]}icon.svg`, wait: false });
  const entries = await page.evaluate(`(async () => {
    const example = await (await fetch('/examples/three.ts')).text();
    const paths = example.match(/\\/src\\/three\\/\\w+\\.ts/g);
    return Promise.all(paths.map(async (path) => [path, typeof (await import(path)).addCaustics]));
  })()`);
  expect(Object.fromEntries(entries)).toEqual({
    '/src/three/webgl.ts': 'function',
    '/src/three/webgpu.ts': 'function',
  });
});
