// A gain map gives an 8-bit picture its highlights back. Its metadata is Adobe's XMP, as in Ultra HDR 1.0, or that of
// ISO 21496-1. three.js's loader for these needs a page's DOM, and only approximates the gain.

import { stripsOf } from './bitmap.ts';
import { UnsupportedImage } from './errors.ts';
import type { Panorama } from './panorama.ts';

/** For one channel: HDR = (SDR + sdrOffset) · 2^mix(min, max, level^(1/gamma)) − hdrOffset. */
export interface GainCurve {
  min: number;
  max: number;
  gamma: number;
  sdrOffset: number;
  hdrOffset: number;
}

const XMP = 'http://ns.adobe.com/hdr-gain-map/1.0/';
const ISO = 'urn:iso:std:iso:ts:21496:-1\0';

const hdrBase = (): UnsupportedImage =>
  new UnsupportedImage('Its gain map leads from an HDR picture to an SDR one. Export it as Ultra HDR or OpenEXR.');

/** Of a JPEG's APP1 and APP2 segments, as text. */
export const mentionsGainMap = (metadata: string[]): boolean =>
  metadata.some((text) => text.startsWith(ISO) || text.includes(XMP));

function fromXmp(text: string): GainCurve[] {
  const prefix = new RegExp(`xmlns:([\\w-]+)\\s*=\\s*["']${XMP}`).exec(text)?.[1];
  /** A property is an attribute, an element, or an element with a list of one value for each channel. */
  const valuesOf = (name: string): string[] => {
    const tag = `${prefix}:${name}`;
    const found = new RegExp(`${tag}\\s*=\\s*["']([^"']*)|<${tag}>(.*?)</${tag}>`, 's').exec(text);
    return (found?.[1] ?? found?.[2] ?? '').replace(/<[^>]*>/g, ' ').match(/[^\s,]+/g) ?? [];
  };
  if (/true/i.test(valuesOf('BaseRenditionIsHDR')[0])) throw hdrBase();
  return [0, 1, 2].map((channel) => {
    const value = (name: string, otherwise: number): number =>
      Number(valuesOf(name)[channel] ?? valuesOf(name)[0] ?? otherwise);
    return {
      min: value('GainMapMin', 0),
      max: value('GainMapMax', Number.NaN),
      gamma: value('Gamma', 1),
      sdrOffset: value('OffsetSDR', 1 / 64),
      hdrOffset: value('OffsetHDR', 1 / 64),
    };
  });
}

/** Two versions and a byte of flags, and then fractions: two headrooms, and five numbers for each channel. */
function fromIso(text: string): GainCurve[] | undefined {
  const view = new DataView(Uint8Array.from(text.slice(ISO.length), (letter) => letter.charCodeAt(0)).buffer);
  if (view.byteLength < 5 || view.getUint16(0) !== 0) return undefined;
  const flags = view.getUint8(4);
  const [channels, sharesDenominator] = [flags & 0x80 ? 3 : 1, flags & 8];
  const count = 2 + 5 * channels;
  if (view.byteLength < 5 + 4 * (sharesDenominator ? count + 1 : 2 * count)) return undefined;
  const fractions = Array.from({ length: count }, (_, k) => {
    const [top, bottom] = sharesDenominator ? [9 + 4 * k, 5] : [5 + 8 * k, 9 + 8 * k];
    const isSigned = k >= 2 && (k - 2) % 5 !== 2;
    return (isSigned ? view.getInt32(top) : view.getUint32(top)) / view.getUint32(bottom);
  });
  if (flags & 4 || fractions[0] > fractions[1]) throw hdrBase();
  return [0, 1, 2].map((channel) => {
    const [min, max, gamma, sdrOffset, hdrOffset] = fractions.slice(2 + 5 * (channel % channels));
    return { min, max, gamma, sdrOffset, hdrOffset };
  });
}

/** For red, green and blue. Undefined if this is not the metadata of a gain map that can be applied. */
export function gainCurvesOf(metadata: string[]): GainCurve[] | undefined {
  const isValid = (curve: GainCurve): boolean => Object.values(curve).every(Number.isFinite) && curve.gamma > 0;
  return [
    ...metadata.filter((text) => text.startsWith(ISO)).map(fromIso),
    ...metadata.filter((text) => text.includes(XMP)).map(fromXmp),
  ].find((curves) => curves?.every(isValid));
}

/** ISO 21496-1 lets a map name a colour space of its own, in its own profile. Otherwise the picture's counts. */
export const hasOwnSpace = (metadata: string[]): boolean =>
  metadata.some((text) => text.startsWith(ISO) && (text.charCodeAt(ISO.length + 4) & 0x40) === 0);

/** In place, and in full, as for a display without a limit. */
export async function applyGainMap(
  image: Panorama,
  map: Blob,
  curves: GainCurve[],
  progress: (done: number) => void,
): Promise<void> {
  const { data } = image;
  const gains = curves.map(({ min, max, gamma }) =>
    Float32Array.from({ length: 256 }, (_, level) => 2 ** (min + (max - min) * (level / 255) ** (1 / gamma))),
  );
  for (const [levels, start] of stripsOf(await createImageBitmap(map), image)) {
    curves.forEach(({ sdrOffset, hdrOffset }, channel) => {
      for (let at = channel; at < levels.length; at += 4)
        data[start + at] = Math.max((data[start + at] + sdrOffset) * gains[channel][levels[at]] - hdrOffset, 0);
    });
    progress(start / data.length);
  }
}
