// The opening scene, the gallery and the layout. None of it depends on the picture, so the GPU is a modelled one
// that draws nothing, on a virtual clock.

import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { add, angleBetween, distance } from '../../src/optics/vector.ts';
import { OPENING_SCENE, PRESETS } from '../../src/scene/presets.ts';
import { installDevice } from '../support/device-model.js';
import { expectNear } from '../support/expect.js';
import { COARSE_CANVAS, drag, imageFrom, sceneOf, unfolded, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { ball, glass, oneBall, pointLight } from '../support/scenes.js';
import { readText } from '../support/text.js';
import { installClock } from '../support/virtual-clock.js';

const session = useBrowser();
const DESKTOP = { width: 1000, height: 600 };
const PHONE = { width: 360, height: 640 };

async function visit({ stored, before, ...options } = {}) {
  const script = `(${installClock})(30); (${installDevice})({ msPerWork: 1e-12 });`;
  const page = await session.open({
    viewport: DESKTOP,
    ...COARSE_CANVAS,
    wait: false,
    async before(tab) {
      await tab.addInitScript(script);
      if (stored)
        await tab.addInitScript((text) => localStorage.setItem('alhazen.scene', text), JSON.stringify(stored));
      await before?.(tab);
    },
    ...options,
  });
  await page.evaluate(async () => {
    while (!window.alhazen) await window.clock.run(1);
  });
  return page;
}

const run = (page, ms) => page.evaluate((time) => window.clock.run(time), ms);
const button = (page, name) => page.getByRole('button', { name, exact: true });
/** A call of the page API, with the clock running until it settles. */
const call = (page, name, argument) =>
  page.evaluate(
    async ([method, value]) => {
      let settled = false;
      const result = window.alhazen[method](value).finally(() => {
        settled = true;
      });
      while (!settled) await window.clock.run(30);
      await result;
    },
    [name, argument],
  );

const boxesOf = (page, selector) =>
  page
    .locator(selector)
    .locator('visible=true')
    .evaluateAll((all) => all.map((item) => item.getBoundingClientRect().toJSON()));
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
const within = ({ width, height }, box) => box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height;

/** A handle is a disc of 36 px. Its own bounding box grows as it turns. */
const handleBoxes = async (page) =>
  (await boxesOf(page, '.handle')).map(({ x, y, width, height }) => {
    const [across, down] = [x + width / 2, y + height / 2];
    return { left: across - 18, right: across + 18, top: down - 18, bottom: down + 18 };
  });

async function lightHandle(page) {
  const [{ x, y, width, height }] = await boxesOf(page, '.handle.light');
  return [x + width / 2, y + height / 2];
}

/** How far the light's handle goes in a second and a half. Asking the page API would count as input. */
async function travel(page) {
  const from = await lightHandle(page);
  await run(page, 1500);
  return distance([...from, 0], [...(await lightHandle(page)), 0]);
}

describe('the drift of the opening scene', () => {
  test('adds nothing to the history or the storage, and a drag then goes on from where it stopped', async () => {
    const page = await visit();
    await page.evaluate(() => localStorage.setItem('alhazen.scene', 'from another tab'));
    expect(await travel(page)).toBeGreaterThan(30);
    const stored = () => page.evaluate(() => [localStorage, sessionStorage].map((at) => at.getItem('alhazen.scene')));
    expect(await stored()).toEqual(['from another tab', null]);
    expect(await button(page, 'Undo').isDisabled()).toBe(true);
    expect(await page.locator('#presets [aria-pressed=true]').getAttribute('name')).toBe('opening');

    const grabbed = await lightHandle(page);
    await drag(page, grabbed, [500, 200]);
    expect(await travel(page)).toBe(0);
    expectNear(await lightHandle(page), [500, 200], 1);
    expect(JSON.parse((await stored())[0])).toEqual(await sceneOf(page));
    await page.keyboard.press('Control+z');
    expectNear(await lightHandle(page), grabbed, 0.01);
    expect(await button(page, 'Undo').isDisabled()).toBe(true);
  });

  test.each([
    ['a key', (page) => page.keyboard.press('Shift')],
    ['a click', (page) => page.mouse.click(100, 400)],
    ['a pointer on the light', async (page) => page.mouse.move(...(await lightHandle(page)))],
    ['a link', (page) => page.goto(`${session.url}#preset=ring`).then(() => page.waitForSelector('.handle.spot'))],
    ['finished()', (page) => call(page, 'finished')],
    ['load()', (page) => call(page, 'load', OPENING_SCENE)],
    ['capture()', (page) => page.evaluate(() => void window.alhazen.capture({ width: 0 }).catch(() => {}))],
    ['scene()', sceneOf],
    ['a wish for reduced motion', (page) => page.emulateMedia({ reducedMotion: 'reduce' })],
  ])('ends at %s', async (_, act) => {
    const page = await visit();
    expect(await travel(page)).toBeGreaterThan(30);
    await act(page);
    expect(await travel(page)).toBe(0);
  });

  test.each([
    ['under reduced motion', { reducedMotion: 'reduce' }],
    ['in a restored scene', { stored: OPENING_SCENE }],
    ['in a linked scene', { fragment: '#preset=opening' }],
  ])('does not start %s', async (_, options) => {
    const page = await visit(options);
    expect(await travel(page)).toBe(0);
    expect(await sceneOf(page)).toEqual(OPENING_SCENE);
  });

  test('does not wait for the image, and nor does the first picture', async () => {
    const held = [];
    const page = await visit({ before: (tab) => tab.route(/\.exr/, (route) => held.push(route)) });
    expect(await travel(page)).toBeGreaterThan(30);
    expect(await page.evaluate(() => window.model.pictures.length)).toBeGreaterThan(10);
    await expect.poll(() => held.length).toBe(1);
  });
});

test('the gallery fetches thumbnails as they come into sight, and each card opens its preset', async () => {
  const fetched = [];
  const page = await visit({
    viewport: PHONE,
    before: (tab) =>
      tab.on('request', (request) => request.url().includes('thumbnails/') && fetched.push(request.url())),
  });
  // This one is shown until the first picture.
  expect(fetched).toEqual([expect.stringContaining('thumbnails/opening.webp')]);
  await page.setViewportSize(DESKTOP);
  for (const [name, { title, caption, scene }] of PRESETS) {
    await button(page, 'Presets').click();
    const card = button(page, title);
    await card.scrollIntoViewIfNeeded();
    expect(await card.getByText(caption).isVisible()).toBe(true);
    await expect.poll(() => card.locator('img').evaluate((image) => image.naturalWidth), { message: name }).toBe(320);
    await card.click();
    expect([await sceneOf(page), await page.locator('#hint').textContent()]).toEqual([scene, caption]);
  }
  await button(page, 'Presets').click();
  await page.keyboard.press('Escape');
  expect(await button(page, 'Presets').getAttribute('aria-expanded')).toBe('false');
});

describe("a distant light's handle", () => {
  const camera = { position: [0, 0, 6], target: [0, 0, 0], fovY: 40 };
  const sunlit = (direction) =>
    oneBall({ camera, lights: [{ type: 'distant', direction, color: [1, 1, 1], intensity: 1 }] });
  const sunOf = async (page) => (await sceneOf(page)).lights[0].direction;

  test('is on the Sun when that is in view, and takes it along', async () => {
    const page = await visit({ stored: sunlit([-0.2, 0.1, -1]) });
    const onScreen = (direction) => pinhole(camera, DESKTOP).project(add(camera.position, direction));
    expectNear(await lightHandle(page), onScreen([-0.2, 0.1, -1]), 0.1);
    await drag(page, await lightHandle(page), [620, 130]);
    expectNear(onScreen(await sunOf(page)), [620, 130], 1);
  });

  test.each([
    ['before', -1],
    ['behind', 1],
  ])('waits at the edge for a Sun high %s the camera, and turns it the way it is dragged', async (_, z) => {
    const page = await visit({ stored: sunlit([0, 1, z]) });
    expectNear(await lightHandle(page), [500, 22], 0.1);
    await drag(page, [500, 22], [560, 22]);
    const turned = await sunOf(page);
    expect([turned[0] > 0.1, (await lightHandle(page))[0] > 540]).toEqual([true, true]);
    expect(angleBetween(turned, [0, 1, 0])).toBeCloseTo(Math.PI / 4, 9);
    await page.keyboard.press('ArrowDown');
    expect((await sunOf(page))[1]).toBeLessThan(turned[1]);
  });
});

describe.each([
  ['a desktop', DESKTOP],
  ['a phone', PHONE],
])('on %s', (_, viewport) => {
  const OVERLAYS = 'header > *, .bar, #panel > *';

  test('the invitation and the handle of a light out of view keep clear of the title and the controls', async () => {
    const page = await visit({ viewport, reducedMotion: 'reduce' });
    expect(await page.getByText('Drag this light').isVisible()).toBe(true);
    const camera = { position: [0, 0, 6], target: [0, 0, 0], fovY: 40 };
    const lampAt = (x, y) => pointLight(add(camera.position, pinhole(camera, viewport).ray(x, y)));
    const around = Array.from({ length: 12 }, (_, hour) => [Math.cos(0.52 * hour), Math.sin(0.52 * hour)]);
    const lights = [
      ...[10, 60, 130].flatMap((y) => [5, 200, viewport.width - 280].map((x) => lampAt(x, y))),
      ...around.map(([x, y]) => lampAt(2000 * x, 2000 * y)),
      ...around.map(([x, y]) => ({ type: 'distant', direction: [x, y, 1], color: [1, 1, 1], intensity: 1 })),
    ];
    let labels = 0;
    for (const light of lights) {
      await call(page, 'load', oneBall({ camera, lights: [light] }));
      const overlays = await boxesOf(page, OVERLAYS);
      const boxes = await boxesOf(page, '#invitation');
      labels += boxes.length;
      const [x, y] = await lightHandle(page);
      if (lights.indexOf(light) >= 9) boxes.push({ left: x - 18, right: x + 18, top: y - 18, bottom: y + 18 });
      const misplaced = boxes.filter((box) => !within(viewport, box) || overlays.some((other) => overlap(box, other)));
      expect(misplaced, JSON.stringify(light)).toEqual([]);
    }
    expect(labels).toBeGreaterThan(lights.length / 2);
  });

  test('no handle lies on the header, in any preset or with a light right under the caption', async () => {
    const page = await visit({ viewport, reducedMotion: 'reduce' });
    const onHeader = async () => {
      const header = await boxesOf(page, 'header > *');
      return (await handleBoxes(page)).filter((box) => header.some((text) => overlap(box, text)));
    };
    for (const name of PRESETS.keys()) {
      await page.locator(`#presets [name=${name}]`).dispatchEvent('click');
      await page.evaluate(() => new Promise((laidOut) => new ResizeObserver(laidOut).observe(document.body)));
      expect(await onHeader(), name).toEqual([]);
    }
    await call(page, 'load', oneBall({ lights: [pointLight([0, 1.2, 0])] }));
    const [caption] = await boxesOf(page, '#hint');
    await drag(page, await lightHandle(page), [caption.x + 50, caption.y + 5]);
    expect(await onHeader()).toEqual([]);
    const { camera, lights } = await sceneOf(page);
    expectNear(pinhole(camera, viewport).project(lights[0].position), [caption.x + 50, caption.y + 5], 1);
    expectNear(await lightHandle(page), [caption.x + 50, caption.bottom + 20], 1);
  });

  test('a light that is dropped behind the toolbar can still be grabbed', async () => {
    const page = await visit({ viewport, reducedMotion: 'reduce' });
    await call(page, 'load', oneBall({ lights: [pointLight([0, 1.2, 0])] }));
    const undo = await button(page, 'Undo').boundingBox();
    await drag(page, await lightHandle(page), [undo.x + undo.width / 2, undo.y + undo.height / 2]);
    const handle = await lightHandle(page);
    expect(await page.evaluate((at) => document.elementFromPoint(...at).ariaLabel, handle)).toMatch(/^Light 1/);
  });

  test('a notice stands beside glass that has something in it, for as long as it has', async () => {
    const page = await visit({ viewport, reducedMotion: 'reduce' });
    const notices = () => page.locator('#scene-notices p').locator('visible=true').allTextContents();
    const fixture = (name) => JSON.parse(readText(`test/fixtures/glass-limits/${name}.json`));
    for (const [name, text] of [
      ['hollow-ball', /^Sphere 2 is in glass sphere 1\./],
      ['sunk-glass-furnace', /^Glass sphere 1 is sunk in the floor\./],
      ['lamp-in-glass', /^Light 1 is inside glass sphere 1,/],
    ]) {
      const scene = fixture(name);
      await call(page, 'load', scene);
      expect(await notices()).toEqual([expect.stringMatching(text)]);
      const [box] = await boxesOf(page, '#scene-notices p');
      const view = pinhole(scene.camera, viewport);
      const [middle, rim] = [0, 1].map((x) => view.project(add(scene.spheres[0].center, [x, 0, 0])));
      const gap = Math.hypot(
        Math.max(box.left - middle[0], middle[0] - box.right, 0),
        Math.max(box.top - middle[1], middle[1] - box.bottom, 0),
      );
      expect(gap, name).toBeLessThan(rim[0] - middle[0] + 60);
      const overlays = [...(await boxesOf(page, OVERLAYS)), ...(await handleBoxes(page))];
      expect([within(viewport, box), overlays.some((other) => overlap(box, other))]).toEqual([true, false]);
    }
    await drag(page, await lightHandle(page), [30, 500]);
    expect(await notices()).toEqual([]);
    await call(page, 'load', oneBall({ lights: [pointLight([0, 20, 0])], spheres: [ball([0, 0, 0], 9, glass(1.5))] }));
    expect(await notices()).toEqual([expect.stringMatching(/^The camera is inside glass sphere 1,/)]);
  });

  test('no number in the panel is clipped, in any preset or at the limits', async () => {
    const page = await visit({ viewport, reducedMotion: 'reduce' });
    await unfolded(page.locator('#panel .lil-controller'));
    const extreme = oneBall({ lights: [pointLight([-1.234567e-6, -987654321, 0], 1.234e17, { radius: 1.234e-6 })] });
    for (const scene of [...[...PRESETS.values()].map((preset) => preset.scene), extreme]) {
      await call(page, 'load', scene);
      const fields = await page
        .locator('#panel input:is([type=text], [type=number])')
        .evaluateAll((all) =>
          all
            .filter((input) => input.clientWidth > 0)
            .map((input) => [
              input.value,
              input.scrollWidth > input.clientWidth ||
                input.getBoundingClientRect().right > input.closest('.lil-controller').getBoundingClientRect().right,
            ]),
        );
      expect(fields.length).toBeGreaterThan(12);
      expect(fields.filter(([, isClipped]) => isClipped)).toEqual([]);
    }
  });

  test('the gallery fits the window, and the open panel covers neither the lights nor the selected sphere', async () => {
    const page = await visit({ viewport, reducedMotion: 'reduce' });
    await page.locator('#show-presets').click();
    expect((await boxesOf(page, '#presets')).map((box) => within(viewport, box))).toEqual([true]);
    expect(await page.locator('#presets').evaluate((list) => list.scrollWidth - list.clientWidth)).toBe(0);
    await page.locator('#show-presets').click();

    await unfolded(page.getByLabel('Radius', { exact: true }));
    const [panel] = await boxesOf(page, '#panel > *');
    const handles = await boxesOf(page, '.handle:is(.light, .body, .rim)');
    expect(handles).toHaveLength(3);
    expect(handles.filter((box) => overlap(box, panel) || !within(viewport, box))).toEqual([]);
    expect([within(viewport, panel), (await boxesOf(page, '.bar')).some((bar) => overlap(bar, panel))]).toEqual([
      true,
      false,
    ]);
  });
});

test('at 360 px the lights invite a drag, the panel starts closed, and nothing overflows or overlaps', async () => {
  const phone = await visit({ viewport: PHONE, isMobile: true, hasTouch: true });
  expect(await phone.getByRole('button', { name: 'Controls' }).getAttribute('aria-expanded')).toBe('false');
  expect(await phone.getByText('Drag this light').isVisible()).toBe(true);
  const ring = await phone
    .locator('.handle.light')
    .first()
    .evaluate((item) => getComputedStyle(item, '::before').opacity);
  expect(Number(ring)).toBeGreaterThan(0.8);
  await phone.getByRole('button', { name: 'Inspector' }).tap();
  await run(phone, 100);
  const picture = await phone.locator('canvas').boundingBox();
  const boxes = await phone
    .locator('#inspector, .bar, .bar button, #panel > *')
    .locator('visible=true')
    .evaluateAll((all) =>
      all.map((item) => ({ ...item.getBoundingClientRect().toJSON(), cut: item.scrollWidth > item.clientWidth })),
    );
  expect(boxes.filter(({ left, right, bottom, cut }) => left < 0 || right > 360 || bottom > 640 || cut)).toEqual([]);
  expect(boxes[0].bottom).toBeLessThanOrEqual(boxes[1].top);
  expect(picture.y + picture.height).toBeLessThanOrEqual(boxes[0].top);

  await phone.getByRole('button', { name: 'Next preset' }).tap();
  await phone.getByRole('button', { name: 'Presets Fairy lights' }).tap();
  await phone.getByRole('button', { name: 'Touching' }).tap();
  expect([await phone.locator('#show-presets').textContent(), await phone.locator('#presets').isVisible()]).toEqual([
    'Presets Touching',
    false,
  ]);
});

test("the caption keeps WCAG's contrast of 4.5 even on a white sky", async () => {
  const page = await visit({ viewport: PHONE, deviceScaleFactor: 1, reducedMotion: 'reduce' });
  const hint = page.locator('#hint');
  const color = await hint.evaluate((element) => getComputedStyle(element).color.match(/\d+/g).map(Number));
  const style = '#stage { background: #fff } #stage > * { opacity: 0 } #hint { color: transparent }';
  const ground = imageFrom(await hint.screenshot({ style }));
  const luminance = (bytes) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, at) => sum + weight * ((bytes[at] / 255 + 0.055) / 1.055) ** 2.4, 0);
  expect((luminance(color) + 0.05) / (luminance(ground.at(ground.width - 8, 10)) + 0.05)).toBeGreaterThan(4.5);
});

