// alhazen/three/webgpu: caustics for WebGPURenderer, on either back end, by additions to its materials' lighting models.

import * as TSL from 'three/tsl';
import {
  type Material,
  MeshBasicNodeMaterial,
  NodeMaterial,
  REVISION,
  type RenderTarget,
  type Scene,
  type Texture,
  type WebGPURenderer,
} from 'three/webgpu';
import { causticsFor } from './caustics.ts';
import { BRIGHTEST_TEXEL, CELL_COLUMNS, CELL_ROWS } from './environment.ts';
import type { Caustics, CausticsOptions } from './options.ts';
import type { Renderer } from './renderer.ts';
import { missing, patch, table } from './webgpu-patch.ts';

export type { Caustics, CausticsOptions };

/** The oldest release whose node materials are tested. With r180, some pictures are wrong on WebGPU. */
const OLDEST_RELEASE = 184;

function depthMaterial(): Material {
  return Object.assign(new MeshBasicNodeMaterial(), { outputNode: TSL.vec4(TSL.positionView.z.negate().reciprocal()) });
}

/** Draws the pixels that src/three/environment.ts describes. */
function cellMaterial(texture: Texture, samples: number): Material {
  const cells = TSL.Fn(() => {
    const pixel = TSL.screenCoordinate.xy.floor();
    const corner = TSL.vec2(pixel.x.div(2).floor(), pixel.y).mul(samples);
    const stride = TSL.vec2(2 / CELL_COLUMNS, 1 / CELL_ROWS).mul(Math.PI / samples);
    const sum = TSL.vec4(0).toVar();
    TSL.Loop(samples ** 2, ({ i }) => {
      const tap = TSL.vec2(TSL.float(i.mod(samples)), TSL.float(i.div(samples)));
      const { x: longitude, y: polar } = corner.add(tap).add(0.5).mul(stride).toVar();
      const way = TSL.vec3(polar.sin().mul(longitude.cos()), polar.cos(), polar.sin().mul(longitude.sin()))
        .normalize()
        .toVar();
      const light = TSL.pmremTexture(texture, way, TSL.float(0)).clamp(0, BRIGHTEST_TEXEL).toVar();
      const term = TSL.mix(TSL.vec4(light, 1), TSL.vec4(way.mul(light.dot(TSL.vec3(1))), 0), pixel.x.mod(2));
      sum.addAssign(term.mul(polar.sin().mul(stride.x).mul(stride.y)));
    });
    return sum;
  });
  // Unlike `outputNode`, `fragmentNode` leaves negative values as they are. With a null `envMap`, the scene's rotation applies.
  return Object.assign(new NodeMaterial(), { fragmentNode: cells(), envMap: null });
}

async function readPixels(renderer: Renderer, target: RenderTarget): Promise<Float32Array> {
  const nodes = renderer as unknown as WebGPURenderer;
  return (await nodes.readRenderTargetPixelsAsync(target, 0, 0, target.width, target.height)) as Float32Array;
}

function check(renderer: object): void {
  if (!('isWebGLRenderer' in renderer)) return;
  throw new Error("addCaustics: 'alhazen/three/webgpu' is for WebGPURenderer. For this one, import 'alhazen/three'.");
}

const add = causticsFor({
  check,
  missing,
  takesEnvironment: (material) => 'roughness' in material,
  table,
  patch,
  depthMaterial,
  cellMaterial,
  readPixels,
});

/** Adds the caustics and glints of the scene's metal and glass balls, in every frame that WebGPURenderer draws. */
export function addCaustics(scene: Scene, options: CausticsOptions = {}): Caustics {
  if (Number.parseInt(REVISION, 10) < OLDEST_RELEASE) {
    throw new Error(
      `addCaustics: WebGPURenderer needs three.js r${OLDEST_RELEASE} or later, and this is r${REVISION}.`,
    );
  }
  return add(scene, options);
}
