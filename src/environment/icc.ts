// The primaries of a JPEG's colour profile. Browsers apply a profile, but do not tell what it was.

import { type Chromaticities, ifValid } from './color.ts';

const MARK = 'ICC_PROFILE\0';
/** A profile's table of tags follows its header, and has this many bytes for each. */
const [HEADER_BYTES, TAG_BYTES] = [128, 12];

/** Of a JPEG's APP2 segments, as text. Undefined without a profile, or with one that has tables and no primaries. */
export function primariesOf(metadata: string[]): Chromaticities | undefined {
  // Each part has its number and the number of parts before its data.
  const profile = metadata.flatMap((text) => (text.startsWith(MARK) ? text.slice(MARK.length + 2) : [])).join('');
  const view = new DataView(Uint8Array.from(profile, (letter) => letter.charCodeAt(0)).buffer);
  const wordAt = (at: number): number => (at >= 0 && at + 4 <= view.byteLength ? view.getInt32(at) : Number.NaN);
  const table = profile.slice(0, HEADER_BYTES + 4 + TAG_BYTES * wordAt(HEADER_BYTES));
  const colors = ['rXYZ', 'gXYZ', 'bXYZ'].map((tag) => {
    const entry = table.indexOf(tag, HEADER_BYTES);
    return [8, 12, 16].map((offset) => (entry < 0 ? Number.NaN : wordAt(wordAt(entry + 4) + offset)));
  });
  const white = [0, 1, 2].map((axis) => colors[0][axis] + colors[1][axis] + colors[2][axis]);
  return ifValid([...colors, white].flatMap(([x, y, z]) => [x / (x + y + z), y / (x + y + z)]));
}
