// What can be told of an image file without decoding it: its format, its size, and whether all of it is there.
// The decoders would fill a cut-off image with black, and would try to allocate whatever a header claims.

import { LIMITS } from '../scene/limits.ts';

/** A file that is not a usable image. The message names the cause. */
export class ImageError extends Error {
  override name = 'ImageError';
}

export type Format = 'Radiance' | 'OpenEXR' | 'JPEG' | 'PNG';

export interface Header {
  format: Format;
  width: number;
  height: number;
  /** Given the whole file. */
  isWhole(bytes: Uint8Array): boolean;
}

const SIGNATURES: [Format, string][] = [
  ['Radiance', '#?'],
  ['OpenEXR', 'v/1\x01'],
  ['JPEG', '\xff\xd8\xff'],
  ['PNG', '\x89PNG'],
];

const textOf = (bytes: Uint8Array, start: number, end: number): string =>
  Array.from(bytes.subarray(start, end), (byte) => String.fromCharCode(byte)).join('');

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** From a file's first four bytes. */
export const formatOf = (bytes: Uint8Array): Format | undefined =>
  SIGNATURES.find(([, signature]) => textOf(bytes, 0, signature.length) === signature)?.[0];

// The readers below throw a RangeError, as DataView does, when they run out of bytes.

function radiance(bytes: Uint8Array): Omit<Header, 'format'> {
  const text = textOf(bytes, 0, 2 ** 16);
  const size = /\n\s*([-+][XY])\s+(\d+)\s+([-+][XY])\s+(\d+)[ \r]*\n/.exec(text);
  if (!size) throw new RangeError();
  if (/FORMAT=\S*xyze/.test(text.slice(0, size.index)))
    throw new ImageError('Its colours are XYZ. Save it with RGB colours.');
  if (size[1] !== '-Y' || size[3] !== '+X')
    throw new ImageError(`Its texels are in the order ${size[1]} ${size[3]}. Save it in the usual order, -Y +X.`);
  const [width, height, start] = [Number(size[4]), Number(size[2]), size.index + size[0].length];
  const isWhole = (file: Uint8Array): boolean => {
    const runLength = width >= 8 && file[start] === 2 && file[start + 1] === 2 && file[start + 2] < 128;
    if (!runLength) return file.length >= start + 4 * width * height;
    // A row is four bytes, and then counts: over 128 for a run of one value, else for that many values.
    let at = start;
    for (let y = 0; y < height; y++) {
      at += 4;
      for (let values = 0; values < 4 * width; at += file[at] > 128 ? 2 : 1 + file[at]) {
        if (at >= file.length) return false;
        values += file[at] > 128 ? file[at] - 128 : file[at];
      }
    }
    return at <= file.length;
  };
  return { width, height, isWhole };
}

function openExr(bytes: Uint8Array): Omit<Header, 'format'> {
  const view = viewOf(bytes);
  const [isDeep, isMultipart] = [view.getUint8(5) & 8, view.getUint8(5) & 16];
  if (isDeep) throw new ImageError('It is a deep OpenEXR image. Flatten it first.');
  let at = 8;
  const word = (): string => {
    const start = at;
    while (view.getUint8(at++) !== 0);
    return textOf(bytes, start, Math.min(at - 1, start + 255));
  };
  // Each part's header is a list of attributes. This keeps where each one's value starts.
  const parts: Map<string, number>[] = [];
  do {
    const attributes = new Map<string, number>();
    for (let name = word(); name; name = word()) {
      word();
      attributes.set(name, at + 4);
      at += 4 + view.getUint32(at, true);
    }
    parts.push(attributes);
  } while (isMultipart && view.getUint8(at) !== 0);
  const window = parts[0].get('dataWindow');
  if (window === undefined) throw new ImageError('It is damaged: its header gives no size.');
  const [left, top, right, bottom] = [0, 4, 8, 12].map((offset) => view.getInt32(window + offset, true));

  // A table of the chunks' offsets follows, and ends where the first chunk starts. An unwritten chunk's is 0.
  const table = at + (isMultipart ? 1 : 0);
  const isWhole = (file: Uint8Array): boolean => {
    const whole = viewOf(file);
    let [first, last] = [Number.POSITIVE_INFINITY, 0];
    for (let entry = table; entry < first; entry += 8) {
      const offset = Number(whole.getBigUint64(entry, true));
      [first, last] = [Math.min(first, offset), Math.max(last, offset)];
    }
    const part = parts[isMultipart ? whole.getUint32(last, true) : 0];
    const size = last + (isMultipart ? 4 : 0) + (part?.has('tiles') ? 16 : 4);
    return first > table && size + 4 + whole.getUint32(size, true) <= file.length;
  };
  return { width: right - left + 1, height: bottom - top + 1, isWhole };
}

