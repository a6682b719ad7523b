// A pass's WGSL, put together from the declarations that scripts/wgsl/plugin.ts found it to use.

export interface Shader {
  label: string;
  code: string;
  /** The number of each binding that it uses. */
  bindings: Record<string, number>;
  /** The code, file by file, with every line where it is in its file. */
  parts: [file: string, code: string][];
}

type Source = [file: string, declarations: string[]];

/** Each source comes with a 1 or a 0 for each of its declarations. */
export function assembled(label: string, picks: [Source, string][]): Shader {
  const parts = picks.map(([[file, declarations], bits]): [string, string] => [
    file,
    declarations.map((code, index) => (bits[index] === '1' ? code : code.replace(/.+/g, ''))).join(''),
  ]);
  const code = parts.map(([, text]) => text).join('\n');
  const bound = [...code.matchAll(/@binding\((\d+)\) var\S* (\w+)/g)];
  return { label, parts, code, bindings: Object.fromEntries(bound.map(([, number, name]) => [name, Number(number)])) };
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
