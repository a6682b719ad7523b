// The package's tarball, as `npm pack` makes it.

import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Runs a program in a folder, and gives what it prints. */
export const run = (cwd, program, ...flags) =>
  execFileSync(program, flags, { cwd, encoding: 'utf8', env: { ...process.env, NODE_ENV: '' } });

/** Returns the tarball's path, in `folder`. Packing builds dist/ anew, which other tests are serving, so it packs a copy. */
export function pack(folder) {
  const copy = mkdtempSync(join(tmpdir(), 'alhazen-pack-'));
  try {
    const files = run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
    for (const file of files.filter(existsSync)) cpSync(file, join(copy, file));
    symlinkSync(resolve('node_modules'), join(copy, 'node_modules'), 'junction');
    return join(folder, run(copy, 'npm', 'pack', '--silent', '--pack-destination', folder).trim().split('\n').at(-1));
  } finally {
    rmSync(copy, { recursive: true });
  }
}
