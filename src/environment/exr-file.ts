// The layout of an OpenEXR file: its parts' headers, and the chunks that hold their pixels.

import { type Chromaticities, ifValid } from './color.ts';
import { ImageError, UnsupportedImage } from './errors.ts';
import { textOf, viewOf } from './formats.ts';

/** The scan lines in a chunk, for each compression in the order of their codes. */
const LINES = { none: 1, RLE: 1, ZIPS: 1, ZIP: 16, PIZ: 32, PXR24: 16, B44: 32, B44A: 32, DWAA: 32, DWAB: 256 };
const COMPRESSIONS = Object.keys(LINES) as Compression[];
const TYPES = ['uint', 'half', 'float'] as const;
const [MAGIC, TILED, DEEP, MULTIPART] = [20000630, 0x200, 0x800, 0x1000];

export type Compression = keyof typeof LINES;

export interface Channel {
  name: string;
  type: (typeof TYPES)[number];
  /** Whether it is perceptually linear, which changes how the lossy compressions store it. */
  pLinear: boolean;
  xSampling: number;
  ySampling: number;
}

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

export interface Part {
  channels: Channel[];
  /** Of the compression. */
  code: number;
  /** The pixels that are stored. */
  dataWindow: Box;
  /** The picture's frame. */
  displayWindow: Box;
  tile?: { width: number; height: number };
  isCubeMap: boolean;
  chromaticities?: Chromaticities;
  colorInteropId?: string;
  /** Given only in a multipart file. */
  chunkCount: number;
}

export interface ExrFile {
  parts: Part[];
  isMultipart: boolean;
  /** Where the table of the chunks' offsets starts. */
  table: number;
}

/** A block of pixels, which can be decompressed by itself. */
export interface Chunk extends Box {
  channels: Channel[];
  compression: Compression;
  bytes: Uint8Array;
}

export const damaged = (cause: string): ImageError => new ImageError(`It is damaged: ${cause}.`);

/** The text up to the next zero, and the place after that. */
function wordAt(bytes: Uint8Array, start: number): [string, number] {
  const end = bytes.indexOf(0, start);
  if (end < 0) throw new RangeError();
  return [new TextDecoder().decode(bytes.subarray(start, Math.min(end, start + 255))), end + 1];
}

function channelsOf(bytes: Uint8Array): Channel[] {
  const [view, channels] = [viewOf(bytes), [] as Channel[]];
  for (let [name, at] = wordAt(bytes, 0); name; [name, at] = wordAt(bytes, at + 16)) {
    const [code, flags, xSampling, ySampling] = [0, 4, 8, 12].map((offset) => view.getInt32(at + offset, true));
    if (!TYPES[code] || xSampling < 1 || ySampling < 1) throw damaged('its list of channels is not valid');
    channels.push({ name, type: TYPES[code], pLinear: (flags & 255) !== 0, xSampling, ySampling });
  }
  return channels;
}

function partOf(attributes: Map<string, Uint8Array>, isTiled: boolean): Part {
  const required = (name: string): Uint8Array => {
    const value = attributes.get(name);
    if (!value) throw damaged(`its header has no ${name}`);
    return value;
  };
  const integers = (name: string, count: number): number[] =>
    Array.from({ length: count }, (_, k) => viewOf(required(name)).getInt32(4 * k, true));
  const box = (name: string): Box => {
    const [x, y, right, bottom] = integers(name, 4);
    return { x, y, width: right - x + 1, height: bottom - y + 1 };
  };
  const [type, id, primaries] = ['type', 'colorInteropID', 'chromaticities'].map((name) => attributes.get(name));
  // A converter may copy `tiles` into a file of scan lines, so that attribute alone does not tell.
  const tile = isTiled || (type && textOf(type) === 'tiledimage') ? integers('tiles', 2) : undefined;
  return {
    channels: channelsOf(required('channels')),
    code: required('compression')[0],
    dataWindow: box('dataWindow'),
    displayWindow: box(attributes.has('displayWindow') ? 'displayWindow' : 'dataWindow'),
    tile: tile && { width: tile[0], height: tile[1] },
    isCubeMap: attributes.get('envmap')?.[0] === 1,
    chromaticities: primaries?.length === 32 ? ifValid([...new Float32Array(primaries.slice().buffer)]) : undefined,
    colorInteropId: id && textOf(id, 0, 64),
    chunkCount: attributes.has('chunkCount') ? integers('chunkCount', 1)[0] : 0,
  };
}

export function readHeaders(bytes: Uint8Array): ExrFile {
  const view = viewOf(bytes);
  const flags = view.getUint32(4, true);
  if (flags & DEEP)
    throw new UnsupportedImage('It is a deep OpenEXR image. Flatten it: oiiotool in.exr --flatten -o out.exr');
  const isMultipart = (flags & MULTIPART) !== 0;
  const parts: Part[] = [];
  let at = 8;
  do {
    const attributes = new Map<string, Uint8Array>();
    while (view.getUint8(at) !== 0) {
      const [name, type] = wordAt(bytes, at);
      const [, size] = wordAt(bytes, type);
      at = size + 4 + view.getUint32(size, true);
      attributes.set(name, bytes.subarray(size + 4, at));
    }
    at++;
    if (!isMultipart) attributes.delete('type');
    parts.push(partOf(attributes, (flags & TILED) !== 0));
  } while (isMultipart && view.getUint8(at) !== 0);
  return { parts, isMultipart, table: at + (isMultipart ? 1 : 0) };
}

