// A headless browser with WebGPU, for the tests, the benchmark and the screenshots.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium } from 'playwright-core';

/** With fewer of these, SwiftShader gives an adapter and then loses it on the first canvas frame. */
const SOFTWARE_GPU = [
  '--enable-features=Vulkan',
  '--use-vulkan=swiftshader',
  '--use-webgpu-adapter=swiftshader',
  '--use-angle=swiftshader',
];

function installedBrowser(): string | undefined {
  const { PATH = '', PROGRAMFILES = '', 'PROGRAMFILES(X86)': programFiles32 = '' } = process.env;
  const commands = ['google-chrome', 'chromium', 'chromium-browser', 'microsoft-edge'];
  return [
    ...commands.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command))),
    ...['Google Chrome', 'Chromium', 'Microsoft Edge'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    ),
    join(PROGRAMFILES, 'Google/Chrome/Application/chrome.exe'),
    join(programFiles32, 'Microsoft/Edge/Application/msedge.exe'),
  ].find(existsSync);
}

/** The one named in ALHAZEN_BROWSER, else an installed one, else the one from npm. */
async function browserPath(): Promise<string> {
  const found = process.env.ALHAZEN_BROWSER ?? installedBrowser();
  if (found) return found;
  if (process.platform === 'linux' && process.arch === 'x64') {
    return (await import('@sparticuz/chromium')).default.executablePath();
  }
  throw new Error('No Chrome, Chromium or Edge was found. Install one, or set ALHAZEN_BROWSER to its path.');
}

/** On the software adapter, which every machine has, unless ALHAZEN_GPU is "hardware". */
export async function launch(extraFlags: string[] = []): Promise<Browser> {
  const adapter = process.env.ALHAZEN_GPU === 'hardware' ? ['--enable-gpu'] : SOFTWARE_GPU;
  return chromium.launch({
    executablePath: await browserPath(),
    args: ['--enable-unsafe-webgpu', ...adapter, ...extraFlags],
  });
}
