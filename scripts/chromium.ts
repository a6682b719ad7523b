// A headless browser with WebGPU, for the tests, the benchmark and the screenshots.

import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** With fewer of these, SwiftShader gives an adapter and then loses it on the first canvas frame. */
const SOFTWARE_GPU = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

/** Where get-browser.ts puts Debian's Chromium. */
export const UNPACKED_BROWSER = resolve('node_modules/.cache/chromium/start');

/** The paths of the browsers to try, in order. */
export function browsers(): string[] {
  if (process.env.ALHAZEN_BROWSER) return [process.env.ALHAZEN_BROWSER];
  const { PATH = '', PROGRAMFILES = '', 'PROGRAMFILES(X86)': programFiles32 = '' } = process.env;
  // The headless shell starts fastest.
  const commands = ['chromium-headless-shell', 'google-chrome', 'chromium', 'chromium-browser', 'microsoft-edge'];
  return [
    ...commands.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
    join(programFiles32, 'Microsoft/Edge/Application/msedge.exe'),
    chromium.executablePath(),
    UNPACKED_BROWSER,
  ].filter(existsSync);
}

/** Playwright's message holds the browser's whole log. The loader names a missing library there. */
function whyNotStarted({ message }: Error): string {
  return /error while loading shared libraries.*/.exec(message)?.[0] ?? message.split('\n')[0];
}

/**
 * Gives the first browser that starts, since one may be there and lack a library.
 * It runs on the software adapter, which every machine has, unless ALHAZEN_GPU is "hardware".
 */
export async function launch(extraFlags: string[] = []): Promise<Browser> {
  const adapter = process.env.ALHAZEN_GPU === 'hardware' ? ['--enable-gpu'] : SOFTWARE_GPU;
  const failures: string[] = [];
  for (const executablePath of browsers()) {
    try {
      return await chromium.launch({ executablePath, args: ['--enable-unsafe-webgpu', ...adapter, ...extraFlags] });
    } catch (error) {
      failures.push(`${executablePath} does not start: ${whyNotStarted(error as Error)}`);
    }
  }
  throw new Error(failures.join('\n') || 'No Chrome, Chromium or Edge was found. `npm test` fetches one.');
}
