// Image files as linear radiance. three.js's loaders decode the HDR formats, and the browser the others.

import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { HDRLoader } from 'three/addons/loaders/HDRLoader.js';
import { type Format, ImageError, readHeader, readWhole } from './formats.ts';
import { blank, type Panorama, repair } from './panorama.ts';

/** Some browsers allow a canvas only 16 million pixels. */
const STRIP_ROWS = 256;

const SRGB_TO_LINEAR = Float32Array.from({ length: 256 }, (_, level) =>
  level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
);

function openExr(buffer: ArrayBuffer): Panorama {
  const { width, height, data } = new EXRLoader().setDataType(FloatType).parse(buffer) as Panorama;
  // The loader gives the bottom row first.
  const row = 4 * width;
  for (let top = 0, bottom = (height - 1) * row; top < bottom; top += row, bottom -= row) {
    const kept = data.slice(top, top + row);
    data.copyWithin(top, bottom, bottom + row).set(kept, bottom);
  }
  return { width, height, data };
}

function radiance(buffer: ArrayBuffer): Panorama {
  const { width, height, data } = new HDRLoader().setDataType(FloatType).parse(buffer) as Panorama;
  return { width, height, data: data.subarray(0, 4 * width * height) };
}

async function eightBit(buffer: ArrayBuffer): Promise<Panorama> {
  const bitmap = await createImageBitmap(new Blob([buffer]));
  const { width, height } = bitmap;
  const image = blank(width, height);
  const context = new OffscreenCanvas(width, STRIP_ROWS).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('the browser gave no canvas to read it with');
  context.globalCompositeOperation = 'copy';
  for (let y = 0; y < height; y += STRIP_ROWS) {
    context.drawImage(bitmap, 0, -y);
    const { data } = context.getImageData(0, 0, width, Math.min(STRIP_ROWS, height - y));
    for (let at = 0; at < data.length; at++) image.data[4 * width * y + at] = SRGB_TO_LINEAR[data[at]];
  }
  bitmap.close();
  return image;
}

const DECODERS = { Radiance: radiance, OpenEXR: openExr, JPEG: eightBit, PNG: eightBit };

function explain(format: Format, error: unknown): string {
  const cause = (error instanceof Error ? error.message : String(error)).replace(/^THREE\.\S+ |\.$/g, '');
  if (cause.includes('unsupported data channels'))
    return 'It has no channels named R, G and B, nor one named Y. Save one layer of it by itself.';
  if (/allocat|memory/i.test(cause)) return 'The browser has too little memory to decode it. Try a smaller image.';
  return `It is damaged, or a kind of ${format} that is not supported (${cause}).`;
}

/** Every value of the result is finite and not negative. Throws an ImageError. */
export async function decode(file: Blob): Promise<Panorama> {
  const header = await readHeader(file);
  const buffer = await readWhole(file, header);
  try {
    const image = await DECODERS[header.format](buffer);
    repair(image);
    return image;
  } catch (error) {
    throw new ImageError(explain(header.format, error));
  }
}
