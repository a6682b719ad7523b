import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { decode } from '../../src/environment/decode.ts';
import { ImageError, UnsupportedImage } from '../../src/environment/errors.ts';
import { gainMapOf } from '../../src/environment/jpeg.ts';
import { expectNear, expectWithin } from '../support/expect.js';
import { exrFile, gainMapXmp, hdrFile, panorama, ultraHdrFile, withSegments } from '../support/panoramas.js';

const FOLDER = 'test/fixtures/images';
const fixture = (name) => readFileSync(`${FOLDER}/${name}`);
const NAMES = readdirSync(FOLDER).filter((name) => /\.(exr|hdr)$/.test(name));

async function decoded(bytes) {
  const warnings = [];
  const image = await decode(new Blob([bytes]), { progress() {}, warning: (message) => warnings.push(message) });
  const at = (x, y) => [...image.data.subarray(4 * (y * image.width + x), 4 * (y * image.width + x) + 3)];
  return { ...image, at, warnings };
}
const refusal = (bytes, kind = ImageError) =>
  decoded(bytes).then(
    () => 'It opened.',
    (error) => (error instanceof kind ? error.message : error),
  );
const photo = () => sharp({ create: { width: 64, height: 32, channels: 3, background: '#468' } });
const gradient = (x, y) => [0.25 + x / 63, 0.25 + (2 * y) / 39, x < 24 && y < 16 ? 8 : 0.5];
const pixelsOf = ({ width, height }) =>
  Array.from({ length: width * height }, (_, k) => [k % width, Math.floor(k / width)]);

/** Over these pixels, as a share of each one's largest channel. */
const worstError = (image, expected, pixels = pixelsOf(image)) =>
  pixels.reduce((worst, [x, y]) => {
    const errors = expected(x, y).map((value, channel) => Math.abs(image.at(x, y)[channel] - value));
    return Math.max(worst, Math.max(...errors) / Math.max(...expected(x, y), 1e-9));
  }, 0);

describe('files as real tools write them', () => {
  test('there is one of each kind', () => expect(NAMES).toHaveLength(43));

  test.each(NAMES)('%s holds the gradient', async (name) => {
    const image = await decoded(fixture(name));
    expect([image.width, image.height, image.warnings]).toEqual([name === 'flat.hdr' ? 6 : 64, 40, []]);
    const expected = name.startsWith('grey') ? (x, y) => Array(3).fill(gradient(x, y)[1]) : gradient;
    // B44 and DWA are lossy, and RGBE has 8 bits.
    expect(worstError(image, expected)).toBeLessThan(/b44|dwa|hdr/.test(name) ? 0.02 : 0.001);
  });

  test.each([
    'aces-ap0',
    'dwaa-extra-layer',
    'dwaa-half-with-float-z',
    'dwaa-tiled',
    'one-named-layer',
    'piz-float-with-half-alpha',
    'piz-half-with-float-z',
    'uint-channel',
  ])('reported/%s.exr holds its colour', async (name) => {
    const image = await decoded(fixture(`reported/${name}.exr`));
    expect(worstError(image, () => [0.8, 0.4, 0.2])).toBeLessThan(name.startsWith('dwa') ? 0.02 : 0.001);
    expect(image.warnings).toEqual([]);
  });

  test('a cropped image keeps its place in its frame, and the rest is black', async () => {
    const image = await decoded(fixture('other/cropped.exr'));
    const expected = (x, y) => (x >= 10 && x < 40 && y >= 5 && y < 25 ? gradient(x, y) : [0, 0, 0]);
    expect(worstError(image, expected)).toBeLessThan(0.001);
    expect(image.warnings).toEqual(['The image stores only 30×20 of its 64×40 pixels. The rest is black.']);
    const sky = await decoded(fixture('reported/cropped-data-window.exr'));
    expect([sky.width, sky.height]).toEqual([256, 128]);
    expect(worstError(sky, (_, y) => (y < 64 ? [0.8, 0.4, 0.2] : [0, 0, 0]))).toBeLessThan(0.001);
  });

  test('subsampled chroma opens under B44', async () => {
    const image = await decoded(fixture('other/luminance-chroma-b44.exr'));
    // Chroma has half the resolution, and its filter rings around the blue patch.
    const smooth = pixelsOf(image).filter(([x, y]) => x > 40 && y > 8);
    expect(worstError(image, gradient, smooth)).toBeLessThan(0.06);
  });

  test('where writers disagree on the order of DWA’s layers, the image says so', async () => {
    const image = await decoded(fixture('other/dwaa-layer-first.exr'));
    expect(worstError(image, gradient)).toBeLessThan(0.02);
    expect(image.warnings).toEqual([expect.stringMatching(/may show its layer AO/)]);
  });

  test.each(NAMES)('%s is refused wherever it is cut off', async (name) => {
    const bytes = fixture(name);
    for (const size of [5, 30, 200, bytes.length >> 1, bytes.length - 9, bytes.length - 1]) {
      expect(await refusal(bytes.subarray(0, size))).toMatch(`It is cut off, after ${size.toLocaleString('en')} bytes`);
    }
  });

  test('a JPEG or PNG that is cut off is refused before the browser decodes it', async () => {
    for (const image of [photo().jpeg(), photo().jpeg({ progressive: true }), photo().png()]) {
      const bytes = await image.toBuffer();
      for (const size of [12, bytes.length >> 1, bytes.length - 6])
        expect(await refusal(bytes.subarray(0, size))).toMatch(/^It is cut off/);
    }
  });

  test('a Radiance header may have comments, another name and Windows line ends, and bytes may follow', async () => {
    const header = '#?RGBE\r\n# Made by hand\r\nFORMAT=32-bit_rle_rgbe\r\nGAMMA=1\r\n\r\n-Y 1 +X 2\r\n';
    const { data } = await decoded(
      Buffer.concat([Buffer.from(header), Buffer.of(10, 0, 255, 128, 0, 255, 0, 129, 10)]),
    );
    expect([...data].map((value) => +value.toFixed(2))).toEqual([0.04, 0, 1, 1, 0, 2, 0, 1]);
  });
});

