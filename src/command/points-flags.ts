import { parseArgs } from 'node:util';
import { type Body, type Place, TITAN, WGS84 } from '../library/geodesy.ts';
import { COLUMN_NAMES, keyOf } from './columns.ts';
import { Failure, flagsOf } from './failure.ts';
import type { Mark } from './table/numbers.ts';
import { LONGEST_ROW } from './table/read.ts';

export const HELP = `Usage: alhazen points [FILE] [flags]

Reads a table from FILE or standard input, and writes it to standard output in UTF-8 with the columns
latitude, longitude, incidence, excess_path and status added. Angles are in degrees, and lengths in metres.

Columns:
  source_x, source_y, source_z           centred on the body and fixed to it, with z north
    or source_latitude, source_longitude, source_height
    or source_azimuth, source_elevation  as the observer sees a distant source
  observer_x, observer_y, observer_z
    or observer_latitude, observer_longitude, observer_height
  surface_height                         optional; over the ellipsoid, like every height

Flags:
  --column NAME=HEADING      take a column from another heading; may be repeated
  --observer LAT,LON,HEIGHT  one observer for every row
  --surface-height HEIGHT    one surface height for every row
  --body BODY                wgs84 (the default), titan, a radius, or EQUATORIAL,POLAR
  --separator CHARACTER      these three are found from the file, unless it is ambiguous
  --decimal point|comma
  --encoding NAME
  --help                     print this

A row that cannot be solved is kept, with the reason in status. A line may have ${LONGEST_ROW} characters.

Example: an antenna 5 m over a sea that lies 20 m under the ellipsoid.

  $ printf 'az,el\\n180,30\\n' | alhazen points --column source_azimuth=az --column source_elevation=el \\
      --observer 36.95,-76.33,-15 --surface-height -20
  az,el,latitude,longitude,incidence,excess_path,status
  180,30,36.949921963,-76.330000000,59.9999220,5.0000,ok`;

export interface Flags {
  help: boolean;
  file?: string;
  renamed: Map<string, string>;
  body: Body;
  observer?: Place;
  surfaceHeight?: number;
  separator?: string;
  decimal?: Mark;
  encoding?: string;
}

const OPTIONS = {
  column: { type: 'string', multiple: true },
  observer: { type: 'string' },
  'surface-height': { type: 'string' },
  body: { type: 'string', default: 'wgs84' },
  separator: { type: 'string' },
  decimal: { type: 'string' },
  encoding: { type: 'string' },
  help: { type: 'boolean', short: 'h', default: false },
} as const;

function refuse(flag: string, wanted: string, given: string): never {
  throw new Failure(`--${flag} must be ${wanted}, but is "${given}".`, 2);
}

function numbersIn(text: string): number[] {
  const numbers = text.split(',').map((part) => (part.trim() === '' ? Number.NaN : Number(part)));
  return numbers.every(Number.isFinite) ? numbers : [];
}

function bodyOf(text: string): Body {
  const [equatorialRadius, polarRadius = equatorialRadius, extra] = numbersIn(text);
  if (equatorialRadius > 0 && polarRadius > 0 && extra === undefined) return { equatorialRadius, polarRadius };
  const known = new Map([
    ['wgs84', WGS84],
    ['titan', TITAN],
  ]).get(text.toLowerCase());
  return known ?? refuse('body', 'wgs84, titan, or one or two radii in metres', text);
}

function observerOf(text: string): Place {
  const numbers = numbersIn(text);
  if (numbers.length !== 3) refuse('observer', 'latitude,longitude,height', text);
  const [latitude, longitude, height] = numbers;
  return Math.abs(latitude) <= 90
    ? { latitude, longitude, height }
    : refuse('observer', 'a latitude from -90 to 90 first, and then the longitude', text);
}

function renaming(text: string): [string, string] {
  const [, name = '', heading] = /^([^=]*)=(.+)$/s.exec(text) ?? [];
  return COLUMN_NAMES.includes(keyOf(name))
    ? [keyOf(name), heading]
    : refuse('column', `NAME=HEADING, with one of the names ${COLUMN_NAMES.join(', ')}`, text);
}

function encodingOf(text: string): string {
  try {
    return new TextDecoder(text).encoding;
  } catch {
    return refuse('encoding', 'a name such as utf-8, utf-16le or windows-1250', text);
  }
}

function separatorOf(text: string): string {
  if (['tab', '\\t'].includes(text)) return '\t';
  return /^[^"\r\n\w.+-]$/.test(text) ? text : refuse('separator', 'one character that no number has, or "tab"', text);
}

export function readFlags(given: string[]): Flags {
  // parseArgs would take a negative value for a flag.
  const args = given
    .join('\0')
    .replace(/(--[a-z-]+)\0(-[\d.])/g, '$1=$2')
    .split('\0')
    .filter(Boolean);
  const { values, positionals } = flagsOf(
    () => parseArgs({ args, options: OPTIONS, allowPositionals: true }),
    'alhazen points',
  );
  if (positionals.length > 1)
    throw new Failure(`points reads one table, but was given ${positionals.length}: ${positionals.join(', ')}.`, 2);
  const optional = <T>(text: string | undefined, read: (text: string) => T): T | undefined =>
    text === undefined ? undefined : read(text);
  const marks = new Map<string, Mark>([
    ['point', '.'],
    ['.', '.'],
    ['comma', ','],
    [',', ','],
  ]);
  return {
    help: values.help,
    file: positionals[0] === '-' ? undefined : positionals[0],
    renamed: new Map(values.column?.map(renaming)),
    body: bodyOf(values.body),
    observer: optional(values.observer, observerOf),
    surfaceHeight: optional(values['surface-height'], (text) =>
      numbersIn(text).length === 1 ? Number(text) : refuse('surface-height', 'a number of metres', text),
    ),
    separator: optional(values.separator, separatorOf),
    decimal: optional(values.decimal, (text) => marks.get(text) ?? refuse('decimal', 'point or comma', text)),
    encoding: optional(values.encoding, encodingOf),
  };
}
