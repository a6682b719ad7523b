// addCaustics in three.js: a frame with the call over the same frame without it, and the size of each entry.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import type { Browser, JSHandle } from 'playwright-core';
import type { BufferGeometry, Material, Scene, WebGLRenderer } from 'three';
import { RENDERERS, routeThree } from '../scripts/three-page.ts';
import { figure, type Row, race, times } from './timing.ts';

const SIZE = { width: 480, height: 270 };

const [SUN, WINDOW] = [
  [2, 20_000],
  [40, 20],
];

/** `patches` are the bright squares of its environment: a side in texels, and a radiance. With none, it has a spotlight. */
const SCENES = {
  'a metal and a glass ball, with shadows': { hasGlass: true, hasShadows: true, patches: [] },
  'two metal balls, without shadows': { hasGlass: false, hasShadows: false, patches: [] },
  'a metal and a glass ball, under a sun and a sky': { hasGlass: true, hasShadows: false, patches: [SUN] },
  'a metal and a glass ball, under a window': { hasGlass: true, hasShadows: false, patches: [WINDOW] },
  'a metal and a glass ball, under a sun and six windows': {
    hasGlass: true,
    hasShadows: false,
    patches: [SUN, ...Array(6).fill(WINDOW)],
  },
};

type Setup = { kind: string; hasGlass: boolean; hasShadows: boolean; patches: number[][] } & typeof SIZE;
/** Draws a frame with or without the call, and waits for it. */
type Draw = (hasCaustics: boolean) => Promise<void>;

/** Runs in the page. The floor fills the picture, so every pixel is lit by way of both balls. */
async function prepare({ kind, hasGlass, hasShadows, patches, width, height }: Setup): Promise<Draw> {
  const library = kind === 'WebGLRenderer' ? 'three' : 'three/webgpu';
  const THREE: typeof import('three') & typeof import('three/webgpu') = await import(/* @vite-ignore */ library);
  const { addCaustics }: typeof import('alhazen/three') = await import(/* @vite-ignore */ `alhazen/${library}`);
  const renderer =
    kind === 'WebGLRenderer'
      ? new THREE.WebGLRenderer({ antialias: true })
      : await new THREE.WebGPURenderer({ antialias: true, forceWebGL: kind !== 'WebGPURenderer' }).init();
  renderer.setSize(width, height);
  renderer.shadowMap.enabled = hasShadows;
  const camera = new THREE.PerspectiveCamera(40, width / height);
  camera.position.set(0, 4, 7);
  camera.lookAt(0, 0.5, 0);

  const sky = new THREE.DataTexture(new Uint16Array(4 * 1024 * 512).fill(THREE.DataUtils.toHalfFloat(0.2)), 1024, 512);
  Object.assign(sky, { type: THREE.HalfFloatType, mapping: THREE.EquirectangularReflectionMapping, needsUpdate: true });
  for (const [n, [side, radiance]] of patches.entries()) {
    for (let row = 370; row < 370 + side; row++) {
      const start = 4 * (1024 * row + 140 * n);
      sky.image.data?.fill(THREE.DataUtils.toHalfFloat(radiance), start, start + 4 * side);
    }
  }

  function build(): Scene {
    const scene = new THREE.Scene();
    const place = (geometry: BufferGeometry, material: Material, ...position: [number, number, number]): void => {
      const mesh = new THREE.Mesh(geometry, material);
      mesh.position.set(...position);
      scene.add(Object.assign(mesh, { castShadow: position[1] > 0, receiveShadow: true }));
    };
    const [matte, ball] = [new THREE.MeshStandardMaterial(), new THREE.SphereGeometry(1, 64, 32)];
    const metal = new THREE.MeshStandardMaterial({ metalness: 1, roughness: 0 });
    place(new THREE.PlaneGeometry(100, 100).rotateX(-Math.PI / 2), matte, 0, 0, 0);
    place(new THREE.BoxGeometry(), matte, 0, 0.5, -2.5);
    place(ball, metal, -1.4, 1, 0);
    place(ball, hasGlass ? new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 }) : metal, 1.4, 1, 0);
    if (patches.length > 0) return Object.assign(scene, { environment: sky });
    const lamp = Object.assign(new THREE.SpotLight(0xffffff, 100), { castShadow: true });
    lamp.position.set(-3, 5, 3);
    return scene.add(lamp);
  }
  const [plain, lit] = [build(), build()];
  await new Promise<void>((onChange) => {
    addCaustics(lit, { onChange });
    renderer.render(lit, camera);
    if (patches.length === 0) onChange();
  });

  const gl = kind === 'WebGPURenderer' ? undefined : (renderer as WebGLRenderer).getContext();
  const { device } = ('backend' in renderer ? renderer.backend : {}) as { device?: GPUDevice };
  return async (hasCaustics) => {
    renderer.render(hasCaustics ? lit : plain, camera);
    gl?.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
    await device?.queue.onSubmittedWorkDone();
  };
}

function sizeRow(entry: string, file: string): Row {
  const code = [file, 'shared.js'].map((name) => readFileSync(`dist/three/${name}`, 'utf8')).join('');
  return {
    measure: `\`${entry}\`, gzipped, without three.js`,
    result: `${figure(gzipSync(code).length / 1000)} kB`,
    target: '≤ 32 kB',
    detail: 'as published, with the code that the two entries share',
  };
}

/** `url` is any address on this machine: the page needs a secure origin for WebGPU, and asks it for nothing. */
export async function threeRows(browser: Browser, url: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const kind of RENDERERS) {
    for (const [name, scene] of Object.entries(SCENES)) {
      const page = await browser.newPage();
      await routeThree(page);
      await page.goto(url);
      const draw: JSHandle<Draw> = await page.evaluateHandle(prepare, { kind, ...scene, ...SIZE });
      const frame = (hasCaustics: boolean) => () => draw.evaluate((job, flag) => job(flag), hasCaustics);
      const [plain, lit] = await race([frame(false), frame(true)], 5);
      await page.close();
      rows.push({
        measure: `A frame with \`addCaustics\` over one without, in ${kind}: ${name}`,
        result: times(lit / plain),
        target: '≤ 4×, aim 2×',
        detail: `${figure(lit)} ms over ${figure(plain)} ms, at ${SIZE.width}×${SIZE.height}${scene.patches.length ? '' : ' with one spotlight'}`,
      });
    }
  }
  return [...rows, sizeRow('alhazen/three', 'webgl.js'), sizeRow('alhazen/three/webgpu', 'webgpu.js')];
}
