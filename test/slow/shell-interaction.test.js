// Rings and bowls in the hand.

import { beforeEach, expect, test } from 'vitest';
import { addScaled, angleBetween, normalize } from '../../src/optics/vector.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { drag, load, sceneOf, setControl, unfolded, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { MIRROR, oneBall, pointLight } from '../support/scenes.js';

const viewport = { width: 900, height: 700 };
const session = useBrowser({ viewport });
const RING = { base: [0, 0, 0], axis: [0, 1, 0], radius: 1, height: 0.6, material: MIRROR };
const EMPTY = oneBall({
  camera: { position: [0, 4, 7], target: [0, 0.5, 0], fovY: 40 },
  floor: { height: 0, albedo: [1, 1, 1] },
  lights: [pointLight([-2, 2, 1])],
  spheres: [],
});
const onScreen = (point) => pinhole(EMPTY.camera, viewport).project(point);
const button = (name) => session.page.getByRole('button', { name, exact: true });
const centerOf = async (locator) => {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
};
let page;

beforeEach(async () => {
  ({ page } = session);
  await page.locator('canvas').focus();
  await page.keyboard.press('Escape');
});

test('a ring is picked by its wall but not through its hole, and is moved, resized and tilted by its handles', async () => {
  await load(page, { ...EMPTY, rings: [RING] });
  const ring = async () => (await sceneOf(page)).rings[0];
  await page.mouse.click(...onScreen([0, 0, -0.5]));
  expect(await button('Tilt of ring 1').isVisible()).toBe(false);
  await page.mouse.click(...onScreen([0, 0.3, 1]));

  await drag(page, await centerOf(button('Radius of ring 1')), onScreen([1.4, 0, 0]));
  await drag(page, await centerOf(button('Height of ring 1')), onScreen([-1.4, 1, 0]));
  expectWithin([(await ring()).radius, (await ring()).height], [1.4, 1], 0.06);

  const [x, y] = await centerOf(button('Tilt of ring 1'));
  await drag(page, [x, y], [x + 120, y + 20]);
  const { axis, base, radius } = await ring();
  expect(angleBetween(axis, [0, 1, 0])).toBeGreaterThan(0.3);
  // It still rests on the floor, on the lowest point of its edge.
  expectWithin(base[1], radius * Math.sin(angleBetween(axis, [0, 1, 0])), 1e-9);

  for (let step = 0; step < 3; step++) await page.keyboard.press('Control+z');
  const [wall, moved] = [onScreen([0, 0.3, 1]), onScreen([1, 0, 0])];
  await drag(page, wall, [wall[0] + moved[0] - onScreen([0, 0, 0])[0], wall[1]]);
  expectNear((await ring()).base, [1, 0, 0], 0.03);
});

test('a bowl is added, changed and removed by the panel and the keys, each step undoable', async () => {
  await load(page, EMPTY);
  const bowl = async () => (await sceneOf(page)).bowls[0];
  const vertex = ({ center, axis, radius }) => addScaled(center, normalize(axis), -radius);
  await button('Add or remove').click();
  await button('Add bowl').click();
  const [x, , z] = vertex(await bowl());
  await setControl(page, 'Opening, °', 80);
  await setControl(page, 'Radius', 1.5);
  expect(await bowl()).toMatchObject({ angle: 80, radius: 1.5 });
  expectNear(vertex(await bowl()).with(1, 0), [x, 0, z], 1e-9);
  expect(await page.getByLabel('Material', { exact: true }).locator('option:disabled').allTextContents()).toEqual([
    'glass',
    'planet',
  ]);

  await page.locator('canvas').focus();
  await page.keyboard.press('n');
  await page.keyboard.press('ArrowRight');
  expect(vertex(await bowl())[0]).toBeGreaterThan(x);
  const { axis } = await bowl();
  await button('Tilt of bowl 1').press('ArrowLeft');
  expect(normalize((await bowl()).axis)[0]).toBeLessThan(normalize(axis)[0]);
  await page.keyboard.press('Delete');
  expect(await sceneOf(page)).toEqual(EMPTY);
  for (let step = 0; step < 5; step++) await page.keyboard.press('Control+z');
  expect((await bowl()).angle).toBe(50);
});

test('32 rings and bowls are drawn, and one more is refused', async () => {
  const rings = Array.from({ length: 32 }, (_, k) => ({ ...RING, base: [k, 0, -50] }));
  const bowls = [{ center: [0, 1, 0], axis: [0, 1, 0], radius: 1, angle: 90, material: MIRROR }];
  await load(page, { ...EMPTY, rings, display: { layer: 'direct' } });
  await unfolded(page.getByText('Add ring'));
  expect([await button('Add ring').isDisabled(), await button('Add bowl').isDisabled()]).toEqual([true, true]);
  await expect(load(page, { ...EMPTY, rings, bowls })).rejects.toThrow('at most 32 entries together, but have 33');
});

test('in the inspector, dragging the camera across the caustic turns two paths into four', async () => {
  const camera = { position: [0.1, 0.4, 0.1], target: [1, 0, 0], fovY: 60 };
  await load(page, { ...EMPTY, camera, lights: [pointLight([-0.6, 0.2, 0])], rings: [RING] });
  await button('Inspector').click();
  const count = () => page.locator('#paths tr').count();
  expect([await count(), await page.locator('#inspector-title').textContent()]).toEqual([
    2,
    'Light 1 in ring 1: 2 paths',
  ]);
  expect((await page.locator('#section .caustic').getAttribute('d')).length).toBeGreaterThan(1000);
  // The light is 0.6 left of the centre, so the cusp is 0.27 right of it.
  const [middle, light] = [
    await centerOf(page.locator('#section .spoke')),
    await centerOf(page.locator('#section-source')),
  ];
  await drag(page, await centerOf(page.locator('#section-observer')), [2 * middle[0] - light[0], middle[1]]);
  expectNear((await sceneOf(page)).camera.position, [0.6, 0.4, 0], 0.03);
  expect([await count(), await page.locator('#section .path').count()]).toEqual([4, 4]);

  // A key holds the section's frame only until the scene is another. The plate's own frame has the camera over it.
  await page.locator('#section-observer').press('ArrowUp');
  const plate = { center: [0, 0, -1], axis: [0, 0, 1], width: 4, height: 4, material: MIRROR };
  const facing = { position: [1, 0, 0], target: [0, 0, -1], fovY: 60 };
  await load(page, { ...EMPTY, camera: facing, lights: [pointLight([-1, 0, 0])], plates: [plate] });
  expect(await page.locator('#paths td').allTextContents()).toEqual(['1', '45.00°', '1', 'yes']);
  await button('Inspector').click();
});
