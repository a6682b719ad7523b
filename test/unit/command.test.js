import { spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { version } from '../../package.json';
import { COMMAND, serve } from '../../scripts/serve.ts';

const run = (...flags) => spawnSync(process.execPath, [COMMAND, ...flags], { encoding: 'utf8', timeout: 20_000 });

test('a browser must ask again for the page, but may keep its hashed scripts', async () => {
  const { url, child } = await serve();
  onTestFinished(() => child.kill());
  const cachingOf = async (path) => (await fetch(new URL(path, url))).headers.get('cache-control');
  for (const path of ['', 'index.html', 'icon.svg']) expect(await cachingOf(path)).toBe('no-cache');
  const [, script] = /src="([^"]+\.js)"/.exec(await (await fetch(url)).text());
  expect(await cachingOf(script)).toBe('public, max-age=31536000, immutable');
  expect(await cachingOf('assets/gone.js')).toBeNull();
});

test('it serves the page on the loopback address, and says so when the port is busy', async () => {
  const { url, child } = await serve();
  onTestFinished(() => child.kill());
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(url)).text()).toContain('<canvas');
  expect((await fetch(`${url}%2e%2e%2f%2e%2e%2fpackage.json`)).status).toBe(404);
  const { port } = new URL(url);
  expect(run('--port', port)).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(`^alhazen: port ${port} is in use. .*\n$`),
  });
});

test('it has --help and --version', () => {
  expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--port N') });
  expect(run('--version').stdout).toBe(`${version}\n`);
});

test.each([
  ['--prot', '1'],
  ['--port'],
  ['--port', 'x'],
  ['--port', '70000'],
  ['--port=-1'],
  ['--port', '-1'],
  ['stray'],
])('a bad flag gets one plain line: %s', (...flags) => {
  const { status, stderr } = run(...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^alhazen: .*\n$/);
  expect(stderr).toContain(flags[0].split('=')[0]);
});
