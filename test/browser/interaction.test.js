// Real pointers and keys on the page, with the canvas as the screen shows it.

import { beforeEach, describe, expect, test } from 'vitest';
import { specularPoint } from '../../src/library/index.ts';
import { angleBetween, degrees, distance, subtract } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import {
  BARE_LINK,
  COARSE_CANVAS,
  drag,
  finished,
  load,
  nextAlert,
  sceneOf,
  screenshot,
  setControl,
  unfolded,
  useBrowser,
} from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { expectGlintAt } from '../support/reference-picture.js';
import { ball, oneBall, pointLight } from '../support/scenes.js';

const viewport = { width: 900, height: 640 };
const session = useBrowser({ viewport, hasTouch: true });
const DARK = oneBall({ lights: [pointLight([-1.6, 0.3, 2], 0.3)], display: { glare: 0 } });
const spot = { ...pointLight([-2, 2, 1]), type: 'spot', target: [1.5, 0, 1], angle: 20, softness: 0.5 };
const STAGE = oneBall({
  camera: { position: [0, 4, 7], target: [0, 0.5, 0], fovY: 40 },
  floor: { height: 0, albedo: [1, 1, 1] },
  lights: [spot],
  spheres: [ball([0, 0.7, 0], 0.7)],
});
const onScreen = (scene, point) => pinhole(scene.camera, viewport).project(point);
const button = (name) => session.page.getByRole('button', { name, exact: true });
let page;

beforeEach(async () => {
  ({ page } = session);
  await page.locator('canvas').focus();
  await page.keyboard.press('Escape');
});

/** The brightest spot near where the twin puts the glint is that glint. Returns the place. */
async function expectGlintAtTwin() {
  const scene = await sceneOf(page);
  const expected = onScreen(
    scene,
    specularPoint(scene.lights[0].position, scene.camera.position, scene.spheres[0]).point,
  );
  await page.waitForFunction((width) => document.querySelector('canvas').width === width, viewport.width);
  expectGlintAt(await screenshot(page), expected);
  return expected;
}

test('the glint on the canvas follows a drag of the light, a drag of the camera and a radius from the panel', async () => {
  await load(page, DARK);
  const places = [await expectGlintAtTwin()];
  const shown = () => page.evaluate(() => window.alhazen.load(window.alhazen.scene()));
  for (const act of [
    async () => {
      await drag(page, onScreen(DARK, DARK.lights[0].position), [560, 150]);
      const moved = await sceneOf(page);
      expectNear(onScreen(moved, moved.lights[0].position), [560, 150], 1);
    },
    () => drag(page, [150, 480], [330, 440]),
    () => setControl(page, 'Radius', 1.6),
  ]) {
    await act();
    await shown();
    places.push(await expectGlintAtTwin());
    expect(distance([...places.at(-1), 0], [...places.at(-2), 0])).toBeGreaterThan(8);
  }
  expect((await sceneOf(page)).spheres[0].radius).toBe(1.6);
});

