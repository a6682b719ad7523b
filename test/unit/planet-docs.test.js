// The examples in docs/planet.md, run as a reader would run them, against the built package.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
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
