// OpenEXR pictures: one layer, put together chunk by chunk within the file's display window.

import { LIMITS } from '../scene/limits.ts';
import { type Chromaticities, COLOR_SPACES, luminanceWeights } from './color.ts';
import { decoderFailure, UnsupportedImage } from './errors.ts';
import { checkDecodable, decodeChunk, type Pixels } from './exr-decoders.ts';
import { type Box, chunksOf, type Part, readHeaders } from './exr-file.ts';
import { pictureOf } from './exr-layer.ts';
import type { Header } from './formats.ts';
import { blank, type Panorama } from './panorama.ts';

function overlap(a: Box, b: Box): Box {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [right, bottom] = [Math.min(a.x + a.width, b.x + b.width), Math.min(a.y + a.height, b.y + b.height)];
  return { x, y, width: Math.max(right - x, 0), height: Math.max(bottom - y, 0) };
}

/** Copies what a chunk has within the image's frame. A single channel is grey. */
function paste({ data }: Panorama, frame: Box, chunk: Box, pixels: Pixels, channels: number): void {
  const { values, first, step, rowStep } = pixels;
  const { x, y, width, height } = overlap(chunk, frame);
  const next = channels === 1 ? 0 : 1;
  for (let row = y; row < y + height; row++) {
    let from = first + (row - chunk.y) * rowStep + (x - chunk.x) * step;
    const start = 4 * ((row - frame.y) * frame.width + x - frame.x);
    for (let to = start; to < start + 4 * width; to += 4, from += step) {
      data[to] = values[from];
      data[to + 1] = values[from + next];
      data[to + 2] = values[from + 2 * next];
      data[to + 3] = 1;
    }
  }
}

/** In place, from Y, RY = (R − Y) / Y and BY = (B − Y) / Y. */
function chromaToRgb({ data }: Panorama, [red, green, blue]: number[]): void {
  for (let at = 0; at < data.length; at += 4) {
    const [y, ry, by] = [data[at], data[at + 1], data[at + 2]];
    data[at] = y * (1 + ry);
    data[at + 1] = y * (1 - (red * ry + blue * by) / green);
    data[at + 2] = y * (1 + by);
  }
}

/** Newer programs name the colour space, as "lin_ap1_scene", where older ones give its chromaticities. */
function chromaticitiesOf({ chromaticities, colorInteropId: id = '' }: Part): Chromaticities | undefined {
  const [, curve, gamut] = /^(?:\w+:)?([a-z\d]+)_([a-z\d]+)_(?:scene|display)$/.exec(id) ?? [];
  if (curve === 'lin' && Object.hasOwn(COLOR_SPACES, gamut)) return COLOR_SPACES[gamut];
  if (!curve || (curve === 'lin' && chromaticities)) return chromaticities;
  throw new UnsupportedImage(`Its colour space is ${id}. Export it as linear Rec. 709 or ACEScg.`);
}

export function readExr(bytes: Uint8Array): Header {
  const headers = readHeaders(bytes);
  const layer = pictureOf(headers.parts);
  const { part, channels, kind } = layer;
  if (part.isCubeMap)
    throw new UnsupportedImage(
      'It is a cube map. Convert it to latitude-longitude: exrenvmap -l -w 2048 in.exr out.exr',
    );
  const doubt = checkDecodable(layer);
  const chromaticities = chromaticitiesOf(part);
  const { displayWindow: frame, dataWindow } = part;
  const { width, height } = frame;

  const decode: Header['decode'] = async (file, { progress, warning }) => {
    const stored = overlap(dataWindow, frame);
    // Overscan is a margin. Much more would be decoded only to be thrown away.
    if (
      stored.width * stored.height === 0 ||
      dataWindow.width * dataWindow.height > 2 * LIMITS.image.width * LIMITS.image.height
    ) {
      throw new UnsupportedImage(
        'Its data window lies outside its display window. Make them one: oiiotool in.exr --fullpixels -o out.exr',
      );
    }
    const chunks = chunksOf(headers, part, file);
    const image = blank(width, height);
    for (const [index, chunk] of chunks.entries()) {
      try {
        paste(image, frame, chunk, await decodeChunk(chunk, layer), channels.length);
      } catch (error) {
        throw decoderFailure('OpenEXR', error);
      }
      progress(index / chunks.length);
    }
    if (doubt) warning(doubt);
    if (kind === 'luminance-chroma') chromaToRgb(image, luminanceWeights(chromaticities));
    if (stored.width < width || stored.height < height) {
      warning(
        `The image stores only ${stored.width}×${stored.height} of its ${width}×${height} pixels. The rest is black.`,
      );
    }
    return image;
  };
  return {
    width,
    height,
    chromaticities: kind === 'grey' ? undefined : chromaticities,
    isHalf: channels.some(({ type }) => type === 'half'),
    decode,
  };
}
