// So that `npm start` and `npm test` work in a fresh clone. Plain JavaScript: nothing is installed yet.

import './check-node.js';
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const INSTALLED = 'node_modules/.package-lock.json';

if (!existsSync(INSTALLED) || statSync(INSTALLED).mtimeMs < statSync('package-lock.json').mtimeMs) {
  // naga-wasm asks for a newer Node than it needs, and npm would warn of it.
  execSync('npm ci --include=dev --loglevel=error', { stdio: 'inherit' });
}
