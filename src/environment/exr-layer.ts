// Finds the picture among an OpenEXR file's parts and channels.

import { shorten } from '../scene/validate.ts';
import { UnsupportedImage } from './errors.ts';
import type { Channel, Part } from './exr-file.ts';

export interface Layer {
  part: Part;
  /** What its channels' names start with: nothing, or the layer's name and a dot. */
  prefix: string;
  kind: 'rgb' | 'luminance-chroma' | 'grey';
  /** R, G and B; or Y, RY and BY; or Y. */
  channels: Channel[];
}

/** In order of preference. */
const KINDS: [Layer['kind'], string[]][] = [
  ['rgb', ['R', 'G', 'B']],
  ['rgb', ['r', 'g', 'b']],
  ['rgb', ['red', 'green', 'blue']],
  ['luminance-chroma', ['Y', 'RY', 'BY']],
  ['grey', ['Y']],
];

export const prefixOf = ({ name }: Channel): string => name.slice(0, name.lastIndexOf('.') + 1);

function layersOf(part: Part): Layer[] {
  const byName = new Map(part.channels.map((channel) => [channel.name, channel]));
  return [...new Set(part.channels.map(prefixOf))].flatMap((prefix) => {
    const [kind, names = []] = KINDS.find(([, all]) => all.every((name) => byName.has(prefix + name))) ?? [];
    // Beside an X, a Y is a coordinate.
    if (!kind || (kind === 'grey' && byName.has(`${prefix}X`))) return [];
    return { part, prefix, kind, channels: names.flatMap((name) => byName.get(prefix + name) ?? []) };
  });
}

const listed = (names: string[]): string =>
  names
    .slice(0, 4)
    .map((name) => shorten(name))
    .join(', ') + (names.length > 4 ? ', …' : '');

/** What a file of only these channels calls them. */
export const plainNames = (channels: Channel[]): string[] => (channels.length === 1 ? ['Y'] : ['R', 'G', 'B']);

/** A command that saves these channels by themselves. A name that a shell would act on is left for the user to give. */
export function extraction(channels: Channel[]): string {
  const names = plainNames(channels);
  const list = channels.map(({ name }, k) =>
    name === names[k] ? name : `${names[k]}=${/^[\p{L}\d_ .-]+$/u.test(name) ? name : `LAYER.${names[k]}`}`,
  );
  return `oiiotool in.exr --ch "${list}" --compression zip -o out.exr`;
}

/** The first layer without a name, or else the only one with colours. */
export function pictureOf(parts: Part[]): Layer {
  const layers = parts.flatMap(layersOf);
  const colored = layers.filter(({ kind }) => kind !== 'grey');
  const candidates = colored.length > 0 ? colored : layers;
  const layer = layers.find(({ prefix }) => !prefix) ?? (candidates.length === 1 ? candidates[0] : undefined);
  if (layer) return layer;
  if (candidates.length > 0) {
    const names = listed(candidates.map(({ prefix }) => prefix.slice(0, -1)));
    const command = extraction(candidates[0].channels);
    throw new UnsupportedImage(`It has ${candidates.length} colour layers (${names}). Save one by itself: ${command}`);
  }
  const names = listed(parts.flatMap(({ channels }) => channels.map(({ name }) => name)));
  throw new UnsupportedImage(
    `Its channels (${names}) are neither R, G and B nor a luminance. Save it as RGB. If three of them are those ` +
      'colours, rename them: oiiotool in.exr --ch 0,1,2 --chnames R,G,B -o out.exr',
  );
}
