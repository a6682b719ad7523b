import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';
import { type IntrinsicDefinition, makeShaderDataDefinitions } from 'webgpu-utils';
import type { ShaderLayout } from '../src/render/layout.ts';

// webgpu-utils reads this browser global. (Its version 2 also needs Float16Array, which Node 20 lacks.)
Object.assign(globalThis, { GPUShaderStage: { VERTEX: 1, FRAGMENT: 2, COMPUTE: 4 } });

function layoutOf(source: string): ShaderLayout {
  const { structs, uniforms, storages } = makeShaderDataDefinitions(source);
  const mapValues = <From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
  return {
    bindings: mapValues({ ...uniforms, ...storages }, ({ binding }) => binding),
    structs: mapValues(structs, ({ size, fields }) => ({
      size,
      fields: mapValues(fields, ({ offset, type }) => ({
        word: offset / 4,
        unsigned: /^(u32|vec\du)$/.test((type as IntrinsicDefinition).type),
      })),
    })),
  };
}

/**
 * `import layout from 'file.wgsl?layout'` gives the file's struct offsets and binding numbers.
 * Reading them at build time keeps the WGSL parser out of the page.
 */
export function wgslLayouts(): Plugin {
  return {
    name: 'wgsl-layouts',
    async load(id) {
      if (!id.endsWith('.wgsl?layout')) return;
      const path = id.slice(0, -'?layout'.length);
      this.addWatchFile(path);
      return `export default ${JSON.stringify(layoutOf(await readFile(path, 'utf8')))}`;
    },
  };
}
