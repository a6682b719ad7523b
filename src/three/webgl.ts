// alhazen/three: caustics for WebGLRenderer, by additions to the shaders of its built-in materials.

import {
  type Material,
  MeshBasicMaterial,
  MeshStandardMaterial,
  type Scene,
  ShaderChunk,
  type WebGLRenderer,
  type WebGLRenderTarget,
} from 'three';
import { causticsFor } from './caustics.ts';
import { BRIGHTEST_TEXEL, CELL_COLUMNS, CELL_ROWS } from './environment.ts';
import type { Caustics, CausticsOptions } from './options.ts';
import type { Renderer } from './renderer.ts';
import { missing, patch, table } from './webgl-patch.ts';

export type { Caustics, CausticsOptions };

/** The pixels that src/three/environment.ts describes. */
const cells = (samples: number): string => `
  gl_FragColor = vec4(0);
  #ifdef USE_ENVMAP
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec2 stride = vec2(2.0 * PI, PI) / vec2(${CELL_COLUMNS * samples}, ${CELL_ROWS * samples});
    for (int n = 0; n < ${samples ** 2}; n++) {
      ivec2 tap = ivec2(pixel.x / 2, pixel.y) * ${samples} + ivec2(n % ${samples}, n / ${samples});
      vec2 angles = stride * (vec2(tap) + 0.5);
      vec3 way = normalize(vec3(sin(angles.y) * cos(angles.x), cos(angles.y), sin(angles.y) * sin(angles.x)));
      vec3 light = clamp(getIBLRadiance(way, way, 0.0), 0.0, ${BRIGHTEST_TEXEL}.0);
      vec4 term = pixel.x % 2 == 0 ? vec4(light, 1) : vec4(way * (light.r + light.g + light.b), 0);
      gl_FragColor += term * (sin(angles.y) * stride.x * stride.y);
    }
  #endif`;

/** Makes a material end with these statements, which set gl_FragColor. */
function endingWith(material: Material, statements: string): Material {
  material.precision = 'highp';
  material.customProgramCacheKey = () => statements;
  material.onBeforeCompile = (shader) => {
    shader.fragmentShader = shader.fragmentShader.replace('#include <dithering_fragment>', statements);
  };
  return material;
}

async function readPixels(renderer: Renderer, target: WebGLRenderTarget): Promise<Float32Array> {
  const [classic, pixels] = [renderer as WebGLRenderer, new Float32Array(4 * target.width * target.height)];
  const reading = classic.readRenderTargetPixelsAsync(target, 0, 0, target.width, target.height, pixels);
  // Older releases leave their buffer bound while they wait, and the user's own readPixels would then fail.
  const gl = classic.getContext() as WebGL2RenderingContext;
  gl.bindBuffer(gl.PIXEL_PACK_BUFFER, null);
  await reading;
  return pixels;
}

/** Lambert and Phong materials take it only in newer releases, and toon ones in none. */
const takesEnvironment = (material: Material): boolean =>
  'roughness' in material || ('envMap' in material && ShaderChunk.lights_fragment_maps.includes('LAMBERT'));

function check(renderer: object): void {
  if ('isWebGLRenderer' in renderer) return;
  throw new Error("addCaustics: 'alhazen/three' is for WebGLRenderer. For this one, import 'alhazen/three/webgpu'.");
}

const add = causticsFor({
  check,
  missing,
  takesEnvironment,
  table,
  patch,
  depthMaterial: () => endingWith(new MeshBasicMaterial(), 'gl_FragColor = vec4(gl_FragCoord.w);'),
  cellMaterial: (_, samples) => endingWith(new MeshStandardMaterial(), cells(samples)),
  readPixels,
});

/** Adds the caustics and glints of the scene's metal and glass balls, in every frame that WebGLRenderer draws. */
export function addCaustics(scene: Scene, options: CausticsOptions = {}): Caustics {
  return add(scene, options);
}
