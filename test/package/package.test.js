// The package as others get it: installed outside the checkout. This needs the npm registry.

import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import sirv from 'sirv';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { serve } from '../../scripts/serve.ts';
import { pack, run } from '../support/pack.js';
import { COARSE_CANVAS, capture, useBrowser } from '../support/page.js';
import { oneBall } from '../support/scenes.js';

const session = useBrowser();

const PROGRAM = `
import { specularPoint } from 'alhazen';
import { bothFinite } from 'alhazen/paper';
import { specularPlace } from 'alhazen/planet';
import { specularWgsl } from 'alhazen/wgsl';
const echo = specularPlace({ azimuth: 0, elevation: 30 }, { latitude: 0, longitude: 0, height: 5 });
const point = specularPoint([2, 0, 0], [0, 2, 0], { center: [0, 0, 0], radius: 1 })?.point;
export const result = [point?.[0].toFixed(6), bothFinite(0, 0.5, 0.5).toFixed(6), specularWgsl.includes('fn alhazen_reflect'), echo?.excessPath.toFixed(3)].join();
`;
const RESULT = `${Math.SQRT1_2.toFixed(6)},${(Math.PI / 4).toFixed(6)},true,5.000`;

/** Serves a folder under a sub-path, and nothing else. */
async function host(folder) {
  const files = sirv(folder);
  const server = createServer((request, response) => {
    if (!request.url.startsWith('/some/where/')) return response.writeHead(404).end();
    request.url = request.url.slice('/some/where'.length);
    files(request, response);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}/some/where/`;
}

describe.each([
  ['npm pack', pack],
  ['a git URL', () => `git+${pathToFileURL(resolve('.'))}`],
])('installed from %s', (_, source) => {
  let folder;
  const write = (name, text) => writeFileSync(join(folder, name), text);

  /** Builds a Vite app from a script, and gives its scripts. */
  async function viteApp(script) {
    write('main.js', script);
    write('index.html', '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>');
    await build({ root: folder, base: './', configFile: false, logLevel: 'warn', build: { modulePreload: false } });
    return readdirSync(join(folder, 'dist/assets')).map((name) =>
      readFileSync(join(folder, 'dist/assets', name), 'utf8'),
    );
  }

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), 'alhazen-'));
    write('package.json', '{ "type": "module" }');
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', source(folder));
  });
  afterAll(() => rmSync(folder, { recursive: true }));

  test('npx alhazen serves the working page', async () => {
    const { url, child } = await serve(['npx', '--no', '--', 'alhazen'], { cwd: folder, detached: true });
    onTestFinished(() => process.kill(-child.pid));
    expect(
      (await capture(await session.open({ url, ...COARSE_CANVAS }), oneBall(), { width: 64, height: 64 })).glints,
    ).toHaveLength(1);
  });

  test('npx alhazen points solves a table in a pipe, and three.js is not installed', () => {
    const input = 'source_azimuth,source_elevation\n0,30\n';
    const table = execFileSync('npx', ['--no', '--', 'alhazen', 'points', '--observer', '0,0,5'], {
      cwd: folder,
      input,
    });
    expect(String(table)).toMatch(/,5\.0000,ok\n$/);
    expect(readdirSync(join(folder, 'node_modules'))).not.toContain('three');
  });

  test('the geoid serves the command, a typed program and the orbit example, and no other entry loads it', async () => {
    const flags = [
      '--observer=-0.466744,0.0023,27.329',
      '--surface-height=egm96',
      '--wavelength=L1',
      '--format=geojson',
    ];
    const input = 'source_azimuth,source_elevation\n0,30\n';
    const map = execFileSync('npx', ['--no', '--', 'alhazen', 'points', ...flags], { cwd: folder, input });
    // NGA publishes 17.329 m for this place, so the antenna is 10 m over the sea.
    expect(JSON.parse(map).features).toMatchObject([
      { geometry: { type: 'Polygon' }, properties: { excess_path: expect.closeTo(10, 1) } },
    ]);
    write('sea.ts', "import { egm96 } from 'alhazen/geoid';\n// @ts-expect-error\negm96('0', 0);");
    expect(
      run(folder, resolve('node_modules/.bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'sea.ts'),
    ).toBe('');

    expect(readdirSync(join(folder, 'node_modules'))).not.toContain('satellite.js');
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', 'satellite.js@7');
    copyFileSync('examples/orbits.js', join(folder, 'orbits.js'));
    expect(run(folder, process.execPath, 'orbits.js')).toMatch(/^2026-07-01T12:00:00.000Z [\d.]+ [\d.]+\n/);

    const [script] = await viteApp("import * as planet from 'alhazen/planet'; globalThis.planet = planet;");
    expect(script).toContain('fresnelZone');
    expect(script.length).toBeLessThan(100_000);
  });

  test('all the entries import in Node, with types', () => {
    write('program.js', `${PROGRAM}\nconsole.log(result);`);
    expect(run(folder, process.execPath, 'program.js').trim()).toBe(RESULT);
    write('typed.ts', `${PROGRAM}\n// @ts-expect-error\nbothFinite('0', 0, 0);\n// @ts-expect-error\npoint?.[3];`);
    for (const module of ['nodenext', 'preserve']) {
      expect(
        run(
          folder,
          resolve('node_modules/.bin/tsc'),
          '--noEmit',
          '--strict',
          '--lib',
          'es2020',
          '--module',
          module,
          'typed.ts',
        ),
      ).toBe('');
    }
  });

  test('all the entries import in a Vite app', async () => {
    await viteApp(`${PROGRAM}\ndocument.title = result;`);
    expect(await (await session.open({ url: await host(join(folder, 'dist')), wait: false })).title()).toBe(RESULT);
  });

  test('the solver adds under 8 kB gzipped, and no UI code', async () => {
    const [script] = await viteApp("import * as solver from 'alhazen'; globalThis.solver = solver;");
    expect(script).toContain('specularPointOnEllipsoid');
    expect(script).not.toMatch(/document|navigator|window|GPU|node:|Papa/);
    expect(gzipSync(script).length).toBeLessThan(8000);
  });

  test('the built page works under a sub-path, and asks for nothing outside it', async () => {
    const url = await host(join(folder, 'node_modules/alhazen/dist/page'));
    const requests = [];
    const page = await session.open({
      url,
      ...COARSE_CANVAS,
      before: (tab) => tab.on('request', (request) => requests.push(request.url())),
    });
    await page.getByRole('button', { name: 'Benchmark…', includeHidden: true }).dispatchEvent('click');
    await page.locator('#benchmark-status', { hasText: 'Measuring on' }).waitFor();
    expect(requests.length).toBeGreaterThan(3);
    expect(requests.filter((request) => !request.startsWith(url))).toEqual([]);
  });
});