describe('dragging', () => {
  beforeEach(() => load(page, STAGE));

  test('is one step of the history, and the panel keeps in step', async () => {
    await drag(page, onScreen(STAGE, spot.position), [400, 100]);
    const moved = await sceneOf(page);
    await button('More light settings').click();
    await button('Position').click();
    expectWithin(
      Number(await page.getByLabel('x', { exact: true }).locator('visible=true').inputValue()),
      moved.lights[0].position[0],
      1e-6,
    );
    await button('Position').click();
    await button('More light settings').click();
    await page.keyboard.press('Control+z');
    expect(await sceneOf(page)).toEqual(STAGE);
    await page.keyboard.press('Control+Shift+z');
    expect(await sceneOf(page)).toEqual(moved);
  });

  test('reaches the third dimension by the foot, by Shift and by the wheel', async () => {
    await page.mouse.click(...onScreen(STAGE, spot.position));
    await drag(page, onScreen(STAGE, [-2, 0, 1]), onScreen(STAGE, [-1, 0, -2]));
    expectNear((await sceneOf(page)).lights[0].position, [-1, 2, -2], 0.03);

    await page.keyboard.down('Shift');
    await drag(page, onScreen(STAGE, [0, 0.7, 0]), onScreen(STAGE, [-1.5, 0.7, 2]));
    await page.keyboard.up('Shift');
    expectNear((await sceneOf(page)).spheres[0].center, [-1.5, 0.7, 2], 0.03);

    const before = (await sceneOf(page)).lights[0].position;
    await page.mouse.move(...onScreen(STAGE, before));
    await page.mouse.down();
    await page.mouse.wheel(0, 300);
    await expect.poll(async () => (await sceneOf(page)).lights[0].position[2]).toBeGreaterThan(before[2] + 1);
    await page.mouse.up();
    const after = await sceneOf(page);
    expect(after.camera).toEqual(STAGE.camera);
    expectNear(onScreen(STAGE, after.lights[0].position), onScreen(STAGE, before), 1);
  });

  test("moves a spotlight's aim and a sphere's rim, and keeps things above the floor", async () => {
    await page.mouse.click(...onScreen(STAGE, spot.position));
    await drag(page, onScreen(STAGE, spot.target), onScreen(STAGE, [-1, 0, 2.5]));
    expectNear((await sceneOf(page)).lights[0].target, [-1, 0, 2.5], 0.03);

    await drag(page, onScreen(STAGE, [0, 0.7, 0]), onScreen(STAGE, [0, 0.7, 1.5]));
    const { center } = (await sceneOf(page)).spheres[0];
    expectNear(center, [0, 0.7, 1.5], 0.03);
    await drag(
      page,
      onScreen(STAGE, [center[0] + 0.7, 0.7, center[2]]),
      onScreen(STAGE, [center[0] + 1, 0.7, center[2]]),
    );
    const [grown] = (await sceneOf(page)).spheres;
    expectWithin([grown.radius, grown.center[1]], [1, 1], 0.02);
  });

  test('pans with the right button and zooms with the wheel', async () => {
    await drag(page, [100, 300], [180, 330], { button: 'right' });
    const panned = await sceneOf(page);
    expectNear(onScreen(panned, STAGE.camera.target), [450 + 80, 320 + 30], 0.01);
    await page.mouse.wheel(0, -200);
    const range = ({ camera }) => distance(camera.position, camera.target);
    await expect.poll(async () => range(await sceneOf(page))).toBeLessThan(0.9 * range(panned));
  });

  test('works by touch: one finger on a light, one on the view, two to pinch', async () => {
    const devtools = await page.context().newCDPSession(page);
    const touch = async (...frames) => {
      for (const [index, points] of [...frames, []].entries()) {
        const type = index === 0 ? 'touchStart' : points.length ? 'touchMove' : 'touchEnd';
        await devtools.send('Input.dispatchTouchEvent', {
          type,
          touchPoints: points.map(([x, y], id) => ({ x, y, id })),
        });
      }
      return sceneOf(page);
    };
    const lit = await touch([onScreen(STAGE, spot.position)], [[300, 140]], [[340, 120]]);
    expectNear(onScreen(lit, lit.lights[0].position), [340, 120], 1);
    const turned = await touch([[100, 300]], [[150, 300]], [[200, 300]]);
    expect(turned.camera.position[0]).toBeLessThan(-1);
    const pinched = await touch(
      [
        [100, 400],
        [200, 400],
      ],
      [
        [75, 400],
        [225, 400],
      ],
      [
        [50, 400],
        [250, 400],
      ],
    );
    expectWithin(
      distance(pinched.camera.position, pinched.camera.target),
      distance(STAGE.camera.position, STAGE.camera.target) / 2,
      1e-6,
    );
  });
});

