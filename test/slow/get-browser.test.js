// `npm test` on a machine with no browser. The real Playwright and apt download from a server of the test's own, and
// what they get is a stand-in that answers as a browser does. `.ci/run` does the same with Debian's real packages.

import { execFileSync, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { chromium } from 'playwright-core';
import { strToU8, zipSync } from 'three/addons/libs/fflate.module.js';
import { describe, expect, onTestFinished, test } from 'vitest';

/** Answers every request of the DevTools protocol, on the pipes that Playwright opens. */
const standIn = (version, check = '') => `#!${process.execPath}
const fs = process.getBuiltinModule('fs');
${check}
fs.createReadStream('', { fd: 3 }).on('data', (text) => {
  for (const { id, method } of String(text).split('\\0').filter(Boolean).map((line) => JSON.parse(line))) {
    if (method === 'Browser.close') process.kill(process.pid);
    fs.writeSync(4, JSON.stringify({ id, result: { product: 'Chrome/${version}', userAgent: 'Headless' } }) + '\\0');
  }
});`;
const NEEDS_LIBRARY = `if (!process.env.LD_LIBRARY_PATH?.split(':').some((folder) => fs.existsSync(folder + '/librare.so.1'))) {
  console.error('chrome: error while loading shared libraries: librare.so.1');
  process.exit(127);
}`;

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: 0o755 });
}

/** The files of a flat apt repository, by name. */
function repository(folder) {
  const packages = [
    [
      'chromium-headless-shell',
      'usr/lib/chromium/chromium-headless-shell',
      standIn('3.0', NEEDS_LIBRARY),
      'Depends: librare1\n',
    ],
    ['chromium-common', 'usr/lib/chromium/resources.pak'],
    ['fonts-dejavu-core', 'usr/share/fonts/sans.ttf'],
    ['librare1', 'usr/lib/some-linux-gnu/private/librare.so.1'],
  ];
  const files = { Packages: '' };
  for (const [name, path, text = '', depends = ''] of packages) {
    const control = `Package: ${name}\nVersion: 1\nArchitecture: all\nMaintainer: none\nDescription: none\n${depends}`;
    write(join(folder, name, path), text);
    write(join(folder, name, 'DEBIAN/control'), control);
    execFileSync('dpkg-deb', ['--build', join(folder, name)]);
    const bytes = readFileSync(join(folder, `${name}.deb`));
    const hash = createHash('sha256').update(bytes).digest('hex');
    files[`${name}.deb`] = bytes;
    files.Packages += `${control}Filename: ${name}.deb\nSize: ${bytes.length}\nSHA256: ${hash}\n\n`;
  }
  return files;
}

/** Playwright's archive holds the folder in which it then expects the program. */
const archiveOf = (program) => {
  const path = chromium.executablePath();
  return zipSync({ [relative(dirname(dirname(path)), path)]: strToU8(program) });
};

const silent = () => {};
const missing = (response) => response.writeHead(404).end();
const sending = (body) => (response) => response.end(body);

