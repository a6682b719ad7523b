// Decompresses one chunk of an OpenEXR file. Neither library reads every file right, so each chunk is handed over as a
// plain file of its own. three.js reads channels that are all of one type, and DWA's colours. exrs reads mixed types.

import { decodeExr, decodeRgbExr, init } from 'exrs';
import { FloatType } from 'three';
import { EXRLoader } from 'three/addons/loaders/EXRLoader.js';
import { ImageError, UnsupportedImage } from './errors.ts';
import { checkDwa, layerAlone } from './exr-dwa.ts';
import { type Channel, type Chunk, compressionOf, fileOf } from './exr-file.ts';
import { type Layer, plainNames } from './exr-layer.ts';

/** A chunk's values of a layer's channels. Those of a pixel are at `first + y * rowStep + x * step`, and on. */
export interface Pixels {
  values: Float32Array;
  first: number;
  step: number;
  rowStep: number;
}

const isSubsampled = ({ xSampling, ySampling }: Channel): boolean => xSampling > 1 || ySampling > 1;

/** A chunk that compression would not have made smaller is stored as it is. */
function isRaw({ width, height, channels, bytes, compression }: Chunk): boolean {
  const sizeOf = ({ type, xSampling, ySampling }: Channel): number =>
    (type === 'half' ? 2 : 4) * Math.ceil(width / xSampling) * Math.ceil(height / ySampling);
  return compression === 'none' || bytes.length >= channels.reduce((sum, channel) => sum + sizeOf(channel), 0);
}

const subsampled = ({ kind }: Layer): UnsupportedImage =>
  new UnsupportedImage(
    kind === 'luminance-chroma'
      ? 'It stores luminance and subsampled chroma (Y, RY, BY). Convert it to RGB with OpenImageIO 3: oiiotool --oiioattrib openexr:core 0 in.exr -o out.exr'
      : 'It has a subsampled channel. Export it again with all channels at full resolution.',
  );

/** Throws if no decoder is known to read this layer right. It may give a warning for the user. */
export function checkDecodable(layer: Layer): string | undefined {
  const { part, channels } = layer;
  const compression = compressionOf(part);
  if (channels.some(({ type }) => type === 'uint'))
    throw new UnsupportedImage('Its colours are integers. Convert them: oiiotool in.exr -d float -o out.exr');
  if (part.channels.some(isSubsampled)) {
    const isHalf = channels.every(({ type }) => type === 'half') && part.channels.every(({ type }) => type !== 'uint');
    if (!compression.startsWith('B44') || !isHalf) throw subsampled(layer);
  }
  return compression.startsWith('DWA') ? checkDwa(layer) : undefined;
}

/** The layer's channels become R, G and B, or Y. The rest get names that mean nothing, and keep the list sorted. */
function renamed(chunk: Chunk, layer: Layer): Chunk {
  const names = plainNames(layer.channels);
  let last = 'A';
  const channels = chunk.channels.map((channel, index) => {
    const name = names[layer.channels.indexOf(channel)];
    last = name ?? last;
    return { ...channel, name: name ?? last + String(index).padStart(6, '0') };
  });
  return { ...chunk, channels };
}

function byThree(file: Uint8Array<ArrayBuffer>, { width, height }: Chunk): Pixels {
  const values = new EXRLoader().setDataType(FloatType).parse(file.buffer).data as Float32Array;
  return { values, first: 4 * width * (height - 1), step: 4, rowStep: -4 * width };
}

async function byExrs(file: Uint8Array, { width }: Chunk, { channels }: Layer): Promise<Pixels> {
  await init().catch(() => {
    throw new ImageError('The decoder did not start. Check the connection, and try again.');
  });
  const values =
    channels.length === 1
      ? (decodeExr(file).layers[0].getInterleavedPixels(['Y']) as Float32Array)
      : decodeRgbExr(file).interleavedRgbPixels;
  return { values, first: 0, step: channels.length, rowStep: channels.length * width };
}

export function decodeChunk(stored: Chunk, layer: Layer): Pixels | Promise<Pixels> {
  const chunk = renamed(isRaw(stored) ? { ...stored, compression: 'none' } : stored, layer);
  // three.js takes a chunk for raw by its size, which counts the channels that were dropped. So it is given as 0.
  if (chunk.compression.startsWith('DWA')) return byThree(fileOf(layerAlone(chunk, layer), 0), chunk);
  const hasSubsampled = chunk.channels.some(isSubsampled);
  if (hasSubsampled && chunk.compression === 'none') throw subsampled(layer);
  const isOfOneType = chunk.channels.every(({ type }) => type === layer.channels[0].type);
  return isOfOneType || hasSubsampled ? byThree(fileOf(chunk), chunk) : byExrs(fileOf(chunk), chunk, layer);
}
