// Runs a TypeScript file on Node 20, bundled, so that benchmarks time the code and not a loader.

import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'vite';

const entry = process.argv[2];
const outDir = 'node_modules/.cache/alhazen';
// As for the library: see vite.config.ts.
const rolldownOptions = { optimization: { inlineConst: true }, output: { topLevelVar: false } };
await build({ configFile: false, publicDir: false, logLevel: 'warn', build: { ssr: entry, outDir, rolldownOptions } });
await import(pathToFileURL(resolve(outDir, `${basename(entry, '.ts')}.js`)).href);
