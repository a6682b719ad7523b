// Links the WESL files of shaders/ into WGSL. This happens in the page, since the `@if` conditions depend on the scene.

import { composeResolvers, linkRegistry, RecordResolver } from 'wesl/core';

const files = import.meta.glob<string>('../../../shaders/**/*.wesl', { query: '?raw', import: 'default', eager: true });

/** The shaders' sources, by their paths within shaders/. */
export const SOURCES = Object.fromEntries(
  Object.entries(files).map(([path, source]) => [path.split('/shaders/')[1], source]),
);

const OPTIONS = { debugWeslRoot: 'shaders', keepComments: false };
/** The resolver parses each file once. */
const resolver = new RecordResolver(SOURCES, OPTIONS);

export interface Shader {
  label: string;
  code: string;
  /** The number of each binding that it uses. */
  bindings: Record<string, number>;
  /** The source file and line that a line of its code came from. */
  originOf(line: number): string;
}

/**
 * The pass of this name, with the declarations that it uses and the `@if` blocks of these conditions. A `source`
 * takes the place of a file in shaders/passes/.
 */
export function linkPass(label: string, conditions: readonly string[] = [], source?: string): Shader {
  const file = `passes/${label}.wesl`;
  const map = linkRegistry({
    resolver: source ? composeResolvers(new RecordResolver({ [file]: source }, OPTIONS), resolver) : resolver,
    rootModuleName: file,
    conditions: Object.fromEntries(conditions.map((name) => [name, true])),
  });
  const code = map.dest.text;
  const bound = [...code.matchAll(/@binding\((\d+)\)\s+var(?:<[^>]*>)? (\w+)/g)];
  const originOf = (line: number): string => {
    // A line's indentation and keywords have no place in the source, but its first name or number does.
    const lines = code.split('\n');
    const column = Math.max(lines[line - 1]?.search(/\b(?!(?:let|var|if|for|return)\b)\w/) ?? 0, 0);
    const { src, position } = map.destToSrc(lines.slice(0, line - 1).join('\n').length + 1 + column);
    return `${src.path}:${src.text.slice(0, position).split('\n').length}`;
  };
  return { label, code, originOf, bindings: Object.fromEntries(bound.map(([, index, name]) => [name, Number(index)])) };
}