/** A clone with no browser on its path. `playwright` and `apt` answer the requests of each. By default, apt's succeed. */
async function newMachine({ playwright = missing, apt }) {
  const home = mkdtempSync(join(tmpdir(), 'alhazen home '));
  const at = (path) => join(home, path);
  const files = repository(at('repository'));
  const requests = [];
  const server = createServer(({ url }, response) => {
    requests.push(url);
    const name = url.split('/').at(-1);
    if (!url.startsWith('/apt')) (name.startsWith('ffmpeg') ? missing : playwright)(response);
    else (apt ?? (name in files ? sending(files[name]) : missing))(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  onTestFinished(() => {
    server.close().closeAllConnections();
    rmSync(home, { recursive: true });
  });

  for (const name of ['scripts', 'package.json', 'package-lock.json', 'vite.config.ts'])
    cpSync(name, at(name), { recursive: true });
  write(at('node_modules/.package-lock.json'), '');
  for (const name of readdirSync('node_modules').filter((entry) => !entry.startsWith('.'))) {
    symlinkSync(resolve('node_modules', name), at(`node_modules/${name}`));
  }
  mkdirSync(at('bin'));
  for (const name of ['node', 'npm', 'sh', 'apt-get', 'dpkg', 'dpkg-deb', 'tar', 'touch']) {
    symlinkSync(execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim(), at(`bin/${name}`));
  }
  write(at('etc/sources.list'), `deb [trusted=yes] ${url}/apt ./\n`);
  write(at('etc/status'), '');
  write(
    at('etc/apt.conf'),
    `Dir::Etc "${at('etc')}"; Dir::State::status "${at('etc/status')}"; APT::Update::Post-Invoke { "touch '${at('hook-ran')}'"; };`,
  );

  async function npm(script, settings) {
    const env = {
      HOME: home,
      PATH: at('bin'),
      APT_CONFIG: at('etc/apt.conf'),
      PLAYWRIGHT_DOWNLOAD_HOST: url,
      ...settings,
    };
    const child = spawn('npm', ['run', '--no-update-notifier', script], { cwd: home, env });
    let output = '';
    for (const pipe of [child.stdout, child.stderr]) pipe.on('data', (text) => (output += text));
    const [status] = await once(child, 'close');
    return { status, output };
  }
  return { npm, at, requests };
}

const found = (version) => ({ status: 0, output: expect.stringContaining(`Found one, of version ${version}.`) });

// Elsewhere there is no apt, and installed browsers are not found by the path, so they cannot be hidden.
describe.runIf(existsSync('/etc/debian_version'))('with no browser installed', () => {
  test("Playwright's download is used, though it is slower than the wait for an answer", async () => {
    const archive = archiveOf(standIn('2.0'));
    const { npm, requests } = await newMachine({
      playwright(response) {
        response.writeHead(200, { 'content-length': archive.length }).write(archive.subarray(0, 100));
        setTimeout(() => response.write(archive.subarray(100, 200)), 4500);
        setTimeout(() => response.end(archive.subarray(200)), 9000);
      },
    });
    expect(await npm('pretest')).toEqual(found('2.0'));
    expect(requests.filter((url) => url.startsWith('/apt'))).toEqual([]);
  });

  test("Debian's packages follow a download that lacks a library, run no hook, and are fetched once", async () => {
    const { npm, at, requests } = await newMachine({ playwright: sending(archiveOf(standIn('2.0', NEEDS_LIBRARY))) });
    const first = await npm('pretest');
    expect(first).toEqual(found('3.0'));
    expect(first.output).toContain('error while loading shared libraries: librare.so.1');
    expect(existsSync(at('hook-ran'))).toBe(false);
    requests.length = 0;
    expect([await npm('pretest'), requests]).toEqual([found('3.0'), []]);
  });

  test.each([
    ['never answer', silent, /No server answered within 8 seconds.*No server answered within 8 seconds/s],
    ['have no such files', missing, /404.*E: /s],
  ])('servers that %s stop the tests before the build, with one remedy', async (_, answer, reasons) => {
    const { npm, at } = await newMachine({ playwright: answer, apt: answer });
    const { status, output } = await npm('test');
    expect(output).toMatch(reasons);
    expect(output.match(/npx playwright-core install --with-deps chromium/g)).toHaveLength(1);
    expect([status, output.includes('vite build'), existsSync(at('dist'))]).toEqual([1, false, false]);
  });

  test('ALHAZEN_BROWSER comes first, then an installed browser that starts, and nothing is downloaded', async () => {
    const { npm, at, requests } = await newMachine({});
    write(at('bin/google-chrome'), standIn('0.0', NEEDS_LIBRARY));
    write(at('bin/chromium'), standIn('1.0'));
    write(at('mine'), standIn('4.0'));
    expect(await npm('pretest')).toEqual(found('1.0'));
    expect(await npm('pretest', { ALHAZEN_BROWSER: at('mine') })).toEqual(found('4.0'));
    expect(await npm('pretest', { ALHAZEN_BROWSER: at('typo') })).toEqual({
      status: 1,
      output: expect.stringMatching(/typo does not start.*Set ALHAZEN_BROWSER/s),
    });
    expect(requests).toEqual([]);
  });
});
