// What was written against a release, or saved by one, keeps working. The fixtures are frozen.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { specularWgsl } from '../../src/library/wgsl.ts';
import second from '../fixtures/release-4df7bb6.json';
import first from '../fixtures/release-50e74b0.json';
import latest from '../fixtures/release-82b1208.json';
import third from '../fixtures/release-eb7a548.json';
import { sceneOf, useBrowser } from '../support/page.js';
import { readText } from '../support/text.js';

const SAVED = JSON.parse(readText('test/fixtures/version-1.json'));
const session = useBrowser({
  fragment: '',
  viewport: { width: 32, height: 18 },
  before: (page) => page.addInitScript((text) => localStorage.setItem('alhazen.scene', text), JSON.stringify(SAVED)),
});

async function follow(fragment, scene) {
  await session.page.goto(session.url + fragment);
  await expect.poll(() => sceneOf(session.page), { timeout: 30_000 }).toEqual(scene);
}

test('its storage opens whole', async () => {
  expect(await sceneOf(session.page)).toEqual(SAVED);
});

test.each([first, second, third, latest])(
  'the exports, WGSL functions and page API of release %# are there',
  async (release) => {
    for (const [entry, names] of Object.entries(release.exports)) {
      const code = `console.log(JSON.stringify(Object.keys(await import('${entry}'))))`;
      const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });
      expect(JSON.parse(printed)).toEqual(expect.arrayContaining(names));
    }
    for (const signature of release.wgsl) expect(specularWgsl).toContain(signature);
    expect(await session.page.evaluate(() => Object.keys(window.alhazen))).toEqual(
      expect.arrayContaining(release.pageApi),
    );
  },
);

test.each(['alhazen/three', 'alhazen/three/webgpu'])('%s takes the calls of release 82b1208', (entry) => {
  const code = `
    import { Mesh, PointLight, Scene, SphereGeometry } from 'three';
    import { addCaustics } from '${entry}';
    const [scene, light, ball] = [new Scene(), new PointLight(), new Mesh(new SphereGeometry())];
    const plain = addCaustics(scene.add(light, ball));
    const options = { intensity: 0.5, glints: 0, lights: [light], environment: true, spheres: [ball], onChange() {} };
    const full = addCaustics(scene, options);
    full.glints += 2;
    const { dispose } = full;
    dispose();
    console.log(JSON.stringify([plain.intensity, plain.glints, full.intensity, full.glints]));`;
  const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });
  expect(JSON.parse(printed)).toEqual([1, 1, 0.5, 2]);
});

test.each([first, second].flatMap(({ presets }) => Object.entries(presets)))(
  'its link to %s opens the same scene',
  (name, { scene }) => follow(`#preset=${name}`, scene),
);

test('its long link opens whole', () => follow(readText('test/fixtures/version-1.link').trim(), SAVED));
