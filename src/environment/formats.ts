// Tells image formats apart by their first bytes, and says what the reader of a format gives.

import type { Chromaticities } from './color.ts';
import type { Panorama } from './panorama.ts';

export type Format = 'Radiance' | 'OpenEXR' | 'JPEG' | 'PNG';

/** What a decoder tells of its work. */
export interface Reporter {
  /** With the share that is done. */
  progress(done: number): void;
  /** The image opens, but its user should know this. */
  warning(message: string): void;
}

/** What the start of a file says. Readers throw a RangeError, as DataView does, when they run out of bytes. */
export interface Header {
  width: number;
  height: number;
  /** Rec. 709's, if there are none. */
  chromaticities?: Chromaticities;
  /** Whether the values were stored as half floats, which a sun can overflow. */
  isHalf?: boolean;
  /** Given the whole file. */
  decode(file: Uint8Array<ArrayBuffer>, reporter: Reporter): Panorama | Promise<Panorama>;
}

const SIGNATURES: [Format, string][] = [
  ['Radiance', '#?'],
  ['OpenEXR', 'v/1\x01'],
  ['JPEG', '\xff\xd8\xff'],
  ['PNG', '\x89PNG'],
];

/** Formats that are not read, but that panoramas come in. */
const OTHERS: [string, RegExp][] = [
  ['AVIF', /^.{4}ftypavi[fs]/s],
  ['HEIF', /^.{4}ftyp(hei[cx]|mif1)/s],
  ['WebP', /^RIFF.{4}WEBP/s],
  ['JPEG XL', /^(\xff\n|.{4}JXL )/s],
  ['TIFF or camera raw', /^(II[*+]\0|MM\0[*+])/],
  ['PFM', /^P[Ff]\s/],
  ['Photoshop', /^8BPS/],
  ['DDS', /^DDS /],
  ['KTX', /^\xabKTX/],
];

export const textOf = (bytes: Uint8Array, start = 0, end = bytes.length): string =>
  Array.from(bytes.subarray(start, end), (byte) => String.fromCharCode(byte)).join('');

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** From a file's first four bytes. */
export const formatOf = (bytes: Uint8Array): Format | undefined =>
  SIGNATURES.find(([, signature]) => textOf(bytes, 0, signature.length) === signature)?.[0];

export const otherFormatOf = (bytes: Uint8Array): string | undefined =>
  OTHERS.find(([, signature]) => signature.test(textOf(bytes, 0, 12)))?.[0];