describe('a Radiance file', () => {
  const file = (size, bytes, variables = '') =>
    Buffer.concat([Buffer.from(`#?RADIANCE\n${variables}\n${size}\n`), Buffer.from(bytes.flat(3))]);
  /** Its red is `level` / 255. */
  const pixel = (level) => [level, 200, 0, 128];
  const levelsOf = (image) => pixelsOf(image).map(([x, y]) => Math.round(255 * image.at(x, y)[0]));

  test.each([
    ['-Y 2 +X 3', [1, 2, 3, 4, 5, 6]],
    ['-Y 2 -X 3', [3, 2, 1, 6, 5, 4]],
    ['+Y 2 +X 3', [4, 5, 6, 1, 2, 3]],
    ['+Y 2 -X 3', [6, 5, 4, 3, 2, 1]],
    ['+X 3 -Y 2', [1, 4, 2, 5, 3, 6]],
    ['+X 3 +Y 2', [4, 1, 5, 2, 6, 3]],
    ['-X 3 -Y 2', [3, 6, 2, 5, 1, 4]],
    ['-X 3 +Y 2', [6, 3, 5, 2, 4, 1]],
  ])('in the order %s is upright', async (size, levels) => {
    const image = await decoded(file(size, levels.map(pixel)));
    expect([image.width, ...levelsOf(image)]).toEqual([3, 1, 2, 3, 4, 5, 6]);
  });

  test('may code each line flat, in old runs or in new runs', async () => {
    const WIDTH = 600;
    const codings = {
      flat: (runs) => runs.flatMap(([level, count]) => Array(count).fill(pixel(level))),
      old: (runs) =>
        runs.flatMap(([level, count]) => {
          const digits = count > 256 ? [(count - 1) & 255, (count - 1) >> 8] : count > 1 ? [count - 1] : [];
          return [pixel(level), ...digits.map((digit) => [1, 1, 1, digit])];
        }),
      new: (runs) => [
        [2, 2, WIDTH >> 8, WIDTH & 255],
        ...[0, 1, 2, 3].flatMap((component) =>
          runs.flatMap(([level, count]) =>
            Array.from({ length: Math.ceil(count / 127) }, (_, k) => {
              const length = Math.min(count - 127 * k, 127);
              const value = pixel(level)[component];
              return length < 40 ? [length, ...Array(length).fill(value)] : [128 + length, value];
            }),
          ),
        ),
      ],
    };
    const cuts = fc.uniqueArray(fc.integer({ min: 1, max: WIDTH - 1 }), { maxLength: 4 });
    const lines = fc.array(fc.tuple(fc.constantFrom('flat', 'old', 'new'), cuts), { minLength: 1, maxLength: 4 });
    const property = fc.asyncProperty(lines, async (chosen) => {
      const runs = chosen.map(([, places]) =>
        [...places.sort((a, b) => a - b), WIDTH].map((end, k, ends) => [end % 251, end - (ends[k - 1] ?? 0)]),
      );
      const bytes = file(
        `-Y ${runs.length} +X ${WIDTH}`,
        runs.map((line, y) => codings[chosen[y][0]](line)),
      );
      expect(levelsOf(await decoded(bytes))).toEqual(runs.flat().flatMap(([level, count]) => Array(count).fill(level)));
      expect(await refusal(bytes.subarray(0, -1))).toMatch(/^It is cut off/);
    });
    await fc.assert(property, { seed: 26, numRuns: 40 });
  });

  test('has its primaries converted, unless they are zeros', async () => {
    const green = (primaries) => decoded(file('-Y 1 +X 1', [[102, 255, 102, 128]], `PRIMARIES= ${primaries}\n`));
    // By the matrix of ITU-R BT.2407, from Rec. 2020.
    expectNear((await green('.708 .292 .17 .797 .131 .046 .3127 .329')).at(0, 0), [0.0474, 1.0797, 0.3396], 2e-4);
    expectNear((await green('0 0 0 0 0 0 0 0')).at(0, 0), [0.4, 1, 0.4], 1e-6);
  });
});

