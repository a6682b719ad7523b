// How sharp the page is in a drag and how soon it finishes, beside the plain tracer and an earlier release. It uses only
// the pointer and the page API, so both releases are measured alike.

import type { Browser, Page } from 'playwright-core';
import sharp from 'sharp';
import { PRESETS } from '../src/scene/presets.ts';
import type { Scene } from '../src/scene/schema.ts';
import { effectiveWidth, type Pixels, rmsLevels } from './effective-width.ts';
import { plainFrameMs } from './plain-tracer.ts';
import { RELEASE, serveRelease } from './release.ts';
import { figure, type Row, race, times } from './timing.ts';

const SIZE = { width: 640, height: 360 };
/** The scenes, each with the least width in per cent that its light's drag should have. */
const SCENES: Record<string, number> = { opening: 70, default: 70, 'in-a-row': 35 };
/** The places that a drag visits, in pixels from where it starts. At each it is scored on a few frames. */
const STOPS = [
  [-40, 6],
  [30, 10],
];
const FRAMES_PER_STOP = 3;
/** A drag's first seconds, in which shaders compile and it finds its size, are not counted. */
const SETTLING_MS = 9000;

type Moved = 'light' | 'camera';

interface Recorder {
  /** The number of pictures that have gone to the canvas. */
  pictures: number;
  /** While this is set, each picture is copied at the size that the screen shows it. */
  isCopying: boolean;
  copy: HTMLCanvasElement;
}

declare const recorder: Recorder;

/** Runs in the page, before its own script. */
function record(size: typeof SIZE): void {
  const state: Recorder = {
    pictures: 0,
    isCopying: false,
    copy: Object.assign(document.createElement('canvas'), size),
  };
  Object.assign(window, { recorder: state });
  const { getCurrentTexture } = GPUCanvasContext.prototype;
  GPUCanvasContext.prototype.getCurrentTexture = function (): GPUTexture {
    state.pictures++;
    const context = state.isCopying && state.copy.getContext('2d', { willReadFrequently: true });
    if (context) queueMicrotask(() => context.drawImage(this.canvas, 0, 0, size.width, size.height));
    return getCurrentTexture.call(this);
  };
}

async function open(browser: Browser, url: string): Promise<Page> {
  const page = await browser.newPage({ viewport: SIZE });
  page.setDefaultTimeout(0);
  await page.addInitScript(record, SIZE);
  await page.goto(url);
  await page.waitForFunction('window.alhazen', null, { polling: 100 });
  return page;
}

async function copied(page: Page): Promise<Pixels> {
  const png = Buffer.from((await page.evaluate(() => recorder.copy.toDataURL())).split(',')[1], 'base64');
  return { ...SIZE, data: await sharp(png).ensureAlpha().raw().toBuffer() };
}

async function finishedPicture(page: Page, scene: Scene): Promise<Pixels> {
  await page.evaluate(async (value) => {
    recorder.isCopying = true;
    await window.alhazen?.load(value);
    await window.alhazen?.finished();
    recorder.isCopying = false;
  }, scene);
  return copied(page);
}

interface Stroke {
  selector: string;
  from: number[];
  to: number[];
  ms: number;
  /** True if the last pictures of the stroke are to be copied. */
  copies?: boolean;
}

/** Runs in the page. It moves the pointer in every frame, and returns the time for each picture. */
async function stroke({ selector, from, to, ms, copies = false }: Stroke): Promise<number> {
  const [start, before] = [performance.now(), recorder.pictures];
  for (let frame = 0; performance.now() < start + ms; frame++) {
    const share = Math.min((performance.now() - start) / ms, 1);
    // A pointer that stays in one place trembles, so that it is still a drag and each picture is drawn anew.
    const [clientX, clientY] = from.map((value, axis) => value + share * (to[axis] - value) + 0.002 * (frame % 7));
    const move = { pointerId: 1, buttons: 1, bubbles: true, clientX, clientY };
    document.querySelector(selector)?.dispatchEvent(new PointerEvent('pointermove', move));
    recorder.isCopying = copies && performance.now() > start + ms / 2;
    await new Promise(requestAnimationFrame);
  }
  recorder.isCopying = false;
  return (performance.now() - start) / (recorder.pictures - before);
}

interface Drag {
  frameMs: number;
  stops: { scene: Scene; frames: Pixels[] }[];
}

