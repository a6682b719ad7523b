// An empty page that can import three.js and the built entries by name, for the tests and the benchmark.

import type { Page } from 'playwright-core';

export const RENDERERS = ['WebGLRenderer', 'WebGPURenderer', 'WebGPURenderer on WebGL 2'];

const imports = {
  three: '/three/three.module.js',
  'three/webgpu': '/three/three.webgpu.js',
  'three/tsl': '/three/three.tsl.js',
  'three/addons/': '/addons/',
  'alhazen/three': '/entries/webgl.js',
  'alhazen/three/webgpu': '/entries/webgpu.js',
};

/** Answers all the page's requests. ALHAZEN_THREE may name the folder of another release of three.js. */
export async function routeThree(page: Page, more: Record<string, string> = {}): Promise<void> {
  const root = process.env.ALHAZEN_THREE ?? 'node_modules/three';
  const folders: Record<string, string> = {
    three: `${root}/build`,
    addons: `${root}/examples/jsm`,
    entries: 'dist/three',
    ...more,
  };
  await page.route('**/*', (route) => {
    const [, folder, ...rest] = new URL(route.request().url()).pathname.split('/');
    if (rest.length > 0) return route.fulfill({ path: [folders[folder], ...rest].join('/') });
    const body = `<link rel="icon" href="data:,"><script type="importmap">${JSON.stringify({ imports })}</script>`;
    return route.fulfill({ contentType: 'text/html', body });
  });
}
