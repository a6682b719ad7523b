// The examples in the docs, run as a reader would run them, against the built package.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { withReference } from '../support/bisection.js';
import { blankPage } from '../support/compute.js';
import { expectNear } from '../support/expect.js';
import { load, sceneOf, screenshot, useBrowser } from '../support/page.js';
import { readText } from '../support/text.js';

const session = useBrowser();
const blocks = (file, language) =>
  [...readText(file).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);
const examples = [...blocks('README.md', 'js'), ...blocks('docs/library.md', 'js')];
const inNode = examples.filter((code) => /from 'alhazen(\/planet)?'/.test(code));

test('each example in Node prints what its comments say', () => {
  expect(inNode).toHaveLength(2);
  for (const code of inNode) {
    const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });
    expect(printed.trim().split('\n')).toEqual([...code.matchAll(/^\/\/ (.*)/gm)].map((match) => match[1]));
  }
});

test('the example shader draws its glint where bisection puts it', async () => {
  const page = await session.open({ ...blankPage, viewport: { width: 200, height: 200 } });
  await page.route('**/wgsl.js', (route) => route.fulfill({ path: 'dist/library/wgsl.js' }));
  const code = examples.find((example) => example.includes('alhazen/wgsl'));
  await page.setContent(`<script type="importmap">{ "imports": { "alhazen/wgsl": "/wgsl.js" } }</script>
    <body style="margin: 0"><div id="stage"><canvas></canvas></div>
    <script type="module">${code}; await device.queue.onSubmittedWorkDone(); window.drawn = true;</script>`);
  await page.waitForFunction('window.drawn');
  const { data } = await screenshot(page);
  const reds = data.filter((_, index) => index % 4 === 0);
  const brightest = reds.indexOf(Math.max(...reds));
  const { normal } = withReference({ source: [-2, 3, 1], observer: [0, 0, 1e6], center: [0, 0, 0], radius: 1 });
  expectNear(
    [(brightest % 200) + 0.5, Math.floor(brightest / 200) + 0.5],
    [100 + 100 * normal[0], 100 - 100 * normal[1]],
    0.71,
  );
});

test("the scene format's example loads, and the page API's example finds its glint", async () => {
  const page = await session.open({ fragment: '#preset=default' });
  const scene = JSON.parse(blocks('docs/scene-format.md', 'json')[0]);
  await load(page, scene);
  expect(await sceneOf(page)).toEqual(scene);
  const glints = await page.evaluate(`(async () => { ${blocks('docs/page-api.md', 'js')[0]}; return glints; })()`);
  expect(glints).toMatchObject([{ light: 0, spheres: [0] }]);
  expect((await sceneOf(page)).spheres[0].radius).toBe(0.5);
});
