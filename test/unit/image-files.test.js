import { readdirSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { decode } from '../../src/environment/decode.ts';
import { ImageError } from '../../src/environment/formats.ts';
import { exrFile, hdrFile, panorama } from '../support/panoramas.js';

const FOLDER = 'test/fixtures/images';
const fixture = (name) => readFileSync(`${FOLDER}/${name}`);
const NAMES = readdirSync(FOLDER).filter((name) => /\.(exr|hdr)$/.test(name) && name !== 'layered.exr');
const decoded = (bytes) => decode(new Blob([bytes]));
const refusal = (bytes) =>
  decoded(bytes).then(
    () => 'It opened.',
    (error) => (error instanceof ImageError ? error.message : error),
  );
const photo = () => sharp({ create: { width: 64, height: 32, channels: 3, background: '#468' } });

describe('files as real tools write them', () => {
  test('there is one of each kind', () => expect(NAMES).toHaveLength(25));

  test.each(NAMES)('%s holds the gradient', async (name) => {
    const { width, height, data } = await decoded(fixture(name));
    expect([width, height]).toEqual([name === 'flat.hdr' ? 6 : 64, 40]);
    let worst = 0;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const colour = [0.25 + x / 63, 0.25 + (2 * y) / 39, x < 24 && y < 16 ? 8 : 0.5];
        const expected = name === 'grey.exr' ? Array(3).fill(colour[1]) : colour;
        const errors = expected.map((value, channel) => Math.abs(data[4 * (y * width + x) + channel] - value));
        worst = Math.max(worst, Math.max(...errors) / Math.max(...expected));
      }
    }
    // B44 and DWA are lossy, and RGBE has 8 bits.
    expect(worst).toBeLessThan(/b44|dwa|hdr/.test(name) ? 0.02 : 0.001);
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

describe('refusals name the cause', () => {
  const radiance = (lines) => Buffer.from(`#?RADIANCE\n${lines}\n${'x'.repeat(64)}`);
  const damaged = Buffer.from(fixture('half-zip.exr'));
  damaged.fill(0x55, damaged.length - 120, damaged.length - 20);

  test.each([
    ['nothing', Buffer.alloc(0), /^It is empty/],
    ['text', Buffer.from('<html>Not found</html>'), /^It is not a Radiance \(.hdr\), OpenEXR, JPEG or PNG image/],
    ['16k', radiance('FORMAT=32-bit_rle_rgbe\n\n-Y 8192 +X 16384'), /16384×8192.*limit of 8192×4096/],
    ['no size', radiance('FORMAT=32-bit_rle_rgbe\n\n-Y 0 +X 4'), /size of 4×0/],
    ['XYZ', radiance('FORMAT=32-bit_rle_xyze\n\n-Y 2 +X 4'), /colours are XYZ/],
    ['upside down', radiance('FORMAT=32-bit_rle_rgbe\n\n+Y 2 +X 4'), /in the order \+Y \+X/],
    ['a huge EXR', exrFile({ width: 9000, height: 10, texels: [] }), /9000×10.*limit/],
    ['layers', fixture('layered.exr'), /no channels named R, G and B/],
    ['damage', damaged, /^It is damaged, or a kind of OpenEXR/],
  ])('%s', async (_, bytes, message) => expect(await refusal(bytes)).toMatch(message));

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

test('a wide flat Radiance file is read, though it starts like a line end', async () => {
  const { data } = await decoded(hdrFile(panorama(16, () => [10 / 256, 0.5, 0.25])));
  expect(data[0]).toBeCloseTo(10 / 256, 3);
  expect(data[4 * 127 + 1]).toBeCloseTo(0.5, 2);
});
