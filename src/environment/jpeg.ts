// JPEG pictures. An Ultra HDR file has a second JPEG after the first, which is its gain map.

import { LIMITS } from '../scene/limits.ts';
import { decodeSrgb } from './bitmap.ts';
import { type Chromaticities, COLOR_SPACES, convert } from './color.ts';
import { decoderFailure, ImageError, isOutOfBytes, UnsupportedImage } from './errors.ts';
import { type Header, type Reporter, textOf, viewOf } from './formats.ts';
import { applyGainMap, type GainCurve, gainCurvesOf, hasOwnSpace, mentionsGainMap } from './gain-map.ts';
import { primariesOf } from './icc.ts';

type Bytes = Uint8Array<ArrayBuffer>;

const [START, END, SCAN, APP1, APP2] = [0xd8, 0xd9, 0xda, 0xe1, 0xe2];

const isFrame = ([, marker]: Uint8Array): boolean => marker >> 4 === 0xc && ![0xc4, 0xc8, 0xcc].includes(marker);
const isMetadata = ([, marker]: Uint8Array): boolean => marker === APP1 || marker === APP2;
const metadataOf = (segments: Bytes[]): string[] => segments.filter(isMetadata).map((segment) => textOf(segment, 4));
const sizeOf = (frame: Uint8Array): number[] => [7, 5].map((at) => viewOf(frame).getUint16(at));

/** The place of the next marker. In coded data, FF is followed only by 00 or a restart marker. */
function nextMarker(bytes: Uint8Array, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1];
    if (marker >= 0xc0 && marker !== 0xff && marker >> 3 !== 0xd0 >> 3) return at;
  }
  throw new RangeError();
}

/** Those of the JPEG that `bytes` starts with, each from its marker on. A scan's includes its coded data. */
function* segmentsOf<Buffer extends ArrayBufferLike>(bytes: Uint8Array<Buffer>): Generator<Uint8Array<Buffer>> {
  for (let at = 0, marker = 0; marker !== END; ) {
    const start = nextMarker(bytes, at);
    marker = bytes[start + 1];
    at = start + 2 + (marker === START || marker === END ? 0 : viewOf(bytes).getUint16(start + 2));
    if (marker === SCAN) at = nextMarker(bytes, at);
    yield bytes.subarray(start, at);
  }
}

const endOf = (segments: Bytes[]): number => segments[segments.length - 1].byteOffset + 2;

/** The JPEGs from a place in a file on. They are searched for, since editors leave the file's index of them stale. */
function* jpegsFrom(file: Bytes, start: number): Generator<Bytes[]> {
  for (let at = file.indexOf(0xff, start); at >= 0; at = file.indexOf(0xff, at + 1)) {
    if (file[at + 1] !== START || file[at + 2] !== 0xff) continue;
    const segments = [...segmentsOf(file.subarray(at))];
    yield segments;
    at = endOf(segments) - 1;
  }
}

/** `space` is the one that its gains are for. */
type GainMap = { jpeg: Blob; curves: GainCurve[]; space: Chromaticities };

/** Warns of a gain map that cannot be used. The picture before it is still a right one, of less range. */
export function gainMapOf(file: Bytes, warn: Reporter['warning']): GainMap | undefined {
  const primary = [...segmentsOf(file)];
  const metadata = metadataOf(primary);
  const isPromised = mentionsGainMap(metadata);
  let problem = isPromised ? 'The image’s gain map is missing' : undefined;
  try {
    const hasMore = isPromised || metadata.some((text) => text.startsWith('MPF\0'));
    for (const segments of hasMore ? jpegsFrom(file, endOf(primary)) : []) {
      const texts = metadataOf(segments);
      const curves = gainCurvesOf(texts);
      const [width, height] = segments.filter(isFrame).flatMap(sizeOf);
      if (curves && width <= LIMITS.image.width && height <= LIMITS.image.height) {
        // The map's levels are not colours, so its profile goes. The picture's Exif turns it the same way.
        const exif = primary.filter((segment) => segment[1] === APP1 && textOf(segment, 4, 8) === 'Exif');
        const [start, ...rest] = segments.filter((segment) => !isMetadata(segment));
        const space = (hasOwnSpace(texts) && primariesOf(texts)) || primariesOf(metadata) || COLOR_SPACES.rec709;
        return { jpeg: new Blob([start, ...exif, ...rest]), curves, space };
      }
      if (mentionsGainMap(texts)) problem = 'The image’s gain map is of a kind that cannot be read';
      if (texts.some((text) => text.includes('HDRGainMapVersion')))
        problem = 'The image’s gain map is in Apple’s own format';
    }
  } catch (error) {
    // What follows a picture may be anything, such as a video, unless a gain map is due.
    if (isPromised || !isOutOfBytes(error)) throw error;
  }
  if (problem) warn(`${problem}, so its highlights stop at white. Export the original as Ultra HDR or OpenEXR.`);
  return undefined;
}

/** A feature that browsers seldom decode. */
function rareFeatureOf(frame: Uint8Array): string | undefined {
  if (frame[4] !== 8) return `${frame[4]}-bit samples`;
  if (frame[1] > 0xc8) return 'arithmetic coding';
  return frame[1] > 0xc2 ? 'lossless or hierarchical coding' : undefined;
}

function frameOf(bytes: Uint8Array): Uint8Array {
  for (const segment of segmentsOf(bytes)) if (isFrame(segment)) return segment;
  throw new ImageError('It is damaged: its header gives no size.');
}

export function readJpeg(bytes: Uint8Array): Header {
  const frame = frameOf(bytes);
  const [width, height] = sizeOf(frame);
  const decode: Header['decode'] = async (file, { progress, warning }) => {
    const map = gainMapOf(file, warning);
    // Without what follows, so that no browser applies the gain map itself.
    const picture = file.subarray(0, endOf([...segmentsOf(file)]));
    try {
      const image = await decodeSrgb(picture, (done) => progress(map ? done / 2 : done));
      if (!map) return image;
      convert(image, COLOR_SPACES.rec709, map.space);
      await applyGainMap(image, map.jpeg, map.curves, (done) => progress(0.5 + done / 2));
      convert(image, map.space);
      return image;
    } catch (error) {
      const feature = rareFeatureOf(frame);
      if (!feature) throw decoderFailure('JPEG', error);
      throw new UnsupportedImage(`It is a JPEG with ${feature}. Save it as a baseline JPEG, or as PNG.`);
    }
  };
  return { width, height, decode };
}