describe('an OpenEXR file’s colour space', () => {
  const chromaticities = (...values) => [
    'chromaticities',
    'chromaticities',
    Buffer.from(Float32Array.from(values).buffer),
  ];
  const named = (id) => ['colorInteropID', 'string', Buffer.from(id)];
  const fileOf = (colour, attribute) =>
    exrFile(
      panorama(2, () => colour),
      [attribute],
    );

  // Each is (0.8, 0.4, 0.2) by the published matrix from Rec. 709: those of sRGB, BT.2087, Display P3 and ACEScg.
  test.each([
    ['XYZ', [0.50906, 0.4706, 0.25322], chromaticities(1, 0, 0, 1, 0, 0, 1 / 3, 1 / 3)],
    ['Rec. 2020', [0.6423, 0.42536, 0.22744], named('lin_rec2020_scene')],
    ['P3', [0.72898, 0.41328, 0.22473], named('lin_p3d65_scene')],
    ['ACEScg', [0.63576, 0.42539, 0.23428], named('lin_ap1_scene')],
    ['unknown', [0.8, 0.4, 0.2], named('unknown')],
    ['zeros', [0.8, 0.4, 0.2], chromaticities(0, 0, 0, 0, 0, 0, 0, 0)],
  ])('%s', async (_, colour, attribute) =>
    expectNear((await decoded(fileOf(colour, attribute))).at(1, 0), [0.8, 0.4, 0.2], 5e-4),
  );

  test('is clipped to the gamut, and refused if it is not linear', async () => {
    expectNear((await decoded(fileOf([0, 1, 0], named('lin_rec2020_scene')))).at(0, 0), [0, 1.1329, 0], 2e-4);
    const message = await refusal(fileOf([1, 1, 1], named('pq_rec2020_display')), UnsupportedImage);
    expect(message).toMatch(/colour space is pq_rec2020_display. Export it as linear/);
  });
});