async function drag(page: Page, scene: Scene, moved: Moved): Promise<Drag> {
  await page.evaluate((value) => window.alhazen?.load(value), scene);
  // The drag begins once the picture has had its first samples.
  await page.waitForFunction(`document.querySelector('#refinement').value >= 0.15`, null, { polling: 100 });
  const selector = moved === 'light' ? '.handle.light' : '#picture';
  const box = await page.locator(selector).first().boundingBox();
  const start = moved === 'light' && box ? [box.x + box.width / 2, box.y + box.height / 2] : [380, 12];
  const [first, last] = STOPS.map((stop) => stop.map((offset, axis) => start[axis] + offset));
  await page.mouse.move(start[0], start[1]);
  await page.mouse.down();
  await page.evaluate(stroke, { selector, from: start, to: last, ms: SETTLING_MS });
  const result: Drag = { frameMs: 0, stops: [] };
  for (const [from, to] of [
    [last, first],
    [first, last],
  ]) {
    result.frameMs += (await page.evaluate(stroke, { selector, from, to, ms: 2500 })) / STOPS.length;
    const frames: Pixels[] = [];
    while (frames.length < FRAMES_PER_STOP) {
      await page.evaluate(stroke, { selector, from: to, to, ms: 600, copies: true });
      // The copy is fetched while the pointer goes on trembling, or the page would take the pause for the drag's end.
      const [frame] = await Promise.all([copied(page), page.evaluate(stroke, { selector, from: to, to, ms: 300 })]);
      frames.push(frame);
    }
    result.stops.push({ scene: (await page.evaluate(() => window.alhazen?.scene())) as Scene, frames });
  }
  await page.mouse.up();
  return result;
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
const percent = (share: number): string => `${(100 * share).toFixed()}%`;
const sceneNamed = (name: string): Scene => PRESETS.get(name)?.scene as Scene;

/** The result of a measurement on a new page of the release at `url`, which is then closed. */
async function onPage<T>(browser: Browser, url: string, measure: (page: Page) => Promise<T>): Promise<T> {
  const page = await open(browser, `${url}#preset=ring`);
  const result = await measure(page);
  await page.close();
  return result;
}

/** Likewise for each release. Only one page is open at a time. */
async function onEach<T>(browser: Browser, urls: string[], measure: (page: Page) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  for (const url of urls) results.push(await onPage(browser, url, measure));
  return results;
}

const finishedPictures = (browser: Browser, url: string, scenes: Scene[]): Promise<Pixels[]> =>
  onPage(browser, url, async (page) => {
    const pictures: Pixels[] = [];
    for (const scene of scenes) pictures.push(await finishedPicture(page, scene));
    return pictures;
  });

/** A drag's effective width, against the finished pictures of the release at `url`. */
async function widthOf(browser: Browser, url: string, { stops }: Drag): Promise<number> {
  const scenes = stops.map(({ scene }) => scene);
  const finished = await finishedPictures(browser, url, scenes);
  return median(stops.flatMap(({ frames }, stop) => frames.map((frame) => effectiveWidth(frame, finished[stop]))));
}

async function dragRows(browser: Browser, urls: string[], name: string): Promise<Row[]> {
  const scene = sceneNamed(name);
  const [ours, theirs] = await onEach(browser, urls, async (page) => {
    const drags = { light: await drag(page, scene, 'light'), camera: await drag(page, scene, 'camera') };
    await page.evaluate(() => window.alhazen?.finished());
    return { ...drags, plainMs: await plainFrameMs(page, scene, SIZE) };
  });
  const plainMs = Math.min(ours.plainMs, theirs.plainMs);
  const score = async (url: string, dragged: Drag): Promise<string[]> => {
    const [width, { frameMs }] = [await widthOf(browser, url, dragged), dragged];
    const share = percent(width / (SIZE.width * Math.sqrt(frameMs / plainMs)));
    return [share, `${width.toFixed()} px at ${(1000 / frameMs).toFixed(1)} fps`];
  };
  const rows: Row[] = [];
  for (const moved of ['light', 'camera'] as const) {
    const [result, detail] = await score(urls[0], ours[moved]);
    // The earlier release's finished picture is a fair reference too. Like a preview, it lacks the glints that rays draw.
    const [other, release] = [await score(urls[1], ours[moved]), await score(urls[1], theirs[moved])];
    rows.push({
      measure: `Effective width in a ${moved} drag of \`${name}\`, over the plain tracer's width in the same time`,
      result,
      target: `≥ ${moved === 'camera' ? 50 : SCENES[name]}%, aim 100%`,
      detail: `${detail}; against ${RELEASE}'s finished picture: ${other.join(', ')}; ${RELEASE} itself: ${release.join(', ')}; a plain frame: ${figure(plainMs)} ms`,
    });
  }
  return rows;
}

/** Runs in the page. A change of both the camera and the lights comes first, which leaves nothing to be kept. */
async function finishAnew(scene: Scene): Promise<void> {
  await window.alhazen?.load({ ...scene, lights: [], camera: { ...scene.camera, fovY: 30 } });
  await window.alhazen?.load(scene).then(window.alhazen.finished);
}

/** The releases take turns, each in a page of its own. A page whose picture is finished submits nothing. */
async function finishRows(browser: Browser, urls: string[]): Promise<Row[]> {
  const scene = sceneNamed('opening');
  const [pages, pictures]: [Page[], Pixels[]] = [[], []];
  for (const url of urls) {
    pages.push(await open(browser, `${url}#preset=ring`));
    pictures.push(await finishedPicture(pages[pages.length - 1], scene));
  }
  let plainMs = Number.POSITIVE_INFINITY;
  const capturing = (page: Page, samples: number) => () =>
    page.evaluate(async (options) => void (await window.alhazen?.capture(options)), { ...SIZE, samples });
  const jobs = pages.flatMap((page) => [
    () => page.evaluate(finishAnew, scene),
    capturing(page, 5),
    capturing(page, 1),
    async () => {
      plainMs = Math.min(plainMs, await plainFrameMs(page, scene, SIZE));
    },
  ]);
  const best = await race(jobs, 3);
  for (const page of pages) await page.close();
  const [ours, theirs] = pictures.map((picture, release) => {
    const [finishedMs, fiveMs, oneMs] = best.slice(4 * release);
    return { picture, finishedMs, sampleMs: (fiveMs - oneMs) / 4 };
  });
  return [
    {
      measure: 'A sample of `opening`, with its share of the photons, in plain frames',
      result: times(ours.sampleMs / plainMs),
      target: '≤ 12×, aim 6×',
      detail: `${figure(ours.sampleMs)} ms, over ${figure(plainMs)} ms; ${RELEASE}: ${times(theirs.sampleMs / plainMs)}`,
    },
    {
      measure: `Time to the finished canvas of \`opening\`, over ${RELEASE}'s`,
      result: times(ours.finishedMs / theirs.finishedMs),
      target: '≤ 0.8×, aim 0.4×',
      detail: `${figure(ours.finishedMs / 1000)} s, over ${figure(theirs.finishedMs / 1000)} s; the pictures differ by ${rmsLevels(ours.picture, theirs.picture).toFixed(1)} levels RMS`,
    },
  ];
}

/** A first visit, which nobody touches. */
async function firstLookRow(browser: Browser, urls: string[]): Promise<Row> {
  const page = await browser.newPage({ viewport: SIZE });
  page.setDefaultTimeout(0);
  await page.addInitScript(record, SIZE);
  await page.addInitScript('recorder.isCopying = true');
  await page.goto(urls[0]);
  await page.waitForFunction('performance.now() > 10000', null, { polling: 50 });
  const seen = await copied(page);
  await page.waitForFunction('window.alhazen');
  const scene = (await page.evaluate(() => window.alhazen?.scene())) as Scene;
  await page.close();
  const widthAgainst = async (url: string): Promise<string> =>
    `${effectiveWidth(seen, (await finishedPictures(browser, url, [scene]))[0]).toFixed()} px`;
  const [result, other] = [await widthAgainst(urls[0]), await widthAgainst(urls[1])];
  const detail = `of 640 px; against ${RELEASE}'s finished picture: ${other}`;
  return { measure: 'Effective width 10 s after the page opens', result, target: '≥ 320 px', detail };
}

/** The rows come one by one, since together they take about twenty minutes on a software adapter. */
export async function* sharpnessRows(browser: Browser, url: string): AsyncGenerator<Row> {
  const release = await serveRelease();
  try {
    const urls = [url, release.url];
    yield await firstLookRow(browser, urls);
    yield* await finishRows(browser, urls);
    for (const name of Object.keys(SCENES)) yield* await dragRows(browser, urls, name);
  } finally {
    release.child.kill();
  }
}
