import { describe, expect, test } from 'vitest';
import { gather, joined } from '../../scripts/wgsl/link.ts';
import { parseShader } from '../../scripts/wgsl/parse.ts';
import { builtAs, SHADERS } from '../../src/render/device/builds.ts';
import { withTestsAtTheEnd } from '../../src/render/device/loops.ts';
import { assembled, originOf } from '../../src/render/device/shader.ts';
import { readText } from '../support/text.js';

const FILES = {
  'shaders/optics/a.wgsl': '// Why.\r\nconst ONE = 1.0;\r\nfn one() -> f32 { return ONE; }\r\nfn spare() {}\r\n',
  'shaders/world/b.wgsl': "import { one } from '../optics/a.wgsl';\n\nfn two() -> f32 {\n  return 2.0 * one();\n}\n",
  'shaders/passes/c.wgsl': "import { two } from '../world/b.wgsl';\n\n@fragment fn main() { let spare = two(); }\n",
};
const link = (changes = {}) =>
  gather(['shaders/passes/c.wgsl'], (file) => parseShader(file, { ...FILES, ...changes }[file]));

test('a pass gets only what it uses, and the plain form has all but the imports', () => {
  const lines = [...link().values()].flatMap(({ declarations }) =>
    declarations.map(({ name, line }) => `${name}:${line}`),
  );
  expect(lines).toEqual(['ONE:2', 'one:3', 'spare:4', 'two:3', 'main:3']);
  const sources = [...link()].map(([file, { declarations }]) => [file, declarations.map(({ code }) => code)]);
  expect(assembled('c', sources).code.match(/(?<=const |fn )\w+/g)).toEqual(['ONE', 'one', 'two', 'main']);
  expect(joined(link())).toMatch(/^\/\/ Why\..*fn spare/s);
  expect(joined(link())).not.toMatch(/import|\r/);
  expect(Object.keys(SHADERS.develop.bindings)).not.toContain('lights');
  expect(SHADERS.trace.code).not.toContain('chain_solve');
});

test.each([
  ['if OFF { f(); }', false],
  ['if OFF && (a || b) { if c { f(); } }', false],
  ['if OFF || ALSO_OFF { f(); }', false],
  ['if ON { if OFF { f(); } }', false],
  ['if OFF { } if OFF { f(); }', false],
  ['if OFF || ON { f(); }', true],
  ['if OFF || a > b { f(); }', true],
  ['if (OFF && a) || b { f(); }', true],
  ['if !OFF { f(); }', true],
  ['if OFF == a { f(); }', true],
  ['if OFF { f(); } else { }', true],
  ['if a { } else if OFF { f(); }', true],
  ['if OFF { } f();', true],
])('with a feature off, `%s` still calls f: %s', (body, stays) => {
  const declarations = ['override OFF = true;', '@binding(1) var<uniform> u: f32;', 'fn f() { _ = u; }'];
  const shader = assembled('', [['', [...declarations, `@fragment fn main() { ${body} }`]]], ['OFF', 'ALSO_OFF']);
  expect(shader.bindings).toEqual(stays ? { u: 1 } : {});
  expect(shader.constants).toEqual(shader.code.includes('OFF') ? { OFF: 0 } : {});
});

describe('the build stops, with the file and line, at', () => {
  const pass = (text) => ({ 'shaders/passes/c.wgsl': `import { two } from '../world/b.wgsl';\n${text}` });
  test.each([
    [pass('fn main() { _ = two() + one(); }'), 'c.wgsl:2: one is used, but not imported from shaders/optics/a.wgsl'],
    [pass('fn main() {}'), 'c.wgsl:1: two is imported, but not used'],
    [
      pass("import { three } from '../world/b.wgsl';\nconst X = two() + three;"),
      'c.wgsl:2: shaders/world/b.wgsl does not declare three',
    ],
    [pass('fn one() { two(); }'), 'c.wgsl:2: one is also declared in shaders/optics/a.wgsl'],
    [pass('fn main() { two();'), 'c.wgsl:1: what follows this line does not end'],
    [{ 'shaders/optics/a.wgsl': "import { two } from '../world/b.wgsl';\n" }, 'Imports go round in a circle'],
    [
      {
        'shaders/optics/a.wgsl': "import { D } from '../world/d.wgsl';\nfn one() -> f32 { return D; }",
        'shaders/world/d.wgsl': 'const D = 1.0;',
      },
      'a.wgsl:1: shaders/world/d.wgsl lies above this file',
    ],
  ])('fault %#', (changes, message) => {
    expect(() => link(changes)).toThrow(message);
  });
});

test('every line of every pass leads back to its source', () => {
  for (const shader of [...Object.values(SHADERS), builtAs(SHADERS.trace, [])]) {
    const sources = new Map(shader.parts.map(([file]) => [file, readText(file).split('\n')]));
    shader.code.split('\n').forEach((text, index) => {
      const [file, line] = originOf(shader, index + 1).split(':');
      expect(sources.get(file)[line - 1].replaceAll(' ', '')).toContain(text.replaceAll(' ', ''));
    });
    expect(withTestsAtTheEnd(shader.code).split('\n')).toHaveLength(shader.code.split('\n').length);
  }
});
