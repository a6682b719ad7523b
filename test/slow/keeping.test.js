// Nothing that a user has made is lost or changed in silence.

import { expect, test } from 'vitest';
import { distance } from '../../src/optics/vector.ts';
import { meet } from '../support/forward-photons.js';
import { BARE_LINK, drag, load, nextAlert, ready, sceneOf, setControl, unfolded, useBrowser } from '../support/page.js';
import { clearSky, hdrFile, panorama } from '../support/panoramas.js';
import { pinhole } from '../support/pinhole.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';

const viewport = { width: 1000, height: 700 };
const OPTIONS = { fragment: BARE_LINK, viewport, deviceScaleFactor: 0.1 };
const session = useBrowser(OPTIONS);
const MATTE = { type: 'matte', albedo: [0.5, 0.5, 0.5] };
const ONE = oneBall({ spheres: [ball([0, 0, 0], 1, MATTE)] });

const press = (page, name) =>
  page.getByRole('button', { name, exact: true, includeHidden: true }).dispatchEvent('click');
const control = (page, name) => unfolded(page.getByLabel(name, { exact: true }));

test('looking at a link leaves the kept scene, and an edit puts that among the earlier ones', async () => {
  let page = await session.open(OPTIONS);
  const reopen = async (fragment) => {
    const closed = page;
    await closed.goto('about:blank');
    page = await closed.context().newPage();
    await page.goto(session.url + fragment);
    await ready(page);
  };
  await load(page, ONE);
  await reopen(BARE_LINK);
  await reopen('');
  expect(await sceneOf(page)).toEqual(ONE);

  await reopen(BARE_LINK);
  await setControl(page, 'Exposure', 2);
  await reopen('');
  expect((await sceneOf(page)).display).toEqual({ exposure: 2 });
  await press(page, 'Earlier scenes…');
  await page.getByRole('button', { name: '1 sphere, 1 light' }).click();
  expect(await sceneOf(page)).toEqual(ONE);
});

test('a typed number is taken whole, or refused with a notice that a later success clears', async () => {
  const { page } = session;
  await load(page, ONE);
  const radiusAfter = async (text) => {
    await setControl(page, 'Radius', text);
    return (await sceneOf(page)).spheres[0].radius;
  };
  await page.mouse.click(500, 350);
  expect([await radiusAfter('0.005'), await radiusAfter('2e0'), await radiusAfter('0,5')]).toEqual([0.005, 2, 0.5]);
  for (const text of ['-1', '1,500', '2 m', '']) {
    expect(await radiusAfter(text)).toBe(0.5);
    expect(await nextAlert(page)).toMatch(/not (made|changed)/);
  }
  await radiusAfter('x');
  await setControl(page, 'Intensity', '1,5');
  expect((await sceneOf(page)).lights[0].intensity).toBe(1.5);
  expect(await page.locator('.notice[role=alert]').count()).toBe(0);
});

test('after a click on a ball the keys act on it, and a link opens with nothing selected', async () => {
  const { page } = session;
  await load(page, ONE);
  const [x, y] = pinhole(ONE.camera, viewport).project([0, 0, 0]);
  await page.mouse.click(x + 50, y + 40);
  for (const key of ['ArrowUp', 'w']) {
    const before = await sceneOf(page);
    await page.keyboard.press(key);
    expect(await sceneOf(page)).toSatisfy(
      ({ camera, spheres }) =>
        distance(camera.position, ONE.camera.position) === 0 &&
        distance(spheres[0].center, before.spheres[0].center) > 0,
    );
  }
  await page.keyboard.press('Delete');
  expect((await sceneOf(page)).spheres).toEqual([]);
  await press(page, 'Undo');
  await page.mouse.click(x + 50, y + 40);
  const handles = page.locator('.handle:not(.light, .body)').locator('visible=true');
  await expect.poll(() => handles.count()).toBeGreaterThan(0);
  await press(page, 'Touching');
  await expect.poll(() => handles.count()).toBe(0);
});

test('one’s own image outlasts a built-in one and a reload, and the sky’s controls give way to a note', async () => {
  const page = await session.open(OPTIONS);
  await page.evaluate(
    (bytes) => window.alhazen.loadEnvironment(new Blob([new Uint8Array(bytes)])),
    [...hdrFile(panorama(32, clearSky))],
  );
  await setControl(page, 'Brightness', 0.37);
  const { environment } = await sceneOf(page);
  await control(page, 'Zenith');
  expect([
    await page.getByText('The sky is an image').isVisible(),
    await page.getByLabel('Zenith').first().isVisible(),
  ]).toEqual([true, false]);
  await (await control(page, 'Image')).selectOption('dawn');
  await page.reload();
  await ready(page);
  await (await control(page, 'Image')).selectOption('your own');
  expect((await sceneOf(page)).environment).toMatchObject({ image: environment.image, intensity: 0.37 });
});

test('new balls land in sight, and clear of each other', async () => {
  const { page } = session;
  await load(page, { ...ONE, floor: { height: -1, albedo: [0.5, 0.5, 0.5] } });
  for (let added = 0; added < 5; added++) {
    await press(page, 'Add sphere');
    const scene = await sceneOf(page);
    const [last, others] = [scene.spheres.at(-1), scene.spheres.slice(0, -1)];
    const view = pinhole(scene.camera, viewport);
    expect(meet(scene, scene.camera.position, view.ray(...view.project(last.center))).body).toBe(last);
    expect(
      others.filter(({ center, radius }) => distance(center, last.center) < 0.99 * (radius + last.radius)),
    ).toEqual([]);
  }
});

test('a handle that stands aside for the panel brings its light to the pointer', async () => {
  const { page } = session;
  const view = pinhole(ONE.camera, viewport);
  const position = view.ray(900, 150).map((part, axis) => ONE.camera.position[axis] + 5 * part);
  await load(page, { ...ONE, lights: [pointLight(position)] });
  const { x, y, width, height } = await page.locator('.handle.light').boundingBox();
  expect(x).toBeLessThan(800);
  await drag(page, [x + width / 2, y + height / 2], [400, 120]);
  expect(distance([...view.project((await sceneOf(page)).lights[0].position), 0], [400, 120, 0])).toBeLessThan(2);
});