export function compressionOf({ code }: Part): Compression {
  if (code < COMPRESSIONS.length) return COMPRESSIONS[code];
  const name = code <= 11 ? 'HTJ2K compression' : `a newer compression (number ${code})`;
  throw new UnsupportedImage(`It uses ${name}. Save it with ZIP: oiiotool in.exr --compression zip -o out.exr`);
}

/** The table ends where the first chunk starts, and an unwritten chunk's offset is 0. */
function checkWhole({ parts, isMultipart, table }: ExrFile, view: DataView): void {
  let [first, last] = [Number.POSITIVE_INFINITY, 0];
  for (let entry = table; entry < first; entry += 8) {
    const offset = Number(view.getBigUint64(entry, true));
    [first, last] = [Math.min(first, offset), Math.max(last, offset)];
  }
  const part = parts[isMultipart ? view.getUint32(last, true) : 0];
  const size = last + (isMultipart ? 4 : 0) + (part?.tile ? 16 : 4);
  if (first <= table || size + 4 + view.getUint32(size, true) > view.byteLength) throw new RangeError();
}

/** Those of a part's full-size level, which come first in its table. Together they cover its data window. */
export function chunksOf(file: ExrFile, part: Part, bytes: Uint8Array): Chunk[] {
  const view = viewOf(bytes);
  checkWhole(file, view);
  const { dataWindow: window, tile, channels } = part;
  const compression = compressionOf(part);
  const step = tile ?? { width: window.width, height: LINES[compression] };
  const [columns, rows] = [Math.ceil(window.width / step.width), Math.ceil(window.height / step.height)];
  if (!(columns > 0 && rows > 0 && 8 * columns * rows < bytes.length)) throw damaged('its size does not fit its data');
  const before = file.parts.slice(0, file.parts.indexOf(part)).reduce((sum, { chunkCount }) => sum + chunkCount, 0);
  const chunks = new Map<number, Chunk>();
  for (let index = 0; index < columns * rows; index++) {
    const at = Number(view.getBigUint64(file.table + 8 * (before + index), true)) + (file.isMultipart ? 4 : 0);
    const [first, start] = [view.getInt32(at, true), at + (tile ? 20 : 8)];
    const [column, row] = tile ? [first, view.getInt32(at + 4, true)] : [0, (first - window.y) / step.height];
    const [x, y, size] = [column * step.width, row * step.height, view.getUint32(start - 4, true)];
    const [width, height] = [Math.min(step.width, window.width - x), Math.min(step.height, window.height - y)];
    if (!Number.isInteger(row) || x < 0 || y < 0 || width < 1 || height < 1 || start + size > bytes.length) break;
    const place = { x: window.x + x, y: window.y + y, width, height };
    chunks.set(row * columns + column, { ...place, channels, compression, bytes: bytes.subarray(start, start + size) });
  }
  if (chunks.size < columns * rows) throw damaged('some of its pixels are missing');
  return [...chunks.values()];
}

export function joined(pieces: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}

const ascii = (text: string): number[] => [...text].map((letter) => letter.charCodeAt(0));
const int32s = (...values: number[]): number[] => values.flatMap((v) => [v, v >> 8, v >> 16, v >> 24]);
const FLOAT_ONE = 0x3f800000;

/** A file whose one tile is this chunk. `size` is the length that the file gives for its bytes. */
export function fileOf(chunk: Chunk, size = chunk.bytes.length): Uint8Array<ArrayBuffer> {
  const { width, height, channels, compression, bytes } = chunk;
  const attribute = (name: string, type: string, value: number[]): number[][] => [
    ascii(`${name}\0${type}\0`),
    int32s(value.length),
    value,
  ];
  const list = channels.flatMap(({ name, type, pLinear, xSampling, ySampling }) => [
    ...ascii(`${name}\0`),
    ...int32s(TYPES.indexOf(type), Number(pLinear), xSampling, ySampling),
  ]);
  const window = int32s(0, 0, width - 1, height - 1);
  const header = joined([
    int32s(MAGIC, 2 | TILED),
    ...attribute('channels', 'chlist', [...list, 0]),
    ...attribute('compression', 'compression', [COMPRESSIONS.indexOf(compression)]),
    ...attribute('dataWindow', 'box2i', window),
    ...attribute('displayWindow', 'box2i', window),
    ...attribute('lineOrder', 'lineOrder', [0]),
    ...attribute('pixelAspectRatio', 'float', int32s(FLOAT_ONE)),
    ...attribute('screenWindowCenter', 'v2f', int32s(0, 0)),
    ...attribute('screenWindowWidth', 'float', int32s(FLOAT_ONE)),
    ...attribute('tiles', 'tiledesc', [...int32s(width, height), 0]),
    [0],
  ]);
  return joined([header, int32s(header.length + 8, 0), int32s(0, 0, 0, 0, size), bytes]);
}
