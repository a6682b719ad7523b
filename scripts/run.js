// Runs a TypeScript file on Node 20, bundled, so that benchmarks time the code and not a loader.

import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';

const entry = process.argv[2];
const outDir = 'node_modules/.cache/alhazen';
await build({ mode: 'script', logLevel: 'warn', build: { ssr: entry, outDir } });
await import(pathToFileURL(resolve(outDir, `${basename(entry, '.ts')}.js`)).href);
