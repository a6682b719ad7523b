// This checkout beside a release: the same captures from both pages, in turns, in one browser.

import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { COMMAND, serve } from '../scripts/serve.ts';
import { PRESETS } from '../src/scene/presets.ts';
import { type Row, race, times } from './timing.ts';

const RELEASE = '50e74b0';

/** Builds it from git's history, with this checkout's packages, and serves it. */
function serveRelease(): ReturnType<typeof serve> {
  const folder = resolve(`node_modules/.cache/release-${RELEASE}`);
  if (!existsSync(resolve(folder, COMMAND))) {
    mkdirSync(folder, { recursive: true });
    execSync(`git archive ${RELEASE} | tar -x -C "${folder}"`);
    execSync('npx vite build && npx vite build --mode command', { cwd: folder });
  }
  return serve([process.execPath, resolve(folder, COMMAND)]);
}

/** In a window so small that the canvas takes no time from what is measured. */
async function quietPage(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 16, height: 9 } });
  await page.goto(url);
  await page.waitForFunction('window.alhazen', null, { polling: 100 });
  return page;
}

const SIZE = { width: 320, height: 180 };

/** Milliseconds for a sample of a preset, on each page. */
async function sampleTimes(pages: Page[], name: string): Promise<number[]> {
  // Enough that setting up and reading back hardly count.
  const samples = 5;
  for (const page of pages) {
    await page.evaluate((scene) => window.alhazen?.load(scene).then(window.alhazen.finished), PRESETS.get(name)?.scene);
  }
  const capture = (page: Page) => (): Promise<unknown> =>
    page.evaluate(async (options) => void (await window.alhazen?.capture(options)), { ...SIZE, samples });
  return (await race(pages.map(capture), 4)).map((ms) => ms / samples);
}

/** Milliseconds from the start of loading to the first picture of whatever the page opens on. */
async function firstPicture(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.goto(url);
  await page.waitForFunction('window.alhazen', null, { polling: 20 });
  const ms = await page.evaluate(() => window.alhazen?.load(window.alhazen.scene()).then(() => performance.now()));
  await page.close();
  return ms ?? Number.NaN;
}

export async function releaseRows(browser: Browser, url: string): Promise<Row[]> {
  const release = await serveRelease();
  const pages: Page[] = [];
  try {
    const rows: Row[] = [];
    const [first, before] = [await firstPicture(browser, url), await firstPicture(browser, release.url)];
    rows.push({
      measure: `The first picture, against ${RELEASE}`,
      result: `${times(before / first)} as fast`,
      target: '≥ 1×',
      detail: `${Number(first.toPrecision(3))} ms, against ${Number(before.toPrecision(3))} ms`,
    });
    pages.push(await quietPage(browser, url), await quietPage(browser, release.url));
    // Both compile their other builds meanwhile.
    await pages[0].waitForTimeout(30_000);
    for (const name of ['default', 'dark-room', 'titan']) {
      const [now, then] = await sampleTimes(pages, name);
      rows.push({
        measure: `A sample of \`${name}\`, against ${RELEASE}`,
        result: `${times(then / now)} as fast`,
        target: name === 'default' ? '≥ 1.2×, aim 2×' : '≥ 0.95×',
        detail: `${now.toPrecision(3)} ms at ${SIZE.width}×${SIZE.height}, against ${then.toPrecision(3)} ms`,
      });
    }
    return rows;
  } finally {
    await Promise.all(pages.map((page) => page.close()));
    release.child.kill();
  }
}
