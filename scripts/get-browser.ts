// Runs before the tests and the benchmark: makes sure that `launch` has a browser, or stops and says how to get one.

import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { browsers, launch, UNPACKED_BROWSER } from './chromium.ts';
import { unpackDebianChromium } from './debian-chromium.ts';
import { download } from './download.ts';

function downloadWithPlaywright(): Promise<void> {
  const cli = join(dirname(createRequire(import.meta.url).resolve('playwright-core/package.json')), 'cli.js');
  // --no-remove keeps the browsers of other projects. A stalled download is tried five times, so each wait is short.
  return download([process.execPath, cli, 'install', '--no-shell', '--no-remove', 'chromium'], /% of /, {
    PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT: process.env.PLAYWRIGHT_DOWNLOAD_CONNECTION_TIMEOUT ?? '8000',
  });
}

const report = ({ message }: Error): void => console.log(message.replace(/^/gm, '  '));

/** Says what it is doing, and returns whether a browser then starts. */
async function attempt(doing: string, getBrowser?: () => Promise<void>): Promise<boolean> {
  console.log(`${doing}…`);
  // A step that fails late may still have brought a browser: Playwright goes on to fetch a video encoder.
  await getBrowser?.().catch(report);
  if (browsers().length === 0) return false;
  try {
    const browser = await launch();
    console.log(`  Found one, of version ${browser.version()}.`);
    await browser.close();
    return true;
  } catch (error) {
    report(error as Error);
    return false;
  }
}

function stop(advice: string): never {
  console.error(`\n${advice}\n`);
  process.exit(1);
}

const NO_BROWSER = `The tests need Chrome, Chromium or Edge, and none could be had. Install one, and run this again:

  npx playwright-core install --with-deps chromium

On Debian, \`sudo apt-get install chromium-headless-shell\` does too. If you have one already, set ALHAZEN_BROWSER to its path.`;

if (process.env.ALHAZEN_BROWSER) {
  // Falling back would run the tests in another browser than the user believes.
  if (!(await attempt('Trying the browser at ALHAZEN_BROWSER'))) {
    stop('Set ALHAZEN_BROWSER to the path of Chrome, Chromium or Edge, or unset it to have one found or fetched.');
  }
} else {
  const hasBrowser =
    (await attempt('Looking for a browser')) ||
    (await attempt("Downloading Playwright's Chromium", downloadWithPlaywright)) ||
    (process.platform === 'linux' &&
      (await attempt(`Unpacking Debian's Chromium into ${dirname(UNPACKED_BROWSER)}`, () =>
        unpackDebianChromium(UNPACKED_BROWSER),
      )));
  if (!hasBrowser) stop(NO_BROWSER);
}
