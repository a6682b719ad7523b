// This checkout beside a release: the same work on both pages, in turns, in one browser.

import { execSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import type { Browser, Page } from 'playwright-core';
import { COMMAND, serve } from '../scripts/serve.ts';
import { SOFT_SAMPLES } from '../src/render/picture/sampling.ts';
import type { Size } from '../src/scene/camera.ts';
import { PRESETS } from '../src/scene/presets.ts';
import { movingCpuTime } from './moving.ts';
import { figure, type Row, race, rms, times } from './timing.ts';

const RELEASE = '50e74b0';
const SIZE = { width: 256, height: 144 };
/** The converged picture has this many finished pictures' samples, besides those of the first. */
const REFERENCE_ROUNDS = 8;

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

/** Resolves when the processors have been idle for a moment, or after a minute. */
async function untilQuiet(): Promise<void> {
  const busyMs = (): number => cpus().reduce((sum, { times }) => sum + times.user + times.sys, 0);
  for (let turn = 0; turn < 120; turn++) {
    const before = busyMs();
    await setTimeout(500);
    if (busyMs() - before < 200) return;
  }
}

async function opened(browser: Browser, url: string, viewport: Size): Promise<Page> {
  const page = await browser.newPage({ viewport });
  await page.goto(url);
  await page.waitForFunction('window.alhazen', null, { polling: 20 });
  return page;
}

const compared = (measure: string, target: string | undefined, [now, then]: number[], more = ''): Row => ({
  measure: `${measure}, against ${RELEASE}`,
  result: `${times(then / now)} as fast`,
  target,
  detail: `${figure(now)} ms, against ${figure(then)} ms${more}`,
});

/** From the start of loading to the first picture, with which the page API comes. */
async function firstPictureRow(browser: Browser, urls: string[], measure: string, target?: string): Promise<Row> {
  const best = urls.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < 6; round++) {
    for (const [index, url] of urls.entries()) {
      const page = await opened(browser, url, { width: 1280, height: 720 });
      best[index] = Math.min(best[index], await page.evaluate(() => performance.now()));
      await page.close();
      // The GPU's process may still be compiling for that page.
      await untilQuiet();
    }
  }
  return compared(measure, target, best);
}

async function show(pages: Page[], name: string): Promise<void> {
  for (const page of pages) {
    await page.evaluate((scene) => window.alhazen?.load(scene).then(window.alhazen.finished), PRESETS.get(name)?.scene);
  }
}

const captureOn = (page: Page, samples?: number): Promise<unknown> =>
  page.evaluate(async (options) => void (await window.alhazen?.capture(options)), { ...SIZE, samples });

const radianceOn = (page: Page, samples?: number): Promise<number[]> =>
  page.evaluate(async (options) => [...((await window.alhazen?.capture(options))?.radiance ?? [])], {
    ...SIZE,
    samples,
  });

async function sampleRow(pages: Page[], name: string, samples: number, target: string): Promise<Row> {
  await show(pages, name);
  const ms = await race(
    pages.map((page) => () => captureOn(page, samples)),
    5,
  );
  return compared(
    `A sample of \`${name}\``,
    target,
    ms.map((time) => time / samples),
    ` at ${SIZE.width}×${SIZE.height}`,
  );
}

/** Where our error is the larger, our time is scaled by the square of their ratio, as random samples would need. */
async function finishedRow(pages: Page[], name: string): Promise<Row> {
  await show(pages, name);
  const pictures = [await radianceOn(pages[0]), await radianceOn(pages[1])];
  const converged = (await radianceOn(pages[0], (REFERENCE_ROUNDS + 1) * SOFT_SAMPLES)).map((value, index) =>
    Math.max(value + (value - pictures[0][index]) / REFERENCE_ROUNDS, 0),
  );
  const exposure = 2 ** (PRESETS.get(name)?.scene.display?.exposure ?? 0);
  const level = (radiance: number): number => 255 * Math.sqrt(1 - 1 / (1 + exposure * radiance));
  const errors = pictures.map((picture) => rms(picture.map((value, index) => level(value) - level(converged[index]))));
  const [now, then] = await race(
    pages.map((page) => () => captureOn(page)),
    3,
  );
  return {
    ...compared(`Finished \`${name}\` at equal error`, '≥ 3×, aim 10×', [
      now * Math.max(errors[0] / errors[1], 1) ** 2,
      then,
    ]),
    detail: `${figure(now)} ms to ${errors[0].toFixed(3)} levels RMS, against ${figure(then)} ms to ${errors[1].toFixed(3)}`,
  };
}

export async function releaseRows(browser: Browser, url: string): Promise<Row[]> {
  const release = await serveRelease();
  const [urls, pages] = [[url, release.url], [] as Page[]];
  try {
    const rows = [
      await firstPictureRow(browser, urls, 'The first picture of the opening scene', '≥ 1×'),
      await firstPictureRow(
        browser,
        urls.map((each) => `${each}#preset=default`),
        'The first picture of `default`',
      ),
    ];
    // In a window so small that the canvas takes no time from what is measured.
    for (const each of urls) pages.push(await opened(browser, each, { width: 16, height: 9 }));
    // Both compile their other builds meanwhile.
    await pages[0].waitForTimeout(2000);
    await untilQuiet();
    rows.push(await sampleRow(pages, 'default', 9, '≥ 1.2×, aim 2×'));
    for (const name of ['touching', 'field', 'cassini'])
      rows.push(await sampleRow(pages, name, name === 'field' ? 1 : 3, '≥ 1×'));
    for (const name of ['titan', 'dark-room']) rows.push(await finishedRow(pages, name));
    const moving = [await movingCpuTime(pages[0]), await movingCpuTime(pages[1])];
    return [...rows, compared('Moving one of 256 spheres, CPU time a frame', '≥ 20×, aim 100×', moving)];
  } finally {
    await Promise.all(pages.map((page) => page.close()));
    release.child.kill();
  }
}