describe('the keyboard', () => {
  beforeEach(() => load(page, STAGE));

  test('moves the camera, a light and a sphere in every dimension', async () => {
    const pressing = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
      return sceneOf(page);
    };
    const signs = (now, before) => subtract(now, before).map((change) => Math.sign(Math.round(change * 1e6)) + 0);
    expect(signs((await pressing('Tab', 'ArrowRight', 'ArrowUp', 'w')).lights[0].position, spot.position)).toEqual([
      1, 1, -1,
    ]);
    const [sphere] = (await pressing('n', 'ArrowLeft', 'PageDown', ']')).spheres;
    expect([...signs(sphere.center, [0, 0.7, 0]), sphere.radius > 0.7]).toEqual([-1, 1, 1, true]);
    expect((await pressing('Delete')).spheres).toEqual([]);
    expect((await pressing('ArrowRight')).camera.position[0]).toBeGreaterThan(0);
    expect((await pressing('Shift+ArrowUp')).camera.target[1]).toBeGreaterThan(0.5);
    expect((await pressing('+', '+')).camera.position[2]).toBeLessThan(6);
  });

  test('reaches every control, each with a name and a visible focus', async () => {
    const names = [];
    const folders = ['Rendering', 'Save, open and export'];
    for (let presses = 0; presses < 100 && names.at(-1) !== 'Export PNG…'; presses++) {
      if (folders.includes(names.at(-1))) await page.keyboard.press('Enter');
      await page.keyboard.press('Tab');
      const { name, outlined } = await page.evaluate(() => {
        const focused = document.activeElement;
        const label = document.getElementById(focused.getAttribute('aria-labelledby'));
        return {
          name: focused.ariaLabel ?? (label ?? focused).textContent,
          outlined: getComputedStyle(focused).outlineStyle !== 'none',
        };
      });
      expect([name, outlined]).toEqual([expect.stringMatching(/\w/), true]);
      names.push(name);
    }
    const expected = [
      'Light 1',
      'Aim of light 1',
      'Sphere 1',
      'Radius of sphere 1',
      'Titan',
      'Copy link',
      'Radius',
      'Save scene',
      'Benchmark…',
    ];
    expect(names).toEqual(expect.arrayContaining(expected));
    for (const name of folders) await button(name).click();
    await page.keyboard.press('?');
    expect(await page.getByRole('dialog', { name: 'Controls' }).isVisible()).toBe(true);
    await page.keyboard.press('Escape');
  });
});

describe('the panel', () => {
  beforeEach(() => load(page, STAGE));

  test('adds, changes and removes lights and spheres, each step undoable', async () => {
    const choose = async (name, label) =>
      (await unfolded(page.getByLabel(name, { exact: true }))).selectOption({ label });
    await button('Add or remove').click();
    const steps = [
      [() => button('Add light').click(), ({ lights }) => lights.length === 2],
      [() => choose('Type', 'distant'), ({ lights }) => lights[1].type === 'distant'],
      [() => setControl(page, 'Intensity', 2500), ({ lights }) => lights[1].intensity === 2500],
      [() => button('Remove light').click(), ({ lights }) => lights.length === 1],
      [() => button('Add sphere').click(), ({ spheres }) => spheres.length === 2],
      [() => choose('Material', 'gold'), ({ spheres }) => spheres[1].material.metal === 'gold'],
      [() => choose('Layer', 'reflected'), ({ display }) => display.layer === 'reflected'],
      [() => button('Remove body').click(), ({ spheres }) => spheres.length === 1],
    ];
    for (const [act, holds] of steps) {
      await act();
      expect(await sceneOf(page)).toSatisfy(holds);
    }
    for (const _ of steps) await button('Undo').click();
    expect(await sceneOf(page)).toEqual(STAGE);
  });

  test('refuses an edit that the format would not allow', async () => {
    await load(page, oneBall({ camera: { position: [0, 0, 6], target: [0, 0, 0], fovY: 40 } }));
    await button('Camera').click();
    await button('Camera target').click();
    await setControl(page, 'z', 6);
    expect(await nextAlert(page)).toContain('camera must have a target apart from its position');
    expect((await sceneOf(page)).camera.target).toEqual([0, 0, 0]);
    await button('Camera').click();
  });
});

