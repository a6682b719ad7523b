// A Vite plugin that links the shaders of the three.js entries, and translates them to GLSL, so that every renderer
// runs the one solver.

import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { translate } from 'naga-wasm';
import type { Plugin } from 'vite';
import { link } from 'wesl/core';

const ID = 'virtual:three-shaders';
const FOLDERS = { optics: '../shaders/optics/', three: '../src/three/shaders/' };
/** The code shares a shader with three.js's and the user's, which may hold the published WGSL too. */
const PREFIX = 'caustics_';

/** naga writes only what an entry point reaches. */
const ENTRY_POINT = `@fragment fn main() {
  let v = vec3f();
  _ = ${PREFIX}pair_range(true);
  _ = ${PREFIX}incident_light(0, v, v, v, v, true, true);
  _ = ${PREFIX}has_glint(v, v, v);
  _ = ${PREFIX}glints(v, v, vec4f(), true);
}`;

/** What naga uses of GLSL ES 3.10, which WebGL 2 lacks. A power of two is exact as a float, so its exponent is too. */
const GLSL_POLYFILLS = `
int ${PREFIX}findLSB(uint x) { return x == 0u ? -1 : int(floatBitsToUint(float(x & (~x + 1u))) >> 23) - 127; }
uvec4 ${PREFIX}mix(uvec4 a, uvec4 b, bvec4 c) { return a * uvec4(not(c)) + b * uvec4(c); }
`;

const namesIn = (wgsl: string): string[] => [...wgsl.matchAll(/^(?:fn|struct|const) (\w+)/gm)].map(([, name]) => name);

/** Removes functions, in either language. Each ends with the first brace that starts a line. */
const without = (code: string, names: string[]): string =>
  code.replace(new RegExp(`^\\w+ (?:${names.join('|')})\\([^]*?^}`, 'gm'), '');

/** Drops the spaces that part no two words or operators. A statement keeps its own line, for compilers' messages. */
const compact = (code: string): string =>
  code
    .replace(/\s+/g, ' ')
    .replace(/ (?=[(){}[\],;:])|(?<=[(){}[\],;:]) |(?<=\w) (?=[^\w ])|(?<=[^\w ]) (?=\w)/g, '')
    .replaceAll(';', ';\n');

function toGlsl(wgsl: string): string {
  const options = { version: '300 es', stage: 'fragment', entryPoint: 'main' } as const;
  const glsl = translate({ from: 'wgsl', to: 'glsl', source: wgsl + ENTRY_POINT, options });
  const body = without(glsl, ['main']).replace(/^(#version|precision) .*/gm, '');
  return GLSL_POLYFILLS + body.replace(/\b(?=findLSB\(|mix\(uvec4)/g, PREFIX);
}

async function moduleOf(sources: Record<string, string>): Promise<string> {
  const { dest } = await link({ weslSrc: sources, rootModuleName: 'three/main.wesl', keepComments: false });
  const wgsl = dest.replace(new RegExp(`\\b(?=(?:${namesIn(dest).join('|')})\\b)`, 'g'), PREFIX);
  const supplied = namesIn(sources['three/host.wesl']).map((name) => PREFIX + name);
  const exports = [
    ...Object.entries({ wgsl, glsl: toGlsl(wgsl) }).map(([name, code]) => [name, compact(without(code, supplied))]),
    ...[...dest.matchAll(/^const (\w+) = (\d+);/gm)].map(([, name, value]) => [name, Number(value)]),
  ];
  return exports.map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`).join('\n');
}

export function threeShaders(): Plugin {
  return {
    name: 'three-shaders',
    resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
    load(id) {
      if (id !== `\0${ID}`) return;
      const sources = Object.entries(FOLDERS).flatMap(([folder, relative]) => {
        const path = fileURLToPath(new URL(relative, import.meta.url));
        return readdirSync(path).map((name) => {
          this.addWatchFile(path + name);
          return [`${folder}/${name}`, readFileSync(path + name, 'utf8')];
        });
      });
      return moduleOf(Object.fromEntries(sources));
    },
  };
}
