// Fails unless the browser that the tests will use can start.

import { launch } from './chromium.ts';

const browser = await launch();
console.log(`Browser: ${browser.version()}`);
await browser.close();
