// Links shaders and reads their layouts at build time, which keeps the WGSL parser out of the page.
// src/render/device/wgsl.d.ts says what each kind of import gives.

import { relative, resolve } from 'node:path';
import { normalizePath, type Plugin } from 'vite';
import { type IntrinsicDefinition, makeShaderDataDefinitions } from 'webgpu-utils';
import type { ShaderLayout } from '../../src/render/device/layout.ts';
import { type Files, gather, joined } from './link.ts';
import type { Declaration } from './parse.ts';

// webgpu-utils reads this browser global. (Its version 2 also needs Float16Array, which Node 20 lacks.)
Object.assign(globalThis, { GPUShaderStage: { VERTEX: 1, FRAGMENT: 2, COMPUTE: 4 } });

const mapValues = <From, To>(record: Record<string, From>, change: (value: From) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));

const wholeNumbers = (declarations: Declaration[]): Record<string, number> =>
  Object.fromEntries(
    declarations.flatMap(({ name, code }) => {
      const found = /^const \w+ = (\d+)u;/.exec(code);
      return found ? [[name, Number(found[1])]] : [];
    }),
  );

function layoutOf(declarations: Declaration[]): ShaderLayout {
  const isPlain = ({ code }: Declaration): boolean => /^struct [^@]*$/.test(code) && !/: [A-Z]/.test(code);
  const source = declarations.filter(isPlain).map(({ code }) => code);
  return {
    constants: wholeNumbers(declarations),
    structs: mapValues(makeShaderDataDefinitions(source.join('\n')).structs, ({ size, fields }) => ({
      size,
      fields: mapValues(fields, ({ offset, type }) => ({
        word: offset / 4,
        unsigned: /^(u32|vec\du)$/.test((type as IntrinsicDefinition).type),
      })),
    })),
  };
}

const importOf = (file: string): string => JSON.stringify(normalizePath(resolve(file)));

const tightened = (code: string): string =>
  code.replace(/^ +| +$|(?<=[,:]) /gm, '').replace(/ ([*/+-]) (?![*-])/g, '$1');

/** One module for each file, so that all passes share one copy. Blank lines keep each declaration on its own line. */
function sourceModule(file: string, declarations: Declaration[]): string {
  let lines = 1;
  const codes = declarations.map(({ line, code }) => {
    const spaced = '\n'.repeat(line - lines) + tightened(code);
    lines += spaced.split('\n').length - 1;
    return spaced;
  });
  return `export default ${JSON.stringify([file, codes])};`;
}

function linkedModule(label: string, files: Files): string {
  const names = [...files.keys()];
  return [
    `import { assembled } from ${importOf('src/render/device/shader.ts')};`,
    ...names.map((file, index) => `import file${index} from ${importOf(`${file}?source`)};`),
    `export default assembled('${label}', [${names.map((_, index) => `file${index}`)}]);`,
  ].join('\n');
}

export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    load(id) {
      const [, path, name, kind] = /^(.*\/([^/]+)\.wgsl)\?(linked|source|layout|plain)\b/.exec(id) ?? [];
      if (!path) return;
      const entry = normalizePath(relative('.', path));
      const files = gather([entry]);
      for (const file of files.keys()) this.addWatchFile(resolve(file));
      const own = files.get(entry)?.declarations ?? [];
      if (kind === 'linked') return linkedModule(name, files);
      if (kind === 'source') return sourceModule(entry, own);
      return `export default ${JSON.stringify(kind === 'layout' ? layoutOf(own) : joined(files))}`;
    },
  };
}