test('the split hides glints and reflected light on its left only, and can be dragged', async () => {
  const narrow = { ...spot, position: [0, 1, 4], target: [0, 0.7, 0], angle: 9, intensity: 3000 };
  await load(page, { ...STAGE, lights: [narrow] });
  await button('Compare').click();
  await drag(page, [450, 400], [360, 400]);
  expect((await sceneOf(page)).display.split).toBeCloseTo(0.4, 2);
  await finished(page);
  const { at } = await screenshot(page);
  expect([at(357, 480)[0] <= 1, at(363, 480)[0] > 40]).toEqual([true, true]);
  await button('Compare').click();
  expect((await sceneOf(page)).display).toBeUndefined();
});

test('the animation moves the lights, is one step of the history, and yields to reduced motion', async () => {
  await load(page, DARK);
  const position = async () => (await sceneOf(page)).lights[0].position;
  await button('Animate').click();
  await expect
    .poll(async () => distance(await position(), DARK.lights[0].position), { timeout: 30_000 })
    .toBeGreaterThan(0.1);
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await expect.poll(() => button('Animate').getAttribute('aria-pressed'), { timeout: 30_000 }).toBe('false');
  await button('Animate').click();
  expect(await button('Animate').getAttribute('aria-pressed')).toBe('false');
  await page.emulateMedia({ reducedMotion: null });
  await button('Undo').click();
  expect(await sceneOf(page)).toEqual(DARK);
});

test("the inspector reads out the geometry, and its diagram's ends move the scene", async () => {
  await load(page, DARK);
  await button('Inspector').click();
  const reading = async (name) => Number.parseFloat(await page.locator(`dt:text-is("${name}") + dd`).textContent());
  let before = DARK;
  for (const [end, moved] of [
    ['source', (scene) => scene.lights[0].position],
    ['observer', (scene) => scene.camera.position],
  ]) {
    const { x, y, width, height } = await page.locator(`#diagram-${end}`).boundingBox();
    await drag(page, [x + width / 2, y + height / 2], [x + width / 2 - 15, y + height / 2 + 20]);
    const scene = await sceneOf(page);
    expect(distance(moved(scene), moved(before))).toBeGreaterThan(0.3);
    const [light, camera] = [scene.lights[0].position, scene.camera.position];
    const { incidence, pathLength } = specularPoint(light, camera, scene.spheres[0]);
    const expected = [
      1 / Math.hypot(...light),
      1 / Math.hypot(...camera),
      90 - degrees(angleBetween(light, camera)),
      degrees(incidence),
      degrees(incidence),
      pathLength,
    ];
    expectWithin(
      await Promise.all(['c, light', 'b, camera', 'θ obs', 'Incidence', 'Emission', 'Path length'].map(reading)),
      expected,
      1e-3,
    );
    before = scene;
  }
  await expect.poll(() => reading('GPU − twin'), { timeout: 30_000 }).toBeLessThan(2e-6);
  expect([await page.locator('#plot .branch').count(), await page.locator('#geometry .wedge').count()]).toEqual([8, 2]);
  await load(page, oneBall({ lights: [pointLight([0, 0.2, 0])] }));
  expect(await page.locator('#inspector-title').textContent()).toBe('The light is inside the sphere.');
  await button('Inspector').click();
});

test('a first visit opens on mirror and glass spheres, with one selected and its radius in the panel', async () => {
  const first = await session.open({ viewport: { width: 800, height: 500 }, ...COARSE_CANVAS });
  const { spheres } = await sceneOf(first);
  expect(spheres.filter(({ material }) => ['mirror', 'metal'].includes(material.type)).length).toBeGreaterThan(2);
  expect(spheres.filter(({ material }) => material.type === 'glass').length).toBeGreaterThan(2);
  expect(await first.getByRole('button', { name: 'Radius of sphere 1' }).isVisible()).toBe(true);
  expect(await first.getByText('Drag this light').isVisible()).toBe(true);
  await setControl(first, 'Radius', 0.8);
  expect((await sceneOf(first)).spheres[0].radius).toBe(0.8);
});

