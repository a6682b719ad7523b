// Shortens linked WGSL, and the GLSL that naga makes of it, by a third when gzipped. It relies on their layout: a
// function or a struct starts a line, and ends with the first brace that starts one.

/** Without x, y, z, w, r, g, b and a, the swizzles in use. No pair of them is a keyword in either language. */
const LETTERS = 'cehjklmpquv';
const FUNCTION = /^(?!struct|const)\w.*\([\s\S]*?^}/gm;
const STRUCT = /^struct \w+ {[\s\S]*?^}/gm;
const NAME = /(?<![\w.])[A-Za-z_]\w*/g;

/** What declares a variable, a parameter or a member: in WGSL, and in GLSL. */
const DECLARATIONS = [
  /(?<=\b(?:let|var) )\w+|\b\w+(?=:)/g,
  /(?<=\b(?:float|u?int|bool|[iub]?vec\d|mat\dx\d|[a-z]+_\w+) )\w+\b(?!\()/g,
];

const shortName = (index: number): string =>
  (index < LETTERS.length ? '' : shortName(Math.floor(index / LETTERS.length) - 1)) + LETTERS[index % LETTERS.length];

const shortNames = (names: string[], prefix = ''): Map<string, string> =>
  new Map([...new Set(names)].map((name, index) => [name, prefix + shortName(index)]));

const renamed = (code: string, pattern: RegExp, names: Map<string, string>): string =>
  code.replace(pattern, (name) => names.get(name) ?? name);

/** Renames these global names, and the members of the structs. Do it before translating, so that both languages agree. */
export function shortenGlobals(wgsl: string, names: string[], prefix: string): string {
  const declared = (wgsl.match(STRUCT) ?? []).flatMap((struct) => struct.match(DECLARATIONS[0]) ?? []);
  // A member that is named like a swizzle cannot be told from one.
  const members = shortNames(declared.filter((name) => !/^([xyzw]+|[rgba]+)$/.test(name)));
  const code = renamed(wgsl, /(?<=\.)[A-Za-z]\w*/g, members).replace(STRUCT, (struct) =>
    renamed(struct, DECLARATIONS[0], members),
  );
  return renamed(code, NAME, shortNames(names, prefix));
}

/** naga gives each load and each call a variable. One that only the next statement reads is written into it. */
function withoutTemporaries(body: string): string {
  const lines = body.split('\n');
  for (let n = lines.length - 2; n > 0; n--) {
    const [, name, value] = /^\s*\w+ (_e\d+) = (.*);$/.exec(lines[n]) ?? [];
    const use = new RegExp(`\\b${name}\\b`, 'g');
    if (name && body.match(use)?.length === 2 && use.test(lines[n + 1]))
      lines.splice(n, 2, lines[n + 1].replace(use, value));
  }
  return lines.join('\n');
}

/** naga puts every operation in brackets. A whole argument, or the whole value of a statement, needs none. */
function withoutIdleBrackets(body: string): string {
  const [letters, opened]: [string[], number[]] = [[...body], []];
  for (const { 0: bracket, index } of body.matchAll(/[()]/g)) {
    if (bracket === '(') opened.push(index);
    else {
      const start = opened.pop() as number;
      if (/(\(|, | = |return )$/.test(body.slice(0, start).slice(-7)) && /[;,)]/.test(body[index + 1]))
        letters[start] = letters[index] = '';
    }
  }
  return letters.join('');
}

/** Renames each function's variables, and drops spaces and idle zeros. A statement keeps its own line, for compilers' messages. */
export function minify(code: string, language: 'wgsl' | 'glsl'): string {
  const declaration = DECLARATIONS[Number(language === 'glsl')];
  return code
    .replace(FUNCTION, withoutTemporaries)
    .replace(FUNCTION, withoutIdleBrackets)
    .replace(FUNCTION, (body) => renamed(body, NAME, shortNames(body.match(declaration) ?? [])))
    .replace(/\s+/g, ' ')
    .replace(/ (?=[(){}[\],;:])|(?<=[(){}[\],;:]) |(?<=\w) (?=[^\w ])|(?<=[^\w ]) (?=\w)/g, '')
    .replace(/(?<![\w.])0(?=\.\d*[1-9])|(?<=(?<![\w.])\d+\.)0\b/g, '')
    .replaceAll(';', ';\n');
}
