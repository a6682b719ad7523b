// 8-bit images, through the browser's own decoders, which also convert their colours to sRGB.

import { blank, type Panorama } from './panorama.ts';

/** Some browsers allow a canvas only 16 million pixels. */
const STRIP_ROWS = 256;

const SRGB_TO_LINEAR = Float32Array.from({ length: 256 }, (_, level) =>
  level <= 10 ? level / 255 / 12.92 : ((level / 255 + 0.055) / 1.055) ** 2.4,
);

/** Stretches a bitmap over an image, and gives it in strips of RGBA bytes, each with its place in the image's data. */
export function* stripsOf(bitmap: ImageBitmap, { width, height }: Panorama): Generator<[Uint8ClampedArray, number]> {
  const context = new OffscreenCanvas(width, STRIP_ROWS).getContext('2d', { willReadFrequently: true });
  if (!context) throw new Error('out of memory');
  context.globalCompositeOperation = 'copy';
  for (let y = 0; y < height; y += STRIP_ROWS) {
    context.drawImage(bitmap, 0, -y, width, height);
    yield [context.getImageData(0, 0, width, Math.min(STRIP_ROWS, height - y)).data, 4 * width * y];
  }
  bitmap.close();
}

/** White has radiance 1. */
export async function decodeSrgb(file: Uint8Array<ArrayBuffer>, progress: (done: number) => void): Promise<Panorama> {
  const bitmap = await createImageBitmap(new Blob([file]));
  const image = blank(bitmap.width, bitmap.height);
  for (const [levels, start] of stripsOf(bitmap, image)) {
    for (let at = 0; at < levels.length; at++) image.data[start + at] = SRGB_TO_LINEAR[levels[at]];
    progress(start / image.data.length);
  }
  return image;
}
