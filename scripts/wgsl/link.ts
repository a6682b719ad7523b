// WGSL has no imports. Ours are written as in JavaScript, and resolved here when the page is built.

import { type Declaration, parseShader, type ShaderFile } from './parse.ts';

/** A file may import from its own folder and from those before it. */
const LAYERS = ['shaders/optics/', 'shaders/world/', 'shaders/passes/'];

export type Files = Map<string, ShaderFile>;

function layerOf(file: string): number {
  const index = LAYERS.findIndex((folder) => file.startsWith(folder));
  return index < 0 ? LAYERS.length : index;
}

/** Each file must import exactly what it takes from others. */
function checkImports(files: Files): void {
  const homes = new Map<string, Declaration>();
  for (const declaration of [...files.values()].flatMap(({ declarations }) => declarations)) {
    const { name, file, line } = declaration;
    if (homes.has(name)) throw new Error(`${file}:${line}: ${name} is also declared in ${homes.get(name)?.file}`);
    homes.set(name, declaration);
  }
  for (const [file, { imports, declarations }] of files) {
    for (const { names, from, line } of imports) {
      if (layerOf(from) > layerOf(file)) throw new Error(`${file}:${line}: ${from} lies above this file`);
      for (const name of names) {
        if (homes.get(name)?.file !== from) throw new Error(`${file}:${line}: ${from} does not declare ${name}`);
        if (!declarations.some(({ mentions }) => mentions.has(name)))
          throw new Error(`${file}:${line}: ${name} is imported, but not used`);
      }
    }
    for (const { mentions, line } of declarations) {
      for (const name of mentions) {
        const home = homes.get(name)?.file ?? file;
        if (home !== file && !imports.some(({ names }) => names.includes(name)))
          throw new Error(`${file}:${line}: ${name} is used, but not imported from ${home}`);
      }
    }
  }
}

/** The entries and all that they import, each file after those that it needs. */
export function gather(entries: string[], parse: (file: string) => ShaderFile = parseShader): Files {
  const files: Files = new Map();
  const visit = (file: string, importers: string[]): void => {
    if (importers.includes(file)) throw new Error(`Imports go round in a circle: ${[...importers, file].join(' → ')}`);
    if (files.has(file)) return;
    const parsed = parse(file);
    for (const { from } of parsed.imports) visit(from, [...importers, file]);
    files.set(file, parsed);
  };
  for (const entry of entries) visit(entry, []);
  checkImports(files);
  return files;
}

/** Whole files, comments included, as one plain string. */
export const joined = (files: Files): string => [...files.values()].map(({ text }) => text).join('\n');
