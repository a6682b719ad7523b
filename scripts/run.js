// Runs a TypeScript file on Node 20, bundled and in its own process, so that benchmarks time the code, and not a
// loader or the bundler's heap.

import { spawnSync } from 'node:child_process';
import { basename, resolve } from 'node:path';
import { build } from 'vite';

const entry = process.argv[2];
const outDir = 'node_modules/.cache/alhazen';
await build({ mode: 'script', logLevel: 'warn', build: { ssr: entry, outDir } });
const bundle = resolve(outDir, `${basename(entry, '.ts')}.js`);
process.exitCode = spawnSync(process.execPath, [bundle, ...process.argv.slice(3)], { stdio: 'inherit' }).status ?? 1;
