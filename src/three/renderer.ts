// What is used of either renderer, for passes of our own.

import { Color, type WebGLRenderer } from 'three';

/** Both renderers have these. */
export type Renderer = Pick<
  WebGLRenderer,
  | 'autoClear'
  | 'clear'
  | 'getActiveCubeFace'
  | 'getActiveMipmapLevel'
  | 'getClearAlpha'
  | 'getClearColor'
  | 'getRenderTarget'
  | 'initTexture'
  | 'render'
  | 'setClearColor'
  | 'setRenderTarget'
  | 'shadowMap'
  | 'xr'
> & { getMRT?(): unknown; setMRT?(mrt: unknown): void; clippingPlanes?: unknown[] };

/** Runs `draw`, which may change the renderer's target and how it clears, in the midst of the user's frame. */
export function borrow(renderer: Renderer, draw: () => void): void {
  const target = [renderer.getRenderTarget(), renderer.getActiveCubeFace(), renderer.getActiveMipmapLevel()] as const;
  const clear = [renderer.getClearColor(new Color()), renderer.getClearAlpha()] as const;
  const [autoClear, xr, mrt] = [renderer.autoClear, renderer.xr.enabled, renderer.getMRT?.()];
  const { clippingPlanes } = renderer;
  if (clippingPlanes) renderer.clippingPlanes = [];
  renderer.autoClear = false;
  renderer.xr.enabled = false;
  renderer.setMRT?.(null);
  try {
    draw();
  } finally {
    if (clippingPlanes) renderer.clippingPlanes = clippingPlanes;
    renderer.setMRT?.(mrt);
    renderer.xr.enabled = xr;
    renderer.autoClear = autoClear;
    renderer.setRenderTarget(...target);
    renderer.setClearColor(...clear);
  }
}
