// npm run bench: prints every figure as a Markdown table. Name some parts to run only those: `npm run bench -- sharpness`.

import { cpus } from 'node:os';
import type { Browser, Page } from 'playwright-core';
import { launch } from '../scripts/chromium.ts';
import { serve } from '../scripts/serve.ts';
import reference from '../test/fixtures/spheres.json';
import { resampledCases } from './cases.ts';
import { cpuRows } from './cpu.ts';
import { interactionRows } from './interaction.ts';
import { libraryRows } from './library.ts';
import { memoryRows } from './memory.ts';
import { registerRows } from './registers.ts';
import { ringLit } from './scenes.ts';
import { sharpnessRows } from './sharpness.ts';
import { stubbedRows } from './stubbed.ts';
import { tableRows } from './table.ts';
import { threeRows } from './three.ts';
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

const hardRows = (): Promise<Row[]> => cpuRows('spheres.json, in Node', resampledCases(reference, 2 ** 15));

async function buttonRows(browser: Browser, url: string): Promise<Row[]> {
  const page = await browser.newPage({ viewport: { width: 800, height: 720 } });
  await page.goto(`${url}#preset=default`);
  await page.waitForFunction('window.alhazen', null, { polling: 100 });
  const { adapter, rows } = await pressTheButton(page);
  const largest = await largestSceneRow(page);
  await page.close();
  return [{ measure: adapter, result: '', detail: `Chromium ${browser.version()}` }, ...rows, largest];
}

type Rows = Promise<Row[]> | AsyncIterable<Row>;

const IN_NODE: Record<string, () => Promise<Row[]>> = {
  library: async () => [...(await libraryRows()), ...(await hardRows())],
  tables: tableRows,
  registers: registerRows,
};
const IN_BROWSER: Record<string, (browser: Browser, url: string) => Rows> = {
  sharpness: sharpnessRows,
  page: async (browser, url) => [...(await interactionRows(browser, url)), ...(await stubbedRows(browser, url))],
  memory: memoryRows,
  shaders: buttonRows,
  three: threeRows,
};

const parts = Object.keys({ ...IN_NODE, ...IN_BROWSER });
const wanted = process.argv.length > 2 ? process.argv.slice(2) : parts;
const unknown = wanted.find((name) => !parts.includes(name));
if (unknown) throw new Error(`The benchmark has no part "${unknown}". Its parts are ${parts.join(', ')}.`);

async function print(rows: Rows): Promise<void> {
  for await (const { measure, result, target = '', detail } of await rows)
    console.log(`| ${measure} | ${result} | ${target} | ${detail} |`);
}

console.log(`\nNode ${process.versions.node}, ${cpus().length} × ${cpus()[0].model}.\n`);
console.log('| Measure | Result | Target | Detail |\n| --- | --- | --- | --- |');
// These run before a browser shares the machine, and its driver this heap.
for (const [name, rowsOf] of Object.entries(IN_NODE)) if (wanted.includes(name)) await print(rowsOf());
const server = await serve();
const browser = await launch();
try {
  for (const [name, rowsOf] of Object.entries(IN_BROWSER))
    if (wanted.includes(name)) await print(rowsOf(browser, server.url));
} finally {
  await browser.close();
  server.child.kill();
}