test('shortcuts work on Cyrillic, German and French layouts', async () => {
  await load(page, STAGE);
  const radiusAfter = async (event) => {
    await page.locator('canvas').dispatchEvent('keydown', event);
    return (await sceneOf(page)).spheres[0].radius;
  };
  const grows = [
    { key: ']', code: 'Digit6', altKey: true },
    { key: ']', code: 'Minus', altKey: true, shiftKey: true },
    { key: ']', code: 'Digit9', altKey: true, ctrlKey: true },
    { key: 'ъ', code: 'BracketRight' },
  ];
  for (const event of grows) {
    expectWithin(await radiusAfter(event), 0.7 * 1.05, 1e-12);
    expect(await radiusAfter({ key: 'я', code: 'KeyZ', ctrlKey: true })).toBe(0.7);
  }
  // QWERTZ has its Y where a US keyboard has Z, and ⌘] belongs to the browser.
  expectWithin(await radiusAfter({ key: 'y', code: 'KeyZ', ctrlKey: true }), 0.7 * 1.05, 1e-12);
  expectWithin(await radiusAfter({ key: ']', code: 'BracketRight', metaKey: true }), 0.7 * 1.05, 1e-12);
  await page.locator('canvas').dispatchEvent('keydown', { key: '&', code: 'Digit1' });
  expect(await page.locator('#presets [data-key="1"]').getAttribute('aria-pressed')).toBe('true');
});

test('a notch of the wheel zooms alike with and without Ctrl, and a pinch is still quick', async () => {
  const zoomBy = async (event) => {
    await load(page, DARK);
    await page.locator('canvas').dispatchEvent('wheel', event);
    const { position, target } = (await sceneOf(page)).camera;
    return distance(position, target) / distance(DARK.camera.position, DARK.camera.target);
  };
  const notch = await zoomBy({ deltaY: 120 });
  expect(notch).toSatisfy((factor) => factor > 1.1 && factor < 1.2);
  expect(await zoomBy({ deltaY: 120, ctrlKey: true })).toBe(notch);
  expectWithin(await zoomBy({ deltaY: -4, ctrlKey: true }), Math.exp(-0.04), 1e-9);
});

test('the inspector leaves the whole picture in sight, and a light in it can still be dragged', async () => {
  await load(page, STAGE);
  await button('Inspector').click();
  const [picture, ...cards] = await Promise.all(
    ['canvas', '#inspector', '#panel > *'].map((selector) => page.locator(selector).boundingBox()),
  );
  expectWithin(picture.width / picture.height, viewport.width / viewport.height, 0.01);
  expect([cards[0].x + cards[0].width <= picture.x, cards[1].y + cards[1].height <= picture.y]).toEqual([true, true]);
  const inWindow = (scene, point) => {
    const [x, y] = pinhole(scene.camera, picture).project(point);
    return [picture.x + x, picture.y + y];
  };
  await drag(page, inWindow(STAGE, [0, 0.7, 0]), [700, 300]);
  const moved = await sceneOf(page);
  expectNear(inWindow(moved, moved.spheres[0].center), [700, 300], 1.5);
  await button('Inspector').click();
  expect(await button('Controls').getAttribute('aria-expanded')).toBe('true');
});

test("a bright lamp's outline is smooth", async () => {
  const small = await session.open({ fragment: BARE_LINK, viewport: { width: 120, height: 120 } });
  const camera = { position: [0, 0, 6], target: [0, 0, 0], fovY: 40 };
  await load(small, {
    version: 1,
    camera,
    lights: [pointLight([0, 0, 0], 5000, { radius: 1.5 })],
    spheres: [],
    display: { glare: 0 },
  });
  await finished(small);
  const { at } = await screenshot(small);
  // Summed along a row, the picture is the disc's chord. A jagged outline would make it jump by whole pixels.
  const chord = (y) => Array.from({ length: 120 }, (_, x) => at(x, y)[0] / 255).reduce((sum, value) => sum + value);
  const radii = Array.from({ length: 50 }, (_, row) => Math.hypot(chord(35 + row) / 2, row - 24.5));
  expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(0.2);
  expectWithin(radii[0], (60 * Math.tan(Math.asin(1.5 / 6))) / Math.tan(Math.PI / 9), 0.02);
});
