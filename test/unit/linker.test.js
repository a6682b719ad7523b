import { expect, test } from 'vitest';
import { withTestsAtTheEnd } from '../../src/render/device/loops.ts';
import { linkPass, SOURCES } from '../../src/render/device/shader.ts';
import { FEATURES } from '../../src/render/world/features.ts';

const ALL = Object.keys(FEATURES);
const withoutComments = (source) => source.replace(/\/\/.*/g, '');

test('a pass gets only the code and the bindings of its features', () => {
  const [plain, hazy] = [linkPass('direct'), linkPass('direct', ['HAZE'])];
  expect([plain, hazy].map(({ bindings }) => 'haze' in bindings)).toEqual([false, true]);
  expect([plain, hazy].map(({ code }) => code.includes('fn medium_phase'))).toEqual([false, true]);
  expect(linkPass('paths', ALL).code).not.toMatch(/fn (alhazen_solve|glass_solve|chain_search)/);
});

test.each(['paths', 'reflected', 'photons', 'connection_glints'])(
  '%s has no code for glass in a scene without any',
  (pass) => {
    const others = ALL.filter((name) => name !== 'GLASS');
    const forGlass = /\bfn \w*(glass|refract|fork_path)/;
    expect([others, ALL].map((features) => forGlass.test(linkPass(pass, features).code))).toEqual([false, true]);
  },
);

test('the conditions in the shaders are the features of scenes, since a misspelt one would be false', () => {
  const conditions = [
    ...Object.values(SOURCES)
      .join('')
      .matchAll(/@(?:if|elif)\(([^)]*)\)/g),
  ];
  expect(new Set(conditions.flatMap(([, condition]) => condition.match(/\w+/g)))).toEqual(new Set(ALL));
});

test.each(Object.entries(SOURCES))('%s uses all that it imports, and has no overlong line', (_, source) => {
  const imports = [...source.matchAll(/^import package::(\w+)::\w+::([^;]*);/gm)];
  expect(imports).toHaveLength(source.match(/^import /gm)?.length ?? 0);
  const body = withoutComments(source.replace(/^import [^;]*;/gm, ''));
  const unused = imports.flatMap(([, , names]) => names.match(/\w+/g)).filter((name) => !body.match(`\\b${name}\\b`));
  expect(unused).toEqual([]);
  expect(source.split('\n').filter((line) => line.length > 120)).toEqual([]);
});

const LAYERS = 'optics sampling scene shapes materials media lights integrator glints film passes'.split(' ');
const importsOf = (file) =>
  [...SOURCES[file].matchAll(/^import package::(\w+)::(\w+)::/gm)].map(([, folder, name]) => `${folder}/${name}.wesl`);

test.each(Object.keys(SOURCES))('%s imports from no later layer, from no pass, and in no circle', (file) => {
  const layerOf = (path) => LAYERS.indexOf(path.split('/')[0]);
  expect(layerOf(file)).toBeGreaterThanOrEqual(0);
  expect(importsOf(file).filter((other) => layerOf(other) > layerOf(file) || other.startsWith('passes/'))).toEqual([]);
  const reached = new Set(importsOf(file));
  for (const other of reached) for (const next of importsOf(other)) reached.add(next);
  expect([...reached]).not.toContain(file);
});

test('a name that is not imported is an error, with its file', () => {
  expect(() => linkPass('mine', [], '\n@fragment fn main() { _ = unit(vec3f()); }')).toThrow(/unit.*mine\.wesl/);
});

test('each statement of a kernel leads back to its source, and keeps its line when loops are inverted', () => {
  const { code, originOf } = linkPass('refracted', ALL);
  const lines = code.split('\n');
  const declared = lines.flatMap((text, index) =>
    /^ +let \w+/.test(text) ? [[text.match(/let \w+/)[0], index + 1]] : [],
  );
  expect(declared.length).toBeGreaterThan(200);
  for (const [text, line] of declared) {
    const [, file, number] = /^shaders\/(.*):(\d+)$/.exec(originOf(line));
    expect(SOURCES[file].split('\n')[number - 1]).toContain(text);
  }
  const inverted = withTestsAtTheEnd(code);
  expect(inverted.split('\n')).toHaveLength(lines.length);
  expect(inverted).not.toMatch(/\b(for|while)\b/);
});
