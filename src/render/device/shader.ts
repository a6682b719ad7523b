// A pass's WGSL, put together from the declarations that it reaches.

import { blanked, mentionsIn, nameOf, withoutBlocksOf } from './syntax.ts';

type Source = [file: string, declarations: string[]];

export interface Shader {
  label: string;
  code: string;
  /** The number of each binding that it uses. */
  bindings: Record<string, number>;
  /** Values for its overrides. */
  constants: Record<string, number>;
  /** The code, file by file, with every line where it is in its file. */
  parts: [file: string, code: string][];
  sources: Source[];
}

/**
 * The entry points, and what they lead to. The overrides `off` are false, and the blocks that
 * they guard are left out: compilers inline every call before they fold a branch, and pay for all of it.
 */
export function assembled(label: string, sources: Source[], off: string[] = []): Shader {
  const declared = new Map(sources.flatMap(([, codes]) => codes.map((code) => [nameOf(code), code])));
  const reached = new Map<string | undefined, string>();
  const reach = (name: string | undefined): void => {
    const whole = declared.get(name);
    if (!whole || reached.has(name)) return;
    const code = withoutBlocksOf(whole, off);
    reached.set(name, code);
    mentionsIn(code).forEach(reach);
  };
  for (const [name, code] of declared) if (/@(compute|vertex|fragment)/.test(code)) reach(name);
  const parts = sources.map(([file, codes]): [string, string] => [
    file,
    codes.map((code) => reached.get(nameOf(code)) ?? blanked(code)).join(''),
  ]);
  const code = parts.map(([, text]) => text).join('\n');
  const bound = [...code.matchAll(/@binding\((\d+)\) var\S* (\w+)/g)];
  return {
    label,
    code,
    parts,
    sources,
    bindings: Object.fromEntries(bound.map(([, number, name]) => [name, Number(number)])),
    constants: Object.fromEntries(off.filter((name) => reached.has(name)).map((name) => [name, 0])),
  };
}

/** The source file and line that a line of linked code came from. */
export function originOf({ parts }: Shader, line: number): string {
  let rest = line;
  for (const [file, code] of parts) {
    const count = code.split('\n').length;
    if (rest >= 1 && rest <= count) return `${file}:${rest}`;
    rest -= count;
  }
  return 'an unknown line';
}
