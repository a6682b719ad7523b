// The examples in docs/planet.md and docs/points.md, run as a reader would run them, against the built package.

import { execFileSync, execSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { eciToEcf, gstime, propagate, twoline2satrec } from 'satellite.js';
import { expect, onTestFinished, test } from 'vitest';
import { COMMAND } from '../../scripts/serve.ts';
import { add, angleBetween, dot, normalize, subtract } from '../../src/optics/vector.ts';
import { axesAt, earthCentred } from '../support/geodesy.js';
import { readText } from '../support/text.js';

const blocks = (file, language) =>
  [...readText(file).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map((match) => match[1]);

test('each example of the library prints what its comments say', () => {
  const examples = blocks('docs/planet.md', 'js');
  expect(examples.length).toBeGreaterThan(1);
  for (const code of examples) {
    const printed = execFileSync(process.execPath, ['--input-type=module', '--eval', code], { encoding: 'utf8' });
    expect(printed.trim().split('\n')).toEqual([...code.matchAll(/^\/\/ (.*)/gm)].map((match) => match[1]));
  }
});

test('each example of the command prints what follows it', () => {
  const cwd = mkdtempSync(join(tmpdir(), 'alhazen-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const name of ['looks.csv', 'site.snr66'])
    writeFileSync(join(cwd, name), blocks('docs/points.md', name.split('.')[1])[0]);
  const examples = blocks('docs/points.md', 'console');
  expect(examples).toHaveLength(3);
  for (const example of examples) {
    const [, flags, printed] = /^\$ npx alhazen ([^\n]*)\n(.*)/s.exec(example);
    const command = `"${process.execPath}" "${resolve(COMMAND)}" ${flags.replaceAll("'", '"')}`;
    expect(execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' })).toBe(printed);
  }
  const { features } = JSON.parse(readFileSync(join(cwd, 'zones.geojson')));
  expect(features.map(({ geometry }) => geometry?.type)).toEqual(['Polygon', undefined]);
});

test("the orbit example's track obeys the law of reflection, until the Earth comes between", () => {
  const lines = [...readText('examples/orbits.js').matchAll(/'([12] .{67})'/g)].map((match) => match[1]);
  const satellites = [twoline2satrec(lines[0], lines[1]), twoline2satrec(lines[2], lines[3])];
  const track = execFileSync(process.execPath, ['examples/orbits.js'], { encoding: 'utf8' }).trim().split('\n');
  expect(track.map((line) => line.endsWith('hidden'))).toEqual([false, false, false, false, true]);
  for (const line of track.slice(0, 4)) {
    const [stamp, latitude, longitude] = line.split(' ');
    const [time, place] = [new Date(stamp), { latitude: Number(latitude), longitude: Number(longitude), height: 0 }];
    const [toSource, toObserver] = satellites.map((satellite) => {
      const { x, y, z } = eciToEcf(propagate(satellite, time).position, gstime(time));
      return normalize(subtract([1000 * x, 1000 * y, 1000 * z], earthCentred(place)));
    });
    const { up } = axesAt(place);
    // Three decimals of a degree are 100 m, seen from 500 km.
    expect(angleBetween(add(toSource, toObserver), up)).toBeLessThan(3e-4);
    expect(dot(toSource, up)).toBeGreaterThan(0);
  }
});
