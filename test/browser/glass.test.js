// Glass balls, through window.alhazen and the page's controls. The longer pictures are in test/slow.

import { expect, test } from 'vitest';
import { distance } from '../../src/optics/vector.ts';
import references from '../fixtures/glass.json';
import { expectNear, expectWithin } from '../support/expect.js';
import { whittedRadiance } from '../support/glass.js';
import { capture, FOR_CAPTURES, load, sceneOf, setControl, useBrowser } from '../support/page.js';
import { pinhole } from '../support/pinhole.js';
import { ball, glass, oneBall, pointLight } from '../support/scenes.js';
import { total } from '../support/statistics.js';

const session = useBrowser(FOR_CAPTURES);

test.each(references)('"$name" has every glint through glass, and no other', async (reference) => {
  const { scene, width, height } = reference;
  const { glints } = await capture(session.page, scene, { width, height, layer: 'glints', samples: 1 });
  const through = glints.filter(({ chords }) => chords !== 0);
  expect(through).toHaveLength(reference.glints.length);
  for (const { light, mirrors, chords, pixel, irradiance } of reference.glints) {
    const found = through.find(
      (glint) => glint.light === light && glint.chords === chords && distance([...glint.pixel, 0], [...pixel, 0]) < 0.5,
    );
    expect(found?.mirrors).toEqual(mirrors);
    expectNear(found.pixel, pixel, 0.05);
    expectWithin(found.irradiance, irradiance, 0.01);
  }
});

test('the view through glass is that of a recursive ray tracer, in one sample', async () => {
  const scene = oneBall({
    camera: { position: [0, 2.5, 7], target: [0, 0.8, 0], fovY: 22 },
    floor: { height: 0, albedo: [1, 1, 1] },
    lights: [pointLight([-3, 4, -1], 40)],
    spheres: [
      ball([-0.6, 1, 0], 1, glass(1.5, { tint: [0.6, 1, 1] })),
      ball([0.4, 0.6, 1.7], 0.6, glass(2.4)),
      ball([0.9, 0.8, -1.6], 0.8),
    ],
  });
  const size = { width: 64, height: 48 };
  const { at } = await capture(session.page, scene, { ...size, layer: 'direct', samples: 1 });
  const camera = pinhole(scene.camera, size);
  const pixels = Array.from({ length: size.width * size.height }, (_, k) => [
    k % size.width,
    Math.floor(k / size.width),
  ]);
  const expected = pixels.map(([x, y]) => whittedRadiance(scene, scene.camera.position, camera.ray(x + 0.5, y + 0.5)));
  const errors = pixels.map(([x, y], k) => Math.abs(at(x, y)[0] - expected[k])).sort((a, b) => a - b);
  // Faint branches are merged with their neighbours, and a few pixels at the rims are chaotic.
  expect(errors[Math.floor(0.99 * errors.length)]).toBeLessThan(0.02 * Math.max(...expected));
  expect(total(errors)).toBeLessThan(0.005 * total(expected));
});

test('the panel makes a named glass, and the inspector lists its paths', async () => {
  const page = await session.open({ fragment: '#preset=default', viewport: { width: 800, height: 600 } });
  await load(page, oneBall({ lights: [pointLight([0.5, 0, -5])] }));
  const material = async () => (await sceneOf(page)).spheres[0].material;
  const control = (name) => page.getByLabel(name, { exact: true });
  if (!(await control('Material').isVisible())) await page.getByRole('button', { name: 'Body', exact: true }).click();
  await control('Material').selectOption('glass');
  await control('Glass').selectOption('water');
  expect(await material()).toEqual(glass(1.3334, { abbe: 55.8 }));
  await page.getByRole('button', { name: 'More body settings' }).click();
  await control('Dispersion').uncheck();
  await setControl(page, 'Index', 1.5);
  expect(await material()).toEqual(glass(1.5));
  expect(await control('Glass').inputValue()).toBe('custom');

  const { glints } = await capture(page, await sceneOf(page), { width: 32, height: 32, samples: 1 });
  await page.getByRole('button', { name: 'Inspector' }).click();
  const listed = await page.locator('#paths td:nth-child(2)').allTextContents();
  expect(listed).toContain('1');
  expect(listed.map(Number)).toEqual(glints.map(({ chords }) => chords).sort());
});