function jpeg(bytes: Uint8Array): Omit<Header, 'format'> {
  const view = viewOf(bytes);
  const isFrame = (marker: number): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
  let at = 2;
  while (!isFrame(view.getUint8(at + 1))) at += bytes[at + 1] === 0xff ? 1 : 2 + view.getUint16(at + 2);
  const isWhole = (file: Uint8Array): boolean => {
    // The marker FF D9 ends the image. Coded data never contains it.
    let end = file.indexOf(0xd9, at);
    while (end > 0 && file[end - 1] !== 0xff) end = file.indexOf(0xd9, end + 1);
    return end > 0;
  };
  return { width: view.getUint16(at + 7), height: view.getUint16(at + 5), isWhole };
}

function png(bytes: Uint8Array): Omit<Header, 'format'> {
  const isWhole = (file: Uint8Array): boolean => {
    const view = viewOf(file);
    for (let at = 8; textOf(file, at + 4, at + 8) !== 'IEND'; ) at += 12 + view.getUint32(at);
    return true;
  };
  return { width: viewOf(bytes).getUint32(16), height: viewOf(bytes).getUint32(20), isWhole };
}

const READERS = { Radiance: radiance, OpenEXR: openExr, JPEG: jpeg, PNG: png };
/** Enough for any header, with a camera's previews and depth maps. */
const HEADER_BYTES = 2 ** 24;

function unlessCutOff<T>(file: Blob, read: () => T | false): T {
  try {
    const result = read();
    if (result !== false) return result;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new ImageError(`It is cut off, after ${file.size.toLocaleString('en')} bytes. Download or save it again.`);
}

/** Reads only the start of the file, so that a huge one is refused at once. */
export async function readHeader(file: Blob): Promise<Header> {
  if (file.size === 0) throw new ImageError('It is empty.');
  const bytes = new Uint8Array(await file.slice(0, HEADER_BYTES).arrayBuffer());
  const format = formatOf(bytes);
  if (!format) throw new ImageError('It is not a Radiance (.hdr), OpenEXR, JPEG or PNG image.');
  const header = { format, ...unlessCutOff(file, () => READERS[format](bytes)) };
  const { width, height } = header;
  if (width < 1 || height < 1) throw new ImageError(`It is damaged: its header gives a size of ${width}×${height}.`);
  const limit = LIMITS.image;
  if (width > limit.width || height > limit.height)
    throw new ImageError(`It is ${width}×${height}, which is larger than the limit of ${limit.width}×${limit.height}.`);
  if (file.size > limit.bytes) throw new ImageError(`It is larger than the limit of ${limit.bytes / 2 ** 20} MiB.`);
  return header;
}

/** All of the file's bytes, or an ImageError if it is cut off. */
export async function readWhole(file: Blob, header: Header): Promise<ArrayBuffer> {
  const buffer = await file.arrayBuffer();
  unlessCutOff(file, () => header.isWhole(new Uint8Array(buffer)));
  return buffer;
}
