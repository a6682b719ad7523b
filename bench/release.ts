// This checkout beside a release: the same captures from both pages, in turns, in one browser.

import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import { COMMAND, serve } from '../scripts/serve.ts';
import { PRESETS } from '../src/scene/presets.ts';
import { ringLit } from './scenes.ts';
import { stubDraws } from './stubbed.ts';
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
  const samples = name === 'field' ? 2 : 5;
  for (const page of pages) {
    await page.evaluate((scene) => window.alhazen?.load(scene).then(window.alhazen.finished), PRESETS.get(name)?.scene);
  }
  const capture = (page: Page) => (): Promise<unknown> =>
    page.evaluate(async (options) => void (await window.alhazen?.capture(options)), { ...SIZE, samples });
  return (await race(pages.map(capture), 6)).map((ms) => ms / samples);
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

/** The page's own milliseconds for a frame, while the pointer drags one of 256 spheres and draws are stubbed out. */
async function crowdTime(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage({ viewport: { width: 480, height: 360 } });
  await page.addInitScript(stubDraws, 0);
  await page.goto(`${url}#preset=default`);
  await page.waitForFunction('window.alhazen', null, { polling: 100 });
  const scene = ringLit(256, 2);
  const spheres = [{ ...scene.spheres[0], center: [0, 1, 0], radius: 0.4 }, ...scene.spheres.slice(1)];
  await page.evaluate((value) => window.alhazen?.load(value).then(window.alhazen.finished), {
    ...scene,
    spheres,
    camera: { ...scene.camera, target: spheres[0].center },
  });
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const busy = async (): Promise<number> =>
    1000 *
    ((await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'ScriptDuration')?.value ?? 0);
  const drag = async (from: number, to: number): Promise<number> => {
    for (let x = from; x < to; x++) {
      await page.mouse.move(241 + x, 180);
      await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    }
    return busy();
  };
  await page.mouse.click(240, 180);
  await page.mouse.down();
  const [before, after] = [await drag(0, 20), await drag(20, 50)];
  const moved = await page.evaluate(() => window.alhazen?.scene().spheres[0].center[0]);
  await page.close();
  if (!moved) throw new Error('The drag missed the sphere');
  return (after - before) / 30;
}

export async function releaseRows(browser: Browser, url: string): Promise<Row[]> {
  const release = await serveRelease();
  const pages: Page[] = [];
  try {
    const rows: Row[] = [];
    for (const [measure, target, timeOf] of [
      ['The first picture', '≥ 1×', firstPicture],
      ['Moving one of 256 spheres, CPU time a frame', '≥ 20×, aim 100×', crowdTime],
    ] as const) {
      const [now, then] = [await timeOf(browser, url), await timeOf(browser, release.url)];
      const detail = `${Number(now.toPrecision(3))} ms, against ${Number(then.toPrecision(3))} ms`;
      rows.push({ measure: `${measure}, against ${RELEASE}`, result: `${times(then / now)} as fast`, target, detail });
    }
    pages.push(await quietPage(browser, url), await quietPage(browser, release.url));
    // Both compile their other builds meanwhile.
    await pages[0].waitForTimeout(30_000);
    for (const name of ['default', 'dark-room', 'touching', 'field', 'titan', 'cassini']) {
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
