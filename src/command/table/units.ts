// The units that headings state, and their size in metres, degrees or metres a second.

export type Quantity = 'length' | 'angle' | 'speed';

const sizes = (units: [size: number, spellings: string][]): Map<string, number> =>
  new Map(units.flatMap(([size, spellings]) => spellings.split(' ').map((spelling) => [spelling, size] as const)));

const metric = (prefix: string): string =>
  ['metre', 'metres', 'meter', 'meters'].map((name) => prefix + name).join(' ');

const LENGTHS = sizes([
  [1, `m ${metric('')}`],
  [1000, `km ${metric('kilo')}`],
  [0.01, `cm ${metric('centi')}`],
  [0.001, `mm ${metric('milli')}`],
  [0.3048, 'ft foot feet'],
  [1609.344, 'mi mile miles'],
  [1852, 'nmi'],
  [149_597_870_700, 'au'],
]);
const ANGLES = sizes([
  [1, 'deg degs degree degrees ° º'],
  [180 / Math.PI, 'rad rads radian radians'],
  [0.18 / Math.PI, 'mrad'],
  [1 / 60, 'arcmin'],
  [1 / 3600, 'arcsec'],
]);
const TIMES = sizes([
  [1, 's sec second'],
  [3600, 'h hr hour'],
  [86_400, 'd day'],
]);
const SPEEDS = sizes([
  [1852 / 3600, 'kn kt kts knot knots'],
  [1609.344 / 3600, 'mph'],
  [1000 / 3600, 'kph'],
]);
/** Such as m/s, km_per_h, kmps or m s-1, once the punctuation is gone. */
const RATE = new RegExp(`^(${[...LENGTHS.keys()].join('|')})(?:per|p)?(${[...TIMES.keys()].join('|')})1?$`);

/** Words in brackets that say what is measured, and leave the unit as it is. `a-app` and `r-app` are JPL Horizons'. */
const QUALIFIERS = new Set(
  `a r app apparent airless refracted true mean raw geodetic ellipsoid ellipsoidal wgs ecef ecf itrf fixed gps gnss
  n e north east up cw msl asl agl hae dd decimal`.split(/\s+/),
);
/** Words that change the size or the sign of a unit beside them. */
const MODIFIERS = /^(?:w|west|s|south|zenith|min|minutes|sec|seconds|per|nautical|kilo|milli|micro|thousands?|x|e\d+)$/;
/** Units that turn up at the end of headings, and are ambiguous or not plain numbers. */
const UNREADABLE = new Set(
  'nm dms dmm ddmm hms mas gon gons grad mil mils mdeg udeg yd yards kft dm semicircles'.split(' '),
);

export const KNOWN: Record<Quantity, string> = {
  length: 'm, km, cm, mm, ft, mi, nmi or au',
  angle: 'deg, rad, mrad, arcmin or arcsec',
  speed: 'm/s, km/s, km/h, kn or the like',
};

/** In lower case, parted at punctuation and at the capitals of camelCase. */
export const wordsOf = (text: string): string[] =>
  text
    .normalize('NFKC')
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .match(/[\p{L}\d]+|°/gu) ?? [];

export function sizeOf(unit: string, quantity: Quantity): number | undefined {
  const spelling = wordsOf(unit.replaceAll('º', '°')).join('');
  if (quantity !== 'speed') return (quantity === 'length' ? LENGTHS : ANGLES).get(spelling);
  const [, length = '', time = ''] = RATE.exec(spelling) ?? [];
  return SPEEDS.get(spelling) ?? (length ? Number(LENGTHS.get(length)) / Number(TIMES.get(time)) : undefined);
}

const QUANTITIES = Object.keys(KNOWN) as Quantity[];

export const isUnit = (text: string): boolean =>
  UNREADABLE.has(text) || QUANTITIES.some((quantity) => sizeOf(text, quantity) !== undefined);

/** A unit that would have to be converted. */
export const isForeignUnit = (text: string): boolean =>
  isUnit(text) && QUANTITIES.every((quantity) => sizeOf(text, quantity) !== 1);

export const BRACKETED = /[([{<]([^()[\]{}<>]*)[)\]}>]/g;

/** A unit as it is written, with its size if it is a known unit of the right quantity. */
interface Unit {
  text: string;
  size?: number;
}

/** Reads what stands in brackets or in a row of units, such as "km", "deg N" or "m above the ellipsoid". */
export function unitIn(text: string, quantity: Quantity): Unit | undefined {
  const whole = sizeOf(text, quantity);
  if (whole !== undefined) return { text, size: whole };
  const words = wordsOf(text.replaceAll('.', ''));
  const units = words.filter(isUnit);
  if (units.length === 0)
    return words.every((word) => /^\d+$/.test(word) || QUALIFIERS.has(word.replace(/\d+$/, ''))) ? undefined : { text };
  const multiplied = /^\W*\d|[*×/^]\s*\d|\bx\d/.test(text) || words.some((word) => MODIFIERS.test(word));
  return { text, size: units.length > 1 || multiplied ? undefined : sizeOf(units[0], quantity) };
}

/** The unit in `Alt (km)`, `height[m]`, `el_deg`, `altKm` or `vx_km_s`. Undefined if the heading states none. */
export function unitOfHeading(heading: string, quantity: Quantity): Unit | undefined {
  const bracketed = [...heading.matchAll(BRACKETED)].flatMap(([, text]) => unitIn(text, quantity) ?? []);
  if (bracketed.length > 0) return bracketed.find(({ size }) => size !== undefined) ?? bracketed[0];
  if (sizeOf(heading, quantity) !== undefined) return unitIn(heading, quantity);
  // The first word is the name.
  const words = wordsOf(heading.replace(BRACKETED, ' ')).slice(1);
  for (let start = 0; start < words.length; start++) {
    const rest = words.slice(start).join(' ');
    if ((sizeOf(rest, quantity) ?? sizeOf(words[start], quantity)) !== undefined) return unitIn(rest, quantity);
  }
  const last = words.at(-1) ?? '';
  return UNREADABLE.has(last) || LENGTHS.has(last) || ANGLES.has(last) ? { text: last } : undefined;
}
