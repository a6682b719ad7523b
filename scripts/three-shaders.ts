// A Vite plugin that links the shaders of the three.js entries, and translates them to GLSL, so that every renderer
// runs the one solver.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { translate } from 'naga-wasm';
import type { Plugin } from 'vite';
import { link } from 'wesl/core';
import { minify, shortenGlobals } from './minify-shader.ts';

const ID = 'virtual:three-shaders';
/** A module of its own, so that WebGLRenderer's entry leaves it out. */
const WGSL_ID = `${ID}/wgsl`;
const FOLDERS = { optics: '../shaders/optics/', three: '../src/three/shaders/' };
/** The code shares a shader with three.js's and the user's, which may hold the published WGSL too. */
const PREFIX = 'caustics_';
/** For the names that only the shaders use. */
const SHORT_PREFIX = 'alz_';

/** naga writes only what an entry point reaches. */
const ENTRY_POINT = `@fragment fn main() {
  let v = vec3f();
  let m = mat4x4f();
  _ = ${PREFIX}incident_light(m, v, true, 1.0);
  _ = ${PREFIX}changed_irradiance(v, ${PREFIX}environment_change(m, 1.0));
  _ = ${PREFIX}caught(m[0], 1.0, true, m);
  _ = ${PREFIX}highlight_share(v, v, v);
  _ = ${PREFIX}glints(v, v, m[0]);
}`;

/** What naga uses of GLSL ES 3.10, which WebGL 2 lacks. A power of two is exact as a float, so its exponent is too. */
const GLSL_POLYFILLS = `
int ${PREFIX}findLSB(uint x) {
  return x == 0u ? -1 : int(floatBitsToUint(float(x & (~x + 1u))) >> 23) - 127;
}
uvec4 ${PREFIX}mix(uvec4 a, uvec4 b, bvec4 c) {
  return a * uvec4(not(c)) + b * uvec4(c);
}
`;

const namesIn = (wgsl: string): string[] => [...wgsl.matchAll(/^(?:fn|struct|const) (\w+)/gm)].map(([, name]) => name);

/** Removes functions, in either language. Each ends with the first brace that starts a line. */
const without = (code: string, names: string[]): string =>
  code.replace(new RegExp(`^\\w+ (?:${names.join('|')})\\([^]*?^}`, 'gm'), '');

function toGlsl(wgsl: string): string {
  const options = { version: '300 es', stage: 'fragment', entryPoint: 'main' } as const;
  const glsl = translate({ from: 'wgsl', to: 'glsl', source: wgsl + ENTRY_POINT, options });
  const body = without(glsl, ['main']).replace(/^(#version|precision) .*/gm, '');
  return GLSL_POLYFILLS + body.replace(/\b(?=findLSB\(|mix\(uvec4)/g, PREFIX);
}

async function moduleOf(sources: Record<string, string>, isWgsl: boolean): Promise<string> {
  const { dest } = await link({ weslSrc: sources, rootModuleName: 'three/main.wesl', keepComments: false });
  const prefixed = dest.replace(new RegExp(`\\b(?=(?:${namesIn(dest).join('|')})\\b)`, 'g'), PREFIX);
  const supplied = namesIn(sources['three/host.wesl']).map((name) => PREFIX + name);
  const inner = namesIn(prefixed).filter((name) => !supplied.includes(name) && !ENTRY_POINT.includes(`${name}(`));
  const wgsl = shortenGlobals(prefixed, inner, SHORT_PREFIX);
  if (isWgsl) return `export const wgsl = ${JSON.stringify(minify(without(wgsl, supplied), 'wgsl'))};`;
  const own = Object.entries(sources)
    .flatMap(([path, code]) => (path.startsWith('three/') ? code : []))
    .join('\n');
  const exports = [
    ['glsl', minify(without(toGlsl(wgsl), supplied), 'glsl')],
    ...[...own.matchAll(/^const (\w+) = ([\d.]+);/gm)].map(([, name, value]) => [name, Number(value)]),
  ];
  return exports.map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`).join('\n');
}

export function threeShaders(): Plugin {
  return {
    name: 'three-shaders',
    resolveId: (id) => ([ID, WGSL_ID].includes(id) ? `\0${id}` : undefined),
    load(id) {
      if (!id.startsWith(`\0${ID}`)) return;
      const sources = Object.entries(FOLDERS).flatMap(([folder, relative]) => {
        const path = fileURLToPath(new URL(relative, import.meta.url));
        return readdirSync(path).map((name) => {
          this.addWatchFile(path + name);
          return [`${folder}/${name}`, readFileSync(path + name, 'utf8')];
        });
      });
      return moduleOf(Object.fromEntries(sources), id.endsWith(WGSL_ID));
    },
  };
}