describe('the recording', () => {
  const withoutWebGpu = (options) =>
    session.open({
      viewport: DESKTOP,
      wait: false,
      before: (tab) => tab.addInitScript('delete Navigator.prototype.gpu'),
      ...options,
    });
  const picture = (page) => page.getByRole('figure', { name: 'A recording' }).getByRole('img');

  test("is the README's animation, beside the message, and stands still under reduced motion", async () => {
    const page = await withoutWebGpu();
    const source = await picture(page).evaluate((image) => image.decode().then(() => image.src));
    const [, inReadme] = /\((\S+\.webp)\)/.exec(readText('README.md'));
    expect(Buffer.from(await (await fetch(source)).arrayBuffer()).equals(readFileSync(inReadme))).toBe(true);
    const [message, figure] = await boxesOf(page, '#fault, #recording');
    expect([figure.top, figure.left > message.right, within(DESKTOP, figure)]).toEqual([message.top, true, true]);

    await page.emulateMedia({ reducedMotion: 'reduce' });
    const still = imageFrom(
      Buffer.from(await picture(page).evaluate((canvas) => canvas.toDataURL().split(',')[1]), 'base64'),
    );
    const firstFrame = await sharp(inReadme).ensureAlpha().raw().toBuffer();
    expect(firstFrame.every((byte, index) => Math.abs(byte - still.data[index]) <= 2)).toBe(true);
  });

  test('is not fetched by a visitor who has WebGPU', async () => {
    const fetched = [];
    const page = await visit({ before: (tab) => tab.on('request', (request) => fetched.push(request.url())) });
    expect([fetched.filter((url) => url.includes('drag')), await picture(page).count()]).toEqual([[], 0]);
  });
});
