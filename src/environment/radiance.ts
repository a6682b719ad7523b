// Radiance's RGBE pictures, in any pixel order. Each scan line is flat, or in the old or the new run-length coding.
// three.js's loader knows only one order and not the old coding, and fills a cut-off picture with black.

import { ifValid } from './color.ts';
import { ImageError, UnsupportedImage } from './errors.ts';
import { type Header, textOf, viewOf } from './formats.ts';
import { blank } from './panorama.ts';

/** What a mantissa is multiplied by, for each exponent. A mantissa of 255 is a power of two, as three.js has it. */
const SCALES = Float64Array.from({ length: 256 }, (_, exponent) => (exponent > 0 ? 2 ** (exponent - 128) / 255 : 0));

const badRun = (): ImageError => new ImageError('It is damaged: a run of pixels does not fit its scan line.');

/** The new coding: each component in turn, as counts. One over 128 repeats a value, and a smaller one lists values. */
function readComponentRuns(view: DataView, start: number, line: Uint8Array): number {
  let at = start;
  for (let component = 0; component < 4; component++) {
    for (let to = component; to < line.length; ) {
      const code = view.getUint8(at++);
      const isRun = code > 128;
      const end = to + 4 * (isRun ? code - 128 : code);
      if (end > line.length + component) throw badRun();
      for (; to < end; to += 4) line[to] = view.getUint8(isRun ? at : at++);
      if (isRun) at++;
    }
  }
  return at;
}

/** Whole pixels. In the old coding, (1, 1, 1, n) repeats the last one, and each that follows is a higher digit of n. */
function readPixelRuns(view: DataView, start: number, line: Uint8Array): number {
  const pixels = viewOf(line);
  // A run that starts a line goes on from the line before.
  let [at, last, digit] = [start, pixels.getUint32(line.length - 4), 1];
  for (let to = 0; to < line.length; at += 4) {
    const pixel = view.getUint32(at);
    const isRun = pixel >>> 8 === 0x010101;
    const end = to + 4 * (isRun ? (pixel & 255) * digit : 1);
    if (!(end <= line.length)) throw badRun();
    if (!isRun) last = pixel;
    digit = isRun ? 256 * digit : 1;
    for (; to < end; to += 4) pixels.setUint32(to, last);
  }
  return at;
}

/** Fills `line` with RGBE pixels, and returns where the next line starts. */
function readLine(view: DataView, at: number, line: Uint8Array): number {
  const [length, first] = [line.length / 4, view.getUint32(at)];
  if (length < 8 || first >>> 15 !== 0x0202 << 1) return readPixelRuns(view, at, line);
  if ((first & 0xffff) !== length) throw badRun();
  return readComponentRuns(view, at + 4, line);
}

export function readRadiance(bytes: Uint8Array): Header {
  const text = textOf(bytes, 0, 2 ** 16);
  const size = /\n\s*([-+])([XY])\s+(\d+)\s+([-+])(?!\2)[XY]\s+(\d+)[ \t\r]*\n/.exec(text);
  if (!size && /\n\r?\n.*\n/.test(text)) throw new ImageError('It is damaged: its header gives no size.');
  if (!size) throw new RangeError();
  const variables = text.slice(0, size.index);
  if (/^\s*FORMAT=\s*\S*xyze/m.test(variables))
    throw new UnsupportedImage('Its colours are XYZ. Convert them to RGB with Radiance: ra_xyze -r in.hdr out.hdr');
  const primaries = [...variables.matchAll(/^PRIMARIES=(.*)/gm)].at(-1)?.[1] ?? '';

  const [lines, length, byRows] = [Number(size[3]), Number(size[5]), size[2] === 'Y'];
  const [width, height] = byRows ? [length, lines] : [lines, length];
  // Steps in `data`. Radiance's y points up.
  const [xSign, ySign] = byRows ? [size[4], size[1]] : [size[1], size[4]];
  const [xStep, yStep] = [xSign === '+' ? 4 : -4, ySign === '-' ? 4 * width : -4 * width];
  const origin = Math.max(-xStep * (width - 1), 0) + Math.max(-yStep * (height - 1), 0);
  const [lineStep, pixelStep] = byRows ? [yStep, xStep] : [xStep, yStep];

  const decode: Header['decode'] = (file, { progress }) => {
    const [image, view, line] = [blank(width, height), viewOf(file), new Uint8Array(4 * length)];
    const { data } = image;
    for (let index = 0, at = size.index + size[0].length; index < lines; index++) {
      at = readLine(view, at, line);
      for (let from = 0, to = origin + index * lineStep; from < line.length; from += 4, to += pixelStep) {
        const scale = SCALES[line[from + 3]];
        data[to] = scale * line[from];
        data[to + 1] = scale * line[from + 1];
        data[to + 2] = scale * line[from + 2];
        data[to + 3] = 1;
      }
      progress(index / lines);
    }
    return image;
  };
  return { width, height, chromaticities: ifValid(primaries.trim().split(/\s+/).map(Number)), decode };
}
