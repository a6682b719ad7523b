// So that `npm start` and `npm test` work in a fresh clone. Plain JavaScript: nothing is installed yet.

import './check-node.js';
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const INSTALLED = 'node_modules/.package-lock.json';

const isStale = !existsSync(INSTALLED) || statSync(INSTALLED).mtimeMs < statSync('package-lock.json').mtimeMs;
// The `prepare` script would build, and `npm test` must not build before it has a browser. No dependency needs a script.
// naga-wasm asks for a newer Node than it needs, and npm would warn of it.
if (isStale) execSync('npm ci --include=dev --ignore-scripts --loglevel=error', { stdio: 'inherit' });

// `npm start` has no build of its own, but the examples import the built library.
if (process.env.npm_lifecycle_event === 'prestart' && (isStale || !existsSync('dist'))) {
  execSync('npm run build', { stdio: 'inherit' });
}
