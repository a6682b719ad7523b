// npm run bench: prints every figure of docs/performance.md, as a Markdown table.

import { cpus } from 'node:os';
import type { Page } from 'playwright-core';
import { launch } from '../scripts/chromium.ts';
import { serve } from '../scripts/serve.ts';
import reference from '../test/fixtures/spheres.json';
import { resampledCases } from './cases.ts';
import { cpuRows } from './cpu.ts';
import { interactionRows } from './interaction.ts';
import { libraryRows } from './library.ts';
import { ringLit } from './scenes.ts';
import { stubbedRows } from './stubbed.ts';
import { tableRows } from './table.ts';
import type { Row } from './timing.ts';

async function pressTheButton(page: Page): Promise<{ adapter: string; rows: Row[] }> {
  await page.getByRole('button', { name: 'Rendering' }).click();
  await page.getByRole('button', { name: 'Benchmark…' }).click();
  const status = page.locator('#benchmark-status', { hasText: /^Adapter|stopped/ });
  await status.waitFor({ timeout: 600_000 });
  const adapter = await status.innerText();
  if (!adapter.startsWith('Adapter')) throw new Error(adapter);
  const cells = await page
    .locator('#benchmark-table tr:has(td)')
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent)));
  await page.keyboard.press('Escape');
  return { adapter, rows: cells.map(([measure, result, target, detail]) => ({ measure, result, target, detail })) };
}

async function largestSceneRow(page: Page): Promise<Row> {
  const { ms, glints } = await page.evaluate(
    async (scene) => {
      await window.alhazen?.load(scene);
      const start = performance.now();
      const picture = await window.alhazen?.capture({ width: 160, height: 90, samples: 1 });
      return { ms: performance.now() - start, glints: picture?.glints.length };
    },
    ringLit(256, 16),
  );
  return {
    measure: 'Frame with 256 spheres and 16 lights',
    result: `${(ms / 1000).toFixed(1)} s`,
    detail: `160×90, with ${glints} glints`,
  };
}

// Before a browser shares the machine, and its driver this heap.
const library = [...(await libraryRows()), ...(await tableRows())];
const hard = await cpuRows('spheres.json, in Node', resampledCases(reference, 2 ** 15));
const server = await serve();
const browser = await launch();
try {
  const interaction = await interactionRows(browser, server.url);
  const stubbed = await stubbedRows(browser, server.url);
  const page = await browser.newPage({ viewport: { width: 800, height: 720 } });
  await page.goto(`${server.url}#preset=default`);
  await page.waitForFunction('window.alhazen', null, { polling: 100 });
  const { adapter, rows } = await pressTheButton(page);
  const largest = await largestSceneRow(page);
  await page.close();

  const solverRows = rows.findLastIndex(({ measure }) => measure.startsWith('…')) + 1;
  console.log(
    `\n${adapter}. Chromium ${browser.version()}, Node ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}.\n`,
  );
  console.log('| Measure | Result | Target | Detail |\n| --- | --- | --- | --- |');
  for (const { measure, result, target = '', detail } of [
    ...rows.slice(0, solverRows),
    ...hard,
    ...library,
    ...rows.slice(solverRows),
    largest,
    ...interaction,
    ...stubbed,
  ]) {
    console.log(`| ${measure} | ${result} | ${target} | ${detail} |`);
  }
} finally {
  await browser.close();
  server.child.kill();
}
