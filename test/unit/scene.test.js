import { deflateSync, inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { decodeScene, formatScene, parseScene } from '../../src/scene/file.ts';
import { fragmentToScene, sceneToFragment } from '../../src/scene/link.ts';
import { framed, PRESETS } from '../../src/scene/presets.ts';
import { SceneError, validateChanged, validateScene } from '../../src/scene/validate.ts';
import { anyScene } from '../support/arbitrary.js';
import { readText } from '../support/text.js';

const TEXT = readText('test/fixtures/version-1.json');
const LINK = readText('test/fixtures/version-1.link').trim();
const SCENE = JSON.parse(TEXT);
const WIDE = 16 / 9;
const RUNS = { seed: 2021, numRuns: 200 };
const linkOf = (text) => `#scene=${deflateSync(text).toString('base64url')}`;

describe('format version 1', () => {
  test('the frozen file and link open whole', async () => {
    expect(parseScene(TEXT)).toEqual(SCENE);
    expect(await fragmentToScene(LINK, WIDE)).toEqual(SCENE);
  });

  test('presets keep their short links, in any window', async () => {
    for (const name of ['default', 'dark-room', 'touching', 'field', 'titan', 'cassini']) {
      for (const aspect of [WIDE, 0.5]) {
        const scene = framed(PRESETS.get(name).scene, aspect);
        expect(await fragmentToScene(`#preset=${name}`, aspect)).toEqual(scene);
        expect(await sceneToFragment(scene, aspect)).toBe(`#preset=${name}`);
      }
    }
  });

  test('any valid scene survives saving and linking unchanged', () =>
    fc.assert(
      fc.asyncProperty(anyScene, async (input) => {
        const scene = validateScene(input);
        expect(decodeScene(Buffer.from(formatScene(scene)))).toStrictEqual(input);
        const link = await sceneToFragment(scene, WIDE);
        expect(JSON.parse(inflateSync(Buffer.from(link.slice('#scene='.length), 'base64url')))).toStrictEqual(input);
        expect(await fragmentToScene(link, WIDE)).toStrictEqual(input);
      }),
      RUNS,
    ));

  test('the largest scene fits within the limits of a file and a link', async () => {
    const long = (k) => [1, 2, 3].map((n) => -Math.sin(k * n + 1) * 1e-100);
    const material = (k) => ({
      type: 'planet',
      albedo: long(k).map(Math.abs),
      ior: Math.PI,
      north: long(k + 1),
      meridian: long(k + 2),
    });
    const spheres = Array.from({ length: 256 }, (_, k) => ({ center: long(k), radius: Math.E, material: material(k) }));
    const scene = validateScene({ ...SCENE, spheres, lights: Array(32).fill(SCENE.lights[1]) });
    expect(decodeScene(Buffer.from(formatScene(scene), 'utf16le'))).toEqual(scene);
    expect(await fragmentToScene(await sceneToFragment(scene, WIDE), WIDE)).toEqual(scene);
  });
});

describe('files as people save them', () => {
  const reversed = (_, value) =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;
  test.each(
    Object.entries({
      'a byte-order mark': Buffer.from(`\uFEFF${TEXT}`),
      'two marks': Buffer.from(`\uFEFF\uFEFF${TEXT}`),
      'UTF-16 LE': Buffer.from(`\uFEFF${TEXT}`, 'utf16le'),
      'UTF-16 BE': Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16(),
      'UTF-16 LE with no mark': Buffer.from(TEXT, 'utf16le'),
      'UTF-16 BE with no mark': Buffer.from(TEXT, 'utf16le').swap16(),
      CRLF: Buffer.from(TEXT.replaceAll('\n', '\r\n')),
      'tabs and blank lines': Buffer.from(`\n\n${TEXT.replaceAll('  ', '\t')}\n\n`),
      'keys in reverse': Buffer.from(JSON.stringify(SCENE, reversed)),
    }),
  )('%s', (_, bytes) => {
    expect(formatScene(decodeScene(bytes))).toBe(TEXT);
  });
});

describe('bad input names the place and the cause', () => {
  test.each([
    ['"radius": 0.6', '"radius": -1', 'spheres[1].radius must be from 0.000001 to 1000000000, but is -1.'],
    ['"radius": 0.6', '"radius": 1e999', 'spheres[1].radius must be finite, but is Infinity.'],
    ['"radius": 0.6', '"radius": "0.6"', 'spheres[1].radius must be a number, but is "0.6".'],
    ['"radius": 0.6', '"radius": null', 'spheres[1].radius must be a number, but is null.'],
    [
      '"radius": 0.6',
      '"raduis": 0.6',
      'spheres[1].raduis is not a known field (known here: center, radius, material).',
    ],
    ['"radius": 0.6,', '', 'spheres[1].radius is missing.'],
    ['"radius": 0.6', '"radius": 0.6, "radius": 2', 'Line 71, column 22: the key "radius" is repeated.'],
    ['"radius": 0.6', '"radius": NaN', 'Line 71, column 17: not valid JSON (invalid symbol at NaN).'],
    ['"radius": 0.6,', '"radius": 0.6', 'Line 72, column 7: not valid JSON (comma expected at "material").'],
    ['"radius": 0.6', '"radius": 0.6, "constructor": 1', 'spheres[1].constructor is not a known field'],
    ['"radius": 0.6', '"radius": 0.6, "__proto__": {}', 'spheres[1].__proto__ is not a known field'],
    ['"type": "metal"', '"type": "velvet"', 'spheres[1].material.type must be one of "mirror", "metal", "glossy"'],
    ['"type": "metal"', '"tpye": "metal"', 'spheres[1].material.type is missing.'],
    ['"metal": "gold"', '"metal": "tin"', 'spheres[1].material.metal must be one of "gold", "copper", "chrome"'],
    ['[-3, 4, 2]', '[-3, 4]', 'lights[0].position must be a list of three numbers, but is a list of 2.'],
    ['[1, 2, 0.5]', '[0, 0, 0]', 'lights[2].direction must not be zero.'],
    ['[0, 0.8, 0]', '[0, 4.5, 7]', 'camera must have a target apart from its position.'],
    ['"meridian": [0, 0, 1]', '"meridian": [0, 2, 0]', 'spheres[4].material must have a meridian that is not parallel'],
    ['"sphere": 4', '"sphere": 5', 'haze.sphere is 5, but the scene has no such sphere.'],
    ['"version": 1', '"version": 2, "warp": 9', 'version 2 is newer than this page, which reads version 1.'],
    ['"version": 1', '"version": "1"', 'version must be 1, but is "1".'],
  ])('%s as %s', (clean, damaged, message) => {
    expect(() => parseScene(TEXT.replace(clean, damaged))).toThrow(message);
  });

  test.each(
    [
      ['', 'It is empty.'],
      ['[]', 'The scene must be an object, but is a list of 0.'],
      [TEXT.slice(0, 31), 'where the text ends'],
      ['['.repeat(500_000), 'Line 1, column 9: nested deeper than the limit of 8.'],
      [' '.repeat(2 ** 20) + TEXT, 'larger than the limit of 1 MiB'],
      ['{\0\0\0}\0\0\0', 'not UTF-8 or UTF-16'],
      [
        JSON.stringify({ ...SCENE, spheres: Array(257).fill(0) }),
        'spheres must have at most 256 entries, but is a list of 257.',
      ],
      [JSON.stringify({ ...SCENE, lights: Array(33).fill(0) }), 'lights must have at most 32 entries'],
    ].map(([text, message]) => [message, text]),
  )('%s', (message, text) => {
    expect(() => decodeScene(Buffer.from(text))).toThrow(message);
  });

  test.each([
    ['cut off or damaged', LINK.slice(0, -9)],
    ['cut off or damaged', '#scene='],
    ['cut off or damaged', '#scene=%%%'],
    ['larger than the limit of 1 MiB', linkOf(' '.repeat(2 ** 26))],
    ['camera is missing', linkOf('{"version":1}')],
    ['There is no preset "constructor"', '#preset=constructor'],
    ['starts with neither', '#sce'],
  ])('a link: %s', async (message, link) => {
    await expect(fragmentToScene(link, WIDE)).rejects.toThrow(message);
  });
});

describe('damage never gets past the validator', () => {
  const damage = (text, pieces) =>
    fc
      .tuple(fc.nat(text.length - 1), fc.nat(6), pieces)
      .map(([at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut));
  /** The same keys and kinds of value, all the way down. */
  const shapeOf = (value) =>
    JSON.stringify(value, (_, item) => (typeof item === 'number' ? Number.isFinite(item) : item));

  test('damaged text is refused, or says what it says', () =>
    fc.assert(
      fc.property(
        damage(TEXT, fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom('', 'null', '"', '}', 'e99', '-', '[1]'))),
        (text) => {
          let scene;
          try {
            scene = parseScene(text);
          } catch (error) {
            expect(error).toBeInstanceOf(SceneError);
            return;
          }
          // Only a change of number or of spacing can leave this file valid.
          expect(shapeOf(scene)).toBe(shapeOf(SCENE));
          expect(JSON.stringify(scene)).toBe(JSON.stringify(JSON.parse(text)));
        },
      ),
      { ...RUNS, numRuns: 3000 },
    ));

  test('a damaged link is refused, or is still the same scene', () =>
    fc.assert(
      fc.asyncProperty(damage(LINK, fc.string({ maxLength: 2 })), async (link) => {
        const outcome = await fragmentToScene(link, WIDE).catch((error) => error);
        if (!(outcome instanceof SceneError)) expect(outcome).toEqual(SCENE);
      }),
      { ...RUNS, numRuns: 500 },
    ));

  test('no value of any kind makes the validator itself fail', () =>
    fc.assert(
      fc.property(
        fc.anything({ withBigInt: true, withTypedArray: true, withNullPrototype: true }),
        fc.constantFrom('camera', 'version'),
        (value, key) => {
          fc.pre(value !== 1);
          expect(() => validateScene(value)).toThrow(SceneError);
          expect(() => validateScene({ ...SCENE, [key]: value })).toThrow(SceneError);
        },
      ),
      RUNS,
    ));
});

test('checking only the spheres that changed gives what checking the whole scene does', () => {
  const outcome = (check) => {
    try {
      return check();
    } catch (error) {
      return `${error}`;
    }
  };
  const value = fc.constantFrom(2, -1, Number.NaN, '3', null, undefined, [1, 2, 3], [1, 2], { type: 'matte' });
  const change = fc.tuple(fc.nat(), fc.constantFrom('radius', 'center', 'material', 'colour'), value);
  const property = fc.property(anyScene, fc.array(change, { maxLength: 2 }), (input, changes) => {
    const before = validateScene(input);
    const draft = structuredClone(before);
    for (const [index, key, item] of changes) (draft.spheres[index % draft.spheres.length] ?? draft.camera)[key] = item;
    expect(outcome(() => validateChanged(draft, before))).toEqual(outcome(() => validateScene(draft)));
  });
  fc.assert(property, RUNS);
});

describe('glass', () => {
  const GLASS = { type: 'glass', ior: 1.52, tint: [0.9, 0.4, 0.2], abbe: 64 };
  const withGlass = (change) => ({
    ...SCENE,
    haze: undefined,
    spheres: [{ ...SCENE.spheres[0], material: { ...GLASS, ...change } }],
  });

  test('comes back whole from a file and a link', async () => {
    const scene = JSON.parse(JSON.stringify(withGlass()));
    expect(parseScene(formatScene(scene))).toEqual(scene);
    expect(await fragmentToScene(await sceneToFragment(scene, WIDE), WIDE)).toEqual(scene);
  });

  test.each([
    [withGlass({ ior: 0.9 }), 'spheres[0].material.ior must be from 1 to 4, but is 0.9.'],
    [withGlass({ abbe: 5 }), 'spheres[0].material.abbe must be from 10 to 100, but is 5.'],
    [withGlass({ tint: [2, 1, 1] }), 'spheres[0].material.tint[0] must be from 0 to 1, but is 2.'],
    [
      { ...SCENE, rings: [{ base: [0, 0, 0], axis: [0, 1, 0], radius: 1, height: 1, material: GLASS }] },
      'rings[0].material.type must be one of "mirror", "metal", "glossy", "matte", "film", but is "glass".',
    ],
  ])('is refused by name when it is wrong: %#', (scene, message) => {
    expect(() => validateScene(scene)).toThrow(message);
  });
});
