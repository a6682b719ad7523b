// The three.js entries as others get them: from the packed tarball, outside the checkout. This needs the npm registry.

import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build, preview } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { expectWithin } from '../support/expect.js';
import { pack, run } from '../support/pack.js';
import { useBrowser } from '../support/page.js';
import { relativeError, total } from '../support/statistics.js';
import { RENDERERS } from '../support/three/browser.js';
import { floorChangeUnder, floorPatches } from '../support/three/photons.js';
import { CLEAR_BALL, TWO_BALLS } from '../support/three/scenes.js';
import { imageOf, WINDOW } from '../support/three/skies.js';

const session = useBrowser();
const folder = mkdtempSync(join(tmpdir(), 'alhazen-three-'));
const write = (name, text) => writeFileSync(join(folder, name), text);

let server;
beforeAll(async () => {
  // The other tests use the release in the lock file. These get the newest, as a user would.
  const peers = ['three@latest', '@types/three@latest'];
  write('package.json', '{ "type": "module" }');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', pack(folder), ...peers);
  for (const name of ['stage.js', 'skies.js']) copyFileSync(`test/support/three/${name}`, join(folder, name));
  write('main.js', "import { makeStage } from './stage.js'; window.makeStage = makeStage;");
  write('index.html', '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>');
  const config = { root: folder, configFile: false, logLevel: 'error' };
  await build(config);
  server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
});
afterAll(async () => {
  await server?.close();
  rmSync(folder, { recursive: true });
});

test.each(RENDERERS)('a Vite app gets the photons’ light in %s', async (kind) => {
  const page = await session.open({ url: server.resolvedUrls.local[0], wait: false });
  const light = await page.evaluate(
    async ([renderer, description]) => {
      const stage = await window.makeStage(renderer);
      return stage.sum(await stage.added(stage.build(description).scene, { size: 256 })) / 256 ** 2;
    },
    [kind, TWO_BALLS],
  );
  expectWithin(light, total(floorPatches(TWO_BALLS, { side: 8, patches: 1 }, 20_000).flat()), 0.02);
});

test.each(RENDERERS.slice(0, 2))('a Vite app gets an environment’s light in %s', async (kind) => {
  const page = await session.open({ url: server.resolvedUrls.local[0], wait: false });
  const change = await page.evaluate(
    async ([renderer, description]) => {
      const stage = await window.makeStage(renderer);
      return stage.patchesOf(await stage.added(stage.build(description).scene), 8).flat();
    },
    [kind, { sky: WINDOW, balls: [CLEAR_BALL] }],
  );
  const expected = floorChangeUnder(imageOf(WINDOW), CLEAR_BALL, { side: 8, patches: 8 }, 100_000).flat();
  expect(relativeError(change, expected)).toBeLessThan(0.1);
});

test('both entries have types', () => {
  write(
    'typed.ts',
    `import { addCaustics, type CausticsOptions } from 'alhazen/three';
    import { addCaustics as addToNodes } from 'alhazen/three/webgpu';
    import { Mesh, Scene, SpotLight } from 'three';
    const options: CausticsOptions = { lights: [new SpotLight()], spheres: [new Mesh()] };
    addCaustics(new Scene(), options).dispose();
    addCaustics(new Scene(), { environment: true, intensity: 2, glints: 0 }).intensity = 1;
    addToNodes(new Scene()).dispose();
    // @ts-expect-error
    addCaustics(new Mesh());
    // @ts-expect-error
    addToNodes(new Scene(), { lights: [new Mesh()] });`,
  );
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', 'typed.ts'];
  expect(run(folder, resolve('node_modules/.bin/tsc'), ...flags)).toBe('');
});

test.each(['webgl.js', 'webgpu.js'])('%s is at most 32 kB gzipped, and imports only three.js', (entry) => {
  const read = (name) => readFileSync(join(folder, 'node_modules/alhazen/dist/three', name), 'utf8');
  const code = read(entry) + read('shared.js');
  expect(gzipSync(code).length).toBeLessThanOrEqual(32_000);
  const imported = [...code.matchAll(/\bfrom\s*"([^"]+)"/g)].map(([, name]) => name);
  expect(imported).toContain('three');
  expect(imported.filter((name) => !/^(three\b|\.\/shared\.js)/.test(name))).toEqual([]);
});
