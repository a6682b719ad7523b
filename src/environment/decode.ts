// Image files as linear Rec. 709 radiance. The header is read first, so that a decoder gets only what it reads right.

import { LIMITS } from '../scene/limits.ts';
import { convert } from './color.ts';
import { ImageError, isOutOfBytes, UnsupportedImage } from './errors.ts';
import { readExr } from './exr.ts';
import { formatOf, type Header, otherFormatOf, type Reporter } from './formats.ts';
import { readJpeg } from './jpeg.ts';
import type { Panorama } from './panorama.ts';
import { readPng } from './png.ts';
import { readRadiance } from './radiance.ts';
import { repair } from './repair.ts';

const READERS = { Radiance: readRadiance, OpenEXR: readExr, JPEG: readJpeg, PNG: readPng };
/** Enough for any header, with a camera's previews and depth maps. */
const HEADER_BYTES = 2 ** 24;

/** Reads only the start of the file, so that a huge one is refused at once. */
async function readHeader(file: Blob): Promise<Header> {
  if (file.size === 0) throw new ImageError('It is empty.');
  const bytes = new Uint8Array(await file.slice(0, HEADER_BYTES).arrayBuffer());
  const [format, other] = [formatOf(bytes), otherFormatOf(bytes)];
  if (other) throw new UnsupportedImage(`Its format is ${other}. Export it as OpenEXR, Radiance (.hdr), JPEG or PNG.`);
  if (!format) throw new ImageError('It is not a Radiance (.hdr), OpenEXR, JPEG or PNG image.');
  const header = READERS[format](bytes);
  const { width, height } = header;
  if (width < 1 || height < 1) throw new ImageError(`It is damaged: its header gives a size of ${width}×${height}.`);
  const limit = LIMITS.image;
  if (width > limit.width || height > limit.height) {
    throw new UnsupportedImage(
      `It is ${width}×${height}, which is larger than the limit of ${limit.width}×${limit.height}. Scale it down.`,
    );
  }
  if (file.size > limit.bytes)
    throw new UnsupportedImage(`It is larger than the limit of ${limit.bytes / 2 ** 20} MiB. Save it compressed.`);
  return header;
}

/** Every value of the result is finite and not negative. Throws an ImageError, unless memory runs out. */
export async function decode(file: Blob, reporter: Reporter): Promise<Panorama> {
  try {
    const header = await readHeader(file);
    const image = await header.decode(new Uint8Array(await file.arrayBuffer()), reporter);
    repair(image, header.isHalf ?? false, reporter.warning);
    if (header.chromaticities) convert(image, header.chromaticities);
    return image;
  } catch (error) {
    if (!isOutOfBytes(error)) throw error;
    throw new ImageError(`It is cut off, after ${file.size.toLocaleString('en')} bytes. Download or save it again.`);
  }
}
