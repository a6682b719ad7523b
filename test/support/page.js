// The built page in a real browser. Any console error or warning fails the test that causes it,
// and that includes WebGPU's validation errors.

import { PNG } from 'pngjs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launch } from '../../scripts/chromium.ts';
import { serve } from '../../scripts/serve.ts';
import { sceneToFragment } from '../../src/scene/link.ts';

export const BARE = {
  version: 1,
  camera: { position: [0, 1, 5], target: [0, 1, 0], fovY: 40 },
  lights: [],
  spheres: [],
};
/** A link to a scene with nothing in it, whose shaders compile quickly. */
export const BARE_LINK = await sceneToFragment(BARE, 1);
/** The first page of a test file that only captures. Its canvas is hidden, so only the captures' shaders are compiled. */
export const FOR_CAPTURES = {
  fragment: BARE_LINK,
  viewport: { width: 32, height: 20 },
  before: (page) =>
    page.addInitScript(() =>
      addEventListener('DOMContentLoaded', () =>
        document.querySelector('#picture')?.style.setProperty('display', 'none'),
      ),
    ),
};
/** For a page whose picture no test looks at: the layout is the same, and the canvas has a 16th of the pixels. */
export const COARSE_CANVAS = { deviceScaleFactor: 0.25 };

/** Waits for the renderer, and fails with the page's own explanation if there is no GPU. */
export async function ready(page) {
  await page.waitForFunction(() => window.alhazen || !document.querySelector('#fault').hidden, null, { polling: 50 });
  const fault = await page.locator('#fault-message').textContent();
  if (fault) throw new Error(`The page has no GPU: ${fault}`);
}

/** Call at the top of a test file. Gives `open`, and the first page as `page` if there are options for it. */
export function useBrowser(firstPage) {
  const session = { problems: [] };
  const opened = [];

  /** `before` runs in the page ahead of its own script. */
  const open = async ({ fragment = '', url = session.url + fragment, before, wait = true, ...options } = {}) => {
    const context = await session.browser.newContext({ viewport: { width: 320, height: 200 }, ...options });
    context.setDefaultTimeout(90_000);
    const page = await context.newPage();
    page.on('pageerror', (error) => session.problems.push(error.stack));
    page.on(
      'console',
      (message) => ['error', 'warning'].includes(message.type()) && session.problems.push(message.text()),
    );
    if (before) await before(page);
    await page.goto(url);
    if (wait) await ready(page);
    return page;
  };
  session.open = async (options) => {
    opened.push(await open(options));
    return opened.at(-1);
  };

  let server;
  beforeAll(async () => {
    [server, session.browser] = await Promise.all([
      serve(),
      launch(['--host-resolver-rules=MAP plain.test 127.0.0.1']),
    ]);
    session.url = server.url;
    // By its link, so that nothing starts selected.
    if (firstPage) session.page = await open({ fragment: '#preset=default', ...firstPage });
  });
  afterEach(async () => {
    for (const page of opened.splice(0)) await page.context().close();
    if (session.page) session.problems.push(...(await takeAlerts(session.page)));
    expect(session.problems.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await session.browser?.close();
    server?.child.kill();
  });
  return session;
}

/** The warnings on the page, which are then dismissed. */
export const takeAlerts = (page) =>
  page.evaluate(() =>
    [...document.querySelectorAll('.notice[role=alert]')].map((notice) => {
      notice.remove();
      return notice.querySelector('p').textContent;
    }),
  );

export async function nextAlert(page) {
  await page.locator('.notice[role=alert]').first().waitFor();
  return (await takeAlerts(page)).join('\n');
}

export const load = (page, scene) => page.evaluate((value) => window.alhazen.load(value), scene);

export const sceneOf = (page) => page.evaluate(() => window.alhazen.scene());

export const finished = (page) => page.evaluate(() => window.alhazen.finished());

export const floatsFrom = (base64) => new Float32Array(new Uint8Array(Buffer.from(base64, 'base64')).buffer);

/** In the page: bytes as base64, which crosses to Node far faster than a list of numbers. */
export const encodeInPage = (page) =>
  page.evaluate(() => {
    window.encode ??= (bytes) =>
      new Promise((resolve) => {
        const reader = new FileReader();
        reader.onload = () => resolve(reader.result.split(',')[1]);
        reader.readAsDataURL(new Blob([bytes]));
      });
  });

/** Loads a scene and captures it. `at(x, y)` is a pixel's radiance. */
export async function capture(page, scene, options) {
  await encodeInPage(page);
  const { base64, glints } = await page.evaluate(
    async ([value, settings]) => {
      await window.alhazen.load(value);
      const result = await window.alhazen.capture(settings);
      return { base64: await window.encode(result.radiance), glints: result.glints };
    },
    [scene, options],
  );
  const radiance = floatsFrom(base64);
  const at = (x, y) => [...radiance.subarray(3 * (y * options.width + x), 3 * (y * options.width + x + 1))];
  return { radiance, glints, at };
}

/** The canvas as the screen shows it, without the controls over it. */
export async function screenshot(page) {
  const style = 'body > :not(#stage), #stage > :not(canvas) { visibility: hidden !important }';
  return imageFrom(await page.screenshot({ style }));
}

export function imageFrom(png) {
  const image = PNG.sync.read(Buffer.from(png));
  const at = (x, y) => [...image.data.subarray(4 * (y * image.width + x), 4 * (y * image.width + x) + 3)];
  return { ...image, at };
}

export async function drag(page, [x0, y0], [x1, y1], options) {
  await page.mouse.move(x0, y0);
  await page.mouse.down(options);
  await page.mouse.move(x1, y1, { steps: 4 });
  await page.mouse.up(options);
}

/** Opens the folders of the panel that hold these controls, by their titles. Returns the locator. */
export async function unfolded(locator) {
  await locator.evaluateAll((controls) => {
    for (const control of controls) {
      for (let folder = control; folder; folder = folder.parentElement) {
        const title = folder.querySelector(':scope > .lil-title');
        if (title?.ariaExpanded === 'false') title.click();
      }
    }
  });
  return locator;
}

/** Types a value into the panel. Of controls that share a name, it takes the last one in sight. */
export async function setControl(page, name, value) {
  const named = page.getByLabel(name, { exact: true });
  if ((await named.count()) === 1) await unfolded(named);
  const input = named.locator('visible=true').last();
  await input.fill(String(value));
  await input.press('Enter');
}
