// PNG pictures. The browser would fill a cut-off one with black, and would tone-map an HDR one.

import { decodeSrgb } from './bitmap.ts';
import { decoderFailure, UnsupportedImage } from './errors.ts';
import { type Header, textOf, viewOf } from './formats.ts';

/** By their codes in ITU-T H.273. */
const HDR_CURVES: Record<number, string> = { 16: 'PQ', 18: 'HLG' };

export function readPng(bytes: Uint8Array): Header {
  const decode: Header['decode'] = async (file, { progress }) => {
    const view = viewOf(file);
    for (let at = 8, type = ''; type !== 'IEND'; at += 12 + view.getUint32(at)) {
      type = textOf(file, at + 4, at + 8);
      const curve = type === 'cICP' && HDR_CURVES[file[at + 9]];
      if (curve) throw new UnsupportedImage(`It is an HDR PNG with the ${curve} curve. Export it as linear OpenEXR.`);
    }
    return decodeSrgb(file, progress).catch((error) => {
      throw decoderFailure('PNG', error);
    });
  };
  return { width: viewOf(bytes).getUint32(16), height: viewOf(bytes).getUint32(20), decode };
}
