// A Vite plugin that reads the layouts of a shader's structs at build time, so that the host code has no copy of them.

import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { type IntrinsicDefinition, makeShaderDataDefinitions, type StructDefinition } from 'webgpu-utils';
import { link } from 'wesl/core';
import type { ShaderLayout, StructLayout } from '../src/render/device/layout.ts';

// webgpu-utils reads this browser global. (Its version 2 also needs Float16Array, which Node 20 lacks.)
Object.assign(globalThis, { GPUShaderStage: { VERTEX: 1, FRAGMENT: 2, COMPUTE: 4 } });

const mapValues = <From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));

const structLayout = ({ size, fields }: StructDefinition): StructLayout => ({
  size,
  fields: mapValues(fields, ({ offset, type }) =>
    'fields' in type
      ? { word: offset / 4, struct: structLayout(type as StructDefinition) }
      : { word: offset / 4, unsigned: /^(u32|vec\du)$/.test((type as IntrinsicDefinition).type) },
  ),
});

async function layoutOf(source: string, shaders: Record<string, string>): Promise<ShaderLayout> {
  const { dest } = await link({ weslSrc: { ...shaders, main: source }, keepComments: false });
  const { structs } = makeShaderDataDefinitions(dest.match(/^struct \w+ \{[^}]*\}/gm)?.join('\n') ?? '');
  const own = [...source.matchAll(/^struct (\w+)/gm)].map(([, name]) => [name, structLayout(structs[name])]);
  const constants = [...source.matchAll(/^const (\w+) = (\d+)u;/gm)].map(([, name, value]) => [name, Number(value)]);
  return { structs: Object.fromEntries(own), constants: Object.fromEntries(constants) };
}

export function shaderLayout(): Plugin {
  return {
    name: 'shader-layout',
    async load(id) {
      const path = /^(.*\.wesl)\?layout\b/.exec(id)?.[1];
      if (!path) return;
      const names = readdirSync('shaders', { recursive: true, encoding: 'utf8' }).filter((name) =>
        /\.wesl$/.test(name),
      );
      const read = (file: string): string => {
        this.addWatchFile(file);
        return readFileSync(file, 'utf8');
      };
      const shaders = Object.fromEntries(names.map((name) => [normalizePath(name), read(resolve('shaders', name))]));
      return `export default ${JSON.stringify(await layoutOf(read(path), shaders))}`;
    },
  };
}
