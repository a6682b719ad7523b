// Links shaders and reads their layouts at build time, which keeps the WGSL parser out of the page.
// src/render/device/wgsl.d.ts says what each kind of import gives.

import { relative, resolve } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { type IntrinsicDefinition, makeShaderDataDefinitions } from 'webgpu-utils';
import type { ShaderLayout } from '../../src/render/device/layout.ts';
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

/** Each declaration is an export, so that the bundler keeps one copy for all passes, and drops the unused. */
function partsModule(file: string, declarations: Declaration[]): string {
  const part = ({ name, line, code }: Declaration): string =>
    `export const _${name} = [file, ${line}, ${JSON.stringify(code.replace(/^ +| +$/gm, ''))}];`;
  return [`const file = ${JSON.stringify(file)};`, ...declarations.map(part)].join('\n');
}

function linkedModule(label: string, declarations: Declaration[]): string {
  const bindings = JSON.stringify(numbersIn(declarations, /@binding\((\d+)\)/));
  return [
    ...declarations.map(
      ({ name, file }) => `import { _${name} } from ${JSON.stringify(`${normalizePath(resolve(file))}?parts`)};`,
    ),
    `const parts = [${declarations.map(({ name }) => `_${name}`)}];`,
    `export default { label: '${label}', bindings: ${bindings}, parts, code: parts.map((part) => part[2]).join('\\n') };`,
  ].join('\n');
}

export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    load(id) {
      const [, path, name, kind] = /^(.*\/([^/]+)\.wgsl)\?(linked|parts|layout|plain)\b/.exec(id) ?? [];
      if (!path) return;
      const entry = normalizePath(relative('.', path));
      const files = gather([entry]);
      for (const file of files.keys()) this.addWatchFile(resolve(file));
      const own = files.get(entry)?.declarations ?? [];
      if (kind === 'linked') return linkedModule(name, used(files));
      if (kind === 'parts') return partsModule(entry, own);
      return `export default ${JSON.stringify(kind === 'layout' ? layoutOf(own) : joined(files))}`;
    },
  };
}
