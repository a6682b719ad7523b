// An earlier release, built from the repository's history, to be measured in the same run.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { COMMAND, serve } from '../scripts/serve.ts';

export const RELEASE = '82b1208';

export function serveRelease(): ReturnType<typeof serve> {
  // Not within node_modules, where the bundler would take its sources for a dependency's.
  const cwd = resolve('.releases', RELEASE);
  if (!existsSync(resolve(cwd, COMMAND))) {
    console.error(`Building release ${RELEASE}, to compare with.`);
    mkdirSync(cwd, { recursive: true });
    execFileSync('tar', ['-x'], { cwd, input: execFileSync('git', ['archive', RELEASE], { maxBuffer: 2 ** 28 }) });
    execFileSync('npm', ['ci', '--include=dev', '--loglevel=error'], { cwd, stdio: 'ignore' });
  }
  return serve(undefined, { cwd });
}
