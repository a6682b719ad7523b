// DWA compression, as far as three.js reads it right: one RGB triple or one Y, in half floats, with nothing beside it.
// A chunk's lossy data has each RGB triple and then single channels, so whichever is first can be read by itself.

import { UnsupportedImage } from './errors.ts';
import { type Chunk, compressionOf, joined } from './exr-file.ts';
import { extraction, type Layer, plainNames, prefixOf } from './exr-layer.ts';
import { viewOf } from './formats.ts';

/** The places of some of the 64-bit fields that start a chunk, and of the rules that follow them. */
const AT = { version: 0, otherSize: 16, acSize: 24, rleRawSize: 56, acCount: 64, acCompression: 80, rules: 88 };
const [VERSION, DEFLATE, LOSSY, HALF] = [2, 1, 4, 1];

/** Throws unless the layer is first in the lossy data. Where that cannot be known, it gives a warning for the user. */
export function checkDwa({ part, prefix, kind, channels }: Layer): string | undefined {
  const lossy = part.channels.filter(({ name, type }) => /(^|\.)([RGBY]|[RB]Y)$/.test(name) && type !== 'uint');
  const names = new Set(lossy.map(({ name }) => name));
  const triples = lossy.map(prefixOf).filter((start) => [...'RGB'].every((end) => names.has(start + end)));
  if (kind === 'grey' && triples.length === 0 && lossy[0] === channels[0] && !channels[0].pLinear) return undefined;
  if (kind !== 'rgb' || !triples.includes(prefix)) {
    const [ends, compression] = [channels.map(({ name }) => name.slice(prefix.length)), compressionOf(part)];
    throw new UnsupportedImage(
      `It has ${compression} compression, which is read for R, G and B but not for its ${ends.join(', ')}. ` +
        'Save it with ZIP: oiiotool in.exr --compression zip -o out.exr',
    );
  }
  // OpenEXR 3.1 puts the triple without a name first, and 3.4 follows the list of channels. Neither says which it did.
  if (triples[0] === prefix) return undefined;
  return (
    `The image may show its layer ${triples[0].slice(0, -1)}, since versions of OpenEXR order layers differently ` +
    'under DWA compression. If it looks wrong, export it again with ZIP.'
  );
}

/** The chunk as if it held only the layer, in half floats, which is how the lossy data stores either type. */
export function layerAlone(chunk: Chunk, { channels }: Layer): Chunk {
  const source = viewOf(chunk.bytes);
  const field = (at: number): number => Number(source.getBigUint64(at, true));
  if (field(AT.version) < VERSION)
    throw new UnsupportedImage(`It uses an early kind of DWA compression. Save it with ZIP: ${extraction(channels)}`);
  const names = plainNames(channels);
  // A rule is a name, a byte with its place in a triple and its scheme, and a type.
  const rules = names.flatMap((name) => [name.charCodeAt(0), 0, (('RGB'.indexOf(name) + 1) << 4) | LOSSY, HALF]);
  const lossy = chunk.bytes.subarray(AT.rules + source.getUint16(AT.rules, true) + field(AT.otherSize));
  const bytes = joined([chunk.bytes.subarray(0, AT.rules), [rules.length + 2, 0], rules, lossy]);
  const view = viewOf(bytes);
  for (const at of [AT.otherSize, AT.rleRawSize]) view.setBigUint64(at, 0n);
  // Tiles deflate their AC coefficients, and three.js then takes their count for their size in bytes.
  if (field(AT.acCompression) === DEFLATE) view.setBigUint64(AT.acCount, BigInt(field(AT.acSize)), true);
  return { ...chunk, bytes, channels: channels.map((channel, k) => ({ ...channel, name: names[k], type: 'half' })) };
}
