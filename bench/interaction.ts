// The page as a person meets it, in a 1280×720 window.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Browser, Page } from 'playwright-core';
import type { Row } from './timing.ts';

const WINDOW = { width: 1280, height: 720 };
const DRAG_MS = 4000;

interface Counters {
  /** When each picture was finished on the GPU, and the widths of its trace and of its canvas. */
  pictures: { time: number; width: number; canvas: number }[];
  submits: number;
  lastDown: number;
}

declare const counters: Counters;

/** Runs in the page, before its own script. */
function instrument(): void {
  const counted: Counters = { pictures: [], submits: 0, lastDown: 0 };
  Object.assign(window, { counters: counted });
  const after = <T extends object>(
    owner: T,
    name: keyof T,
    note: (result: never, self: T, values: number[]) => void,
  ): void => {
    const original = owner[name] as (...values: unknown[]) => never;
    Object.assign(owner, {
      [name](this: T, ...values: unknown[]) {
        const result = original.apply(this, values);
        note(result, this, values as number[]);
        return result;
      },
    });
  };
  let [width, traced] = [0, 0];
  after(GPURenderPassEncoder.prototype, 'setScissorRect', (_, __, [x, , across]) => (traced = x + across));
  after(GPUCanvasContext.prototype, 'getCurrentTexture', (texture: GPUTexture) => (width = texture.width));
  after(GPUQueue.prototype, 'submit', (_, queue) => {
    counted.submits++;
    const sizes = { width: traced, canvas: width };
    if (width)
      void queue.onSubmittedWorkDone().then(() => counted.pictures.push({ time: performance.now(), ...sizes }));
    width = 0;
  });
  addEventListener('wheel', ({ timeStamp }) => (counted.lastDown = timeStamp), { capture: true });
}

const read = (page: Page): Promise<Counters & { now: number }> =>
  page.evaluate(() => ({ ...counters, now: performance.now() }));

async function dragRow(page: Page, what: string, [x, y]: number[]): Promise<Row> {
  await page.mouse.move(x, y);
  await page.mouse.down();
  const start = (await read(page)).now;
  for (const began = Date.now(); Date.now() - began < DRAG_MS; ) {
    const turn = (Date.now() - began) / 500;
    await page.mouse.move(x + 60 * Math.sin(turn), y + 20 * (1 - Math.cos(turn)));
  }
  const { pictures, now } = await read(page);
  await page.mouse.up();
  await page.keyboard.press('Control+z');
  const shown = pictures.filter(({ time }) => time > start);
  const typical = shown.sort((a, b) => a.width - b.width)[shown.length >> 1];
  return {
    measure: `Dragging ${what}`,
    result: `${((1000 * shown.length) / (now - start)).toFixed(1)} fps`,
    detail: `traced ${typical.width} px wide, with glints at ${typical.canvas}`,
  };
}

async function latencyRow(page: Page): Promise<Row> {
  const waits: number[] = [];
  for (let trial = 0; trial < 9; trial++) {
    await page.waitForTimeout(500 + 70 * trial);
    await page.mouse.wheel(0, trial % 2 ? 30 : -30);
    await page.waitForTimeout(400);
    const { pictures, lastDown } = await read(page);
    waits.push(
      (pictures.find(({ time, width }) => time > lastDown && width < WINDOW.width) ?? pictures[pictures.length - 1])
        .time - lastDown,
    );
  }
  waits.sort((a, b) => a - b);
  return {
    measure: 'Input during refinement, to its picture',
    result: `${waits[4].toFixed()} ms`,
    detail: `median of 9; worst ${waits[8].toFixed()} ms`,
  };
}

/** Each visit is in a context of its own, which has compiled and cached nothing. */
async function firstPictureMs(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage({ viewport: WINDOW });
  await page.addInitScript(instrument);
  await page.goto(url);
  await page.waitForFunction('counters.pictures.length > 0', null, { polling: 100, timeout: 0 });
  const { pictures } = await read(page);
  await page.close();
  return pictures[0].time;
}

async function openingRow(browser: Browser, url: string): Promise<Row> {
  const [opening, plain]: number[][] = [[], []];
  for (let trial = 0; trial < 3; trial++) {
    opening.push(await firstPictureMs(browser, url));
    plain.push(await firstPictureMs(browser, `${url}#preset=default`));
  }
  const [ours, theirs] = [opening, plain].map((times) => times.sort((a, b) => a - b)[1] / 1000);
  return {
    measure: 'The opening scene’s first picture, over `default`’s',
    result: `${(ours / theirs).toFixed(2)}×`,
    target: '≤ 2×, aim 1×',
    detail: `${ours.toFixed(1)} s and ${theirs.toFixed(1)} s, medians of 3 visits each`,
  };
}

export async function interactionRows(browser: Browser, url: string): Promise<Row[]> {
  const page = await browser.newPage({ viewport: WINDOW });
  await page.addInitScript(instrument);
  await page.goto(`${url}#preset=default`);
  await page.waitForFunction('window.alhazen', null, { polling: 100 });
  await page.evaluate('alhazen.finished()');
  const { pictures, submits } = await read(page);
  await page.waitForTimeout(1500);
  const idle = (await read(page)).submits - submits;
  const seconds = (picture?: { time: number }): string => `${((picture?.time ?? 0) / 1000).toFixed(1)} s`;

  const light = await page.getByRole('button', { name: 'Light 1', exact: true }).boundingBox();
  if (!light) throw new Error('The default scene shows no light to drag.');
  const drags = [
    await dragRow(page, 'a light', [light.x + light.width / 2, light.y + light.height / 2]),
    await dragRow(page, 'the camera', [300, 560]),
    await latencyRow(page),
  ];
  await page.close();

  const scripts = readFileSync('dist/page/index.html', 'utf8').match(/[\w.-]+\.js(?=")/g) ?? [];
  const gzipped = scripts.reduce((sum, name) => sum + gzipSync(readFileSync(`dist/page/assets/${name}`)).length, 0);
  const sharp = pictures.find(({ width }) => width === WINDOW.width);
  return [
    {
      measure: 'First picture',
      result: seconds(pictures[0]),
      detail: 'from navigation, in a browser that has just started',
    },
    await openingRow(browser, url),
    { measure: 'Finished picture', result: seconds(pictures.at(-1)), detail: `full resolution at ${seconds(sharp)}` },
    ...drags,
    { measure: 'GPU submissions while idle', result: String(idle), target: '0', detail: 'in 1.5 s' },
    {
      measure: 'The page’s script, gzipped',
      result: `${(gzipped / 1000).toFixed(1)} kB`,
      detail: 'without what is loaded on demand',
    },
  ];
}