describe('a gain map’s metadata', async () => {
  const jpeg = await photo().jpeg().toBuffer();
  const read = (bytes) => {
    const warnings = [];
    return { curves: gainMapOf(new Uint8Array(bytes), (message) => warnings.push(message))?.curves, warnings };
  };
  const iso = (flags, numbers) => {
    const words = Buffer.from(Int32Array.from(numbers).buffer).swap32();
    return [0xe2, `urn:iso:std:iso:ts:21496:-1\0\0\0\0\0${String.fromCharCode(flags)}${words.toString('latin1')}`];
  };
  const CURVES = [1, 2, 3].map((max) => ({ min: -0.5, max, gamma: 1, sdrOffset: 1 / 64, hdrOffset: 1 / 64 }));
  const SIXTY_FOURTHS = [0, 192, ...[64, 128, 192].flatMap((max) => [-32, max, 64, 1, 1])];
  const list =
    '<hdrgm:GainMapMax>\n<rdf:Seq><rdf:li>1</rdf:li><rdf:li>2</rdf:li><rdf:li>3</rdf:li></rdf:Seq></hdrgm:GainMapMax>';

  test.each([
    ['XMP with a list', gainMapXmp("hdrgm:GainMapMin='-0.5'", list)],
    ['XMP with another prefix', [0xe1, gainMapXmp('hdrgm:GainMapMin="-.5"', list)[1].replaceAll('hdrgm', 'ns1')]],
    [
      'ISO 21496-1',
      iso(
        0xc0,
        SIXTY_FOURTHS.flatMap((top) => [top, 64]),
      ),
    ],
    ['ISO 21496-1 with one denominator', iso(0xc8, [64, ...SIXTY_FOURTHS])],
  ])('is read from %s, after a preview', (_, metadata) => {
    const file = Buffer.concat([ultraHdrFile(jpeg, jpeg, [0xfe, 'A preview']), withSegments(jpeg, metadata)]);
    expect(read(file)).toEqual({ curves: CURVES, warnings: [] });
  });

  test('that cannot be used is named', async () => {
    const indexed = withSegments(jpeg, [0xe2, 'MPF\0']);
    const apple = withSegments(jpeg, [0xe1, '<HDRGainMap:HDRGainMapVersion>65536']);
    for (const [bytes, warning] of [
      [withSegments(jpeg, gainMapXmp()), /gain map is missing/],
      [ultraHdrFile(jpeg, jpeg, gainMapXmp()), /gain map is of a kind that cannot be read/],
      [Buffer.concat([indexed, apple]), /Apple’s own format, so its highlights stop at white/],
    ])
      expect(read(bytes)).toEqual({ warnings: [expect.stringMatching(warning)] });
    expect(read(Buffer.concat([indexed, Buffer.of(0xff, 0xd8, 0xff, 1)]))).toEqual({ warnings: [] });
    expect(await refusal(fixture('reported/gainmap-8x.jpg').subarray(0, -9))).toMatch(/^It is cut off/);
    const backwards = ultraHdrFile(jpeg, jpeg, gainMapXmp('hdrgm:BaseRenditionIsHDR="True"', list));
    expect(await refusal(backwards, UnsupportedImage)).toMatch(/from an HDR picture to an SDR one/);
  });
});

