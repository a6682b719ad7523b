import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { engines } from '../../package.json';
import { readText } from '../support/text.js';

function checkAs(version) {
  const code = `Object.defineProperty(process.versions, 'node', { value: '${version}' }); import('./scripts/check-node.js');`;
  return spawnSync(process.execPath, ['--eval', code], { encoding: 'utf8' });
}

test.each(['18.20.0', '20.18.3', '21.7.3', '22.0.0', '22.11.0'])('Node %s is stopped with a message', (version) => {
  expect(checkAs(version)).toMatchObject({ status: 1, stderr: expect.stringContaining(`This is Node ${version}.`) });
});

test.each(['20.19.0', '22.12.0', '23.0.0', '24.1.0'])('Node %s is let through', (version) => {
  expect(checkAs(version)).toMatchObject({ status: 0, stderr: '' });
});

test('the package names the versions that vite runs on', () => {
  expect(engines.node).toBe(JSON.parse(readText('node_modules/vite/package.json')).engines.node);
});
