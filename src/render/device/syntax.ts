// The little that must be read from WGSL to link it. It takes no grammar.

export const namesIn = (code: string, pattern: RegExp): string[] => [...code.matchAll(pattern)].map(([, name]) => name);

/** Of a top-level declaration. */
export const nameOf = (code: string): string | undefined =>
  /\b(?:fn|struct|const|override|alias|var(?:<[^>]*>)?)\s+(\w+)/.exec(code)?.[1];

/** Every name in a declaration that is not one of its own variables or fields. */
export function mentionsIn(code: string): Set<string> {
  const own = new Set([...namesIn(code, /\b(?:let|var)\s+(\w+)/g), ...namesIn(code, /(\w+):/g)]);
  return new Set(namesIn(code, /(?<![.\w@])([A-Za-z]\w*)/g).filter((name) => !own.has(name)));
}

/** Where the block that opens at `start` closes. */
export function closingBrace(code: string, start: number): number {
  for (let at = start, depth = 0; at < code.length; at++) {
    depth += Number(code[at] === '{') - Number(code[at] === '}');
    if (depth === 0) return at;
  }
  return code.length;
}

/** Nothing, on as many lines. */
export const blanked = (code: string): string => code.replace(/.+/g, '');

/** Blanks each `if A && … {}` and `if A || B {}` that these flags rule out by being false, unless it has an `else`. */
export function withoutBlocksOf(code: string, flags: string[]): string {
  for (const { 0: header, 1: leading, index } of code.matchAll(
    /(?<!else )\bif (\w+(?: \|\| \w+)*)(?: && [^{]*)? \{/g,
  )) {
    const end = closingBrace(code, index + header.length - 1) + 1;
    if (leading.split(' || ').every((name) => flags.includes(name)) && !code.startsWith(' else', end)) {
      return code.slice(0, index) + blanked(code.slice(index, end)) + withoutBlocksOf(code.slice(end), flags);
    }
  }
  return code;
}