describe('refusals name the cause', async () => {
  const radiance = (lines) => Buffer.from(`#?RADIANCE\n${lines}\n${'x'.repeat(64)}`);
  const patched = (bytes, after, ...values) => {
    const copy = Buffer.from(bytes);
    copy.set(values, copy.indexOf(after, 0, 'latin1') + after.length);
    return copy;
  };
  const renamed = (name, from, to) => Buffer.from(fixture(name).toString('latin1').replaceAll(from, to), 'latin1');
  const zip = fixture('half-zip.exr');
  const damaged = Buffer.from(zip).fill(0x55, zip.length - 120, zip.length - 20);
  const [jpeg, png] = [await photo().jpeg().toBuffer(), await photo().png().toBuffer()];
  const cicp = Buffer.from('\0\0\0\x04cICP\x09\x10\0\x01crc.', 'latin1');

  test.each([
    ['nothing', Buffer.alloc(0), /^It is empty/],
    ['text', Buffer.from('<html>Not found</html>'), /^It is not a Radiance \(.hdr\), OpenEXR, JPEG or PNG image/],
    ['no size', radiance('FORMAT=32-bit_rle_rgbe\n\n-Y 0 +X 4'), /size of 4×0/],
    ['a bad size', radiance('FORMAT=32-bit_rle_rgbe\n\n-Y 2 +Y 4'), /gives no size/],
    ['a long run', radiance('\n-Y 1 +X 4\nxxxx\x01\x01\x01\x09'), /^It is damaged: a run/],
    ['damage', damaged, /^It is damaged, or a kind of OpenEXR/],
    ['a wrong window', patched(zip, 'dataWindow\0box2i\0', 16, 0, 0, 0, 0, 0, 0, 0, 3), /pixels are missing/],
  ])('%s', async (_, bytes, message) => expect(await refusal(bytes)).toMatch(message));

  test.each([
    ['16k', radiance('FORMAT=32-bit_rle_rgbe\n\n-Y 8192 +X 16384'), /16384×8192.*limit of 8192×4096/],
    ['a huge EXR', exrFile({ width: 9000, height: 10, texels: [] }), /9000×10.*limit/],
    ['XYZ', radiance('FORMAT=32-bit_rle_xyze\n\n-Y 2 +X 4'), /colours are XYZ.*ra_xyze/],
    ['a cube map', fixture('reported/cube-map.exr'), /cube map.*exrenvmap/],
    ['chroma', fixture('reported/luminance-chroma-piz.exr'), /luminance and subsampled chroma.*oiiotool/],
    ['two layers', fixture('other/two-layers.exr'), /2 colour layers \(left, right\).*R=left.R,G=left.G,B=left.B/],
    ['a layer’s name with shell syntax', renamed('other/two-layers.exr', 'left', '$(l)'), /--ch "R=LAYER.R,G=LAYER.G/],
    ['no colours', fixture('other/xyz-channels.exr'), /channels \(X, Y, Z\) are neither.*oiiotool/],
    ['integers', fixture('other/integers.exr'), /colours are integers.*oiiotool/],
    ['deep', fixture('other/deep.exr'), /deep OpenEXR.*--flatten/],
    ['lossless DWA', fixture('other/dwaa-lower-case.exr'), /DWAA.*red, green, blue.*--compression zip/],
    ['HTJ2K', patched(zip, 'compression\0compression\0', 1, 0, 0, 0, 11), /HTJ2K.*--compression zip/],
    ['WebP', await photo().webp().toBuffer(), /format is WebP. Export it as/],
    ['AVIF', await photo().avif().toBuffer(), /format is AVIF/],
    ['TIFF', await photo().tiff().toBuffer(), /format is TIFF/],
    ['an HDR PNG', Buffer.concat([png.subarray(0, 33), cicp, png.subarray(33)]), /HDR PNG with the PQ curve/],
    ['a 12-bit JPEG', patched(jpeg, '\xff\xc0', 0, 17, 12), /JPEG with 12-bit samples/],
  ])('of a valid file, and a way on: %s', async (_, bytes, message) => {
    const text = await refusal(bytes, UnsupportedImage);
    expect(text).toMatch(message);
    expect(text).not.toMatch(/damaged|cut off/);
  });

  test('a huge JPEG or PNG', async () => {
    const wide = () => sharp({ create: { width: 8200, height: 8, channels: 3, background: '#000' } });
    for (const image of [wide().jpeg(), wide().png()]) expect(await refusal(await image.toBuffer())).toMatch(/8200×8/);
  });
});

test('negative, infinite and NaN texels take a neighbour’s value, and change no other', async () => {
  const image = panorama(16, () => [0.5, 1, 2]);
  const bad = [Number.NaN, Infinity, -Infinity, -1e6];
  for (const [k, value] of bad.entries()) image.texels[2 * k][5 * k] = [value, value, value];
  image.texels[0][1] = [0.5, Number.NaN, 2];
  const { data } = await decoded(exrFile(image));
  expect([...data]).toEqual(Array(128).fill([0.5, 1, 2, 1]).flat());
});

test('a light that overflowed stays as bright as a half float can be, with a warning', async () => {
  const half = await decoded(fixture('reported/sun-half-inf.exr'));
  const isSun = (x, y) => x >> 1 === 70 && y >> 1 === 35;
  expect(worstError(half, (x, y) => Array(3).fill(isSun(x, y) ? 65504 : 0.5))).toBe(0);
  expect(half.warnings).toEqual([expect.stringMatching(/infinity in 4 pixels.*read as 65,504/)]);

  // The same, after a conversion to full floats.
  const image = panorama(16, () => [1, 1, 1]);
  for (const x of [4, 5]) image.texels[3][x] = [Infinity, Infinity, 6e4];
  const float = await decoded(exrFile(image));
  expectWithin([float.at(4, 3), float.at(5, 3)].flat(), [65504, 65504, 6e4, 65504, 65504, 6e4], 1e-9);
  expect(float.warnings).toEqual([expect.stringMatching(/infinity in 2 pixels/)]);
});

test('a wide flat Radiance file is read, though it starts like a line end', async () => {
  const { data } = await decoded(hdrFile(panorama(16, () => [10 / 256, 0.5, 0.25])));
  expect(data[0]).toBeCloseTo(10 / 256, 3);
  expect(data[4 * 127 + 1]).toBeCloseTo(0.5, 2);
});
