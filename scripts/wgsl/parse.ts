// Cuts a shader file into its imports and its top-level declarations. That takes no grammar: a
// declaration ends at the first `;` or `}` that is outside all braces.

import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { mentionsIn, nameOf, namesIn } from '../../src/render/device/syntax.ts';

export interface Declaration {
  name: string;
  /** Without comments, but with its line breaks. */
  code: string;
  file: string;
  line: number;
  mentions: Set<string>;
}

export interface ShaderFile {
  /** As written, less the imports. */
  text: string;
  /** An import with no names brings its file along, for the plain form. */
  imports: { names: string[]; from: string; line: number }[];
  declarations: Declaration[];
}

const IMPORT = /^import (?:\{([^}]*)\} from )?'([^']+)';\n/gm;

/** `file` is relative to the project, with forward slashes. */
export function parseShader(file: string, source: string = readFileSync(file, 'utf8')): ShaderFile {
  const written = source.replaceAll('\r\n', '\n');
  const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;
  const imports = [...written.matchAll(IMPORT)].map(({ 1: names = '', 2: path, index }) => ({
    names: namesIn(names, /(\w+)/g),
    from: posix.join(posix.dirname(file), path),
    line: lineAt(written, index),
  }));

  const bare = written.replace(IMPORT, (found) => found.replace(/./g, '')).replace(/\/\/.*/g, '');
  const declarations: Declaration[] = [];
  let [start, depth] = [0, 0];
  for (const { 0: mark, index } of bare.matchAll(/[{};]/g)) {
    depth += Number(mark === '{') - Number(mark === '}');
    if (depth > 0) continue;
    const code = bare.slice(start, index + 1).trimStart();
    const line = lineAt(bare, index + 1 - code.length);
    const name = nameOf(code);
    if (!name) throw new Error(`${file}:${line}: this is neither an import nor a declaration`);
    declarations.push({ name, code, file, line, mentions: mentionsIn(code) });
    start = index + 1;
  }
  if (bare.slice(start).trim()) throw new Error(`${file}:${lineAt(bare, start)}: what follows this line does not end`);
  return { text: written.replace(IMPORT, '').replace(/\n{3,}/g, '\n\n'), imports, declarations };
}
