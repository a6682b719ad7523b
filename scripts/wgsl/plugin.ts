// Links shaders and reads their layouts at build time, which keeps the WGSL parser out of the page.
// src/render/device/wgsl.d.ts says what each kind of import gives.

import { relative, sep } from 'node:path';
import type { Plugin } from 'vite';
import { type IntrinsicDefinition, makeShaderDataDefinitions } from 'webgpu-utils';
import type { Shader, ShaderLayout } from '../../src/render/device/layout.ts';
import { gather, joined, used } from './link.ts';
import type { Declaration } from './parse.ts';

// webgpu-utils reads this browser global. (Its version 2 also needs Float16Array, which Node 20 lacks.)
Object.assign(globalThis, { GPUShaderStage: { VERTEX: 1, FRAGMENT: 2, COMPUTE: 4 } });

const mapValues = <From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));

/** The number that the pattern finds in each declaration that has one. */
const numbersIn = (declarations: Declaration[], pattern: RegExp): Record<string, number> =>
  Object.fromEntries(
    declarations.flatMap(({ name, code }) => {
      const found = pattern.exec(code);
      return found ? [[name, Number(found[1])]] : [];
    }),
  );

function layoutOf(declarations: Declaration[]): ShaderLayout {
  const isPlain = ({ code }: Declaration): boolean => /^struct [^@]*$/.test(code) && !/: [A-Z]/.test(code);
  const source = declarations.filter(isPlain).map(({ code }) => code);
  return {
    constants: numbersIn(declarations, /^const \w+ = (\d+)u;/),
    structs: mapValues(makeShaderDataDefinitions(source.join('\n')).structs, ({ size, fields }) => ({
      size,
      fields: mapValues(fields, ({ offset, type }) => ({
        word: offset / 4,
        unsigned: /^(u32|vec\du)$/.test((type as IntrinsicDefinition).type),
      })),
    })),
  };
}

function shaderOf(label: string, declarations: Declaration[]): Shader {
  const files = [...new Set(declarations.map(({ file }) => file))];
  return {
    label,
    code: declarations.map(({ code }) => code.replace(/^ +| +$/gm, '')).join('\n'),
    bindings: numbersIn(declarations, /@binding\((\d+)\)/),
    files,
    origins: declarations.map(({ file, line, code }) => [files.indexOf(file), line, code.split('\n').length]),
  };
}

export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    load(id) {
      const [, path, name, kind] = /^(.*\/([^/]+)\.wgsl)\?(linked|layout|plain)$/.exec(id) ?? [];
      if (!path) return;
      const entry = relative('.', path).replaceAll(sep, '/');
      const files = gather([entry]);
      for (const file of files.keys()) this.addWatchFile(file);
      const own = files.get(entry)?.declarations ?? [];
      const value = kind === 'linked' ? shaderOf(name, used(files)) : kind === 'layout' ? layoutOf(own) : joined(files);
      return `export default ${JSON.stringify(value)}`;
    },
  };
}
