import { parseArgs } from 'node:util';
import { LARGEST_REFRACTIVITY } from '../library/atmosphere.ts';
import { SPEED_OF_LIGHT } from '../library/echo.ts';
import { type Body, type Place, TITAN, WGS84 } from '../library/geodesy.ts';
import { COLUMN_NAMES, keyOf } from './columns.ts';
import { Failure, flagsOf } from './failure.ts';
import { LONGEST_ROW } from './table/lines.ts';
import type { Mark } from './table/numbers.ts';

export const HELP = `Usage: alhazen points [FILE] [flags]

Reads a table from FILE or standard input, and writes it to standard output in UTF-8 with the columns
latitude, longitude, incidence, excess_path and status added. Angles are in degrees, and lengths in metres,
unless a heading gives another unit, as in "Alt (km)" or "el_rad".

Columns:
  source_x, source_y, source_z           centred on the body and fixed to it, with z north
    or source_latitude, source_longitude, source_height
    or source_azimuth, source_elevation  as the observer sees a distant source
  observer_x, observer_y, observer_z
    or observer_latitude, observer_longitude, observer_height
  surface_height                         optional; over the ellipsoid, like every height
  source_vx, source_vy, source_vz        optional, in m/s, fixed to the body; with --wavelength,
  observer_vx, observer_vy, observer_vz    either set adds doppler, in Hz

Flags:
  --column NAME=HEADING      take a column from another heading; may be repeated
  --column 'NAME=#N'         take the Nth column, as for a table with no header
  --column 'NAME=#N (km)'    either may be followed by a unit that the table does not state
  --observer LAT,LON,HEIGHT  one observer for every row
  --surface-height HEIGHT    one surface height for every row, or egm96 for mean sea level
  --wavelength WAVELENGTH    metres, or L1, L2 or L5; adds the first Fresnel zone's semi-axes,
                               fresnel_major and fresnel_minor
  --refractivity N           bend the ray in the air, for an observer within 5 km of the surface; about 320
  --format FORMAT            table (the default, separated as the input is), csv, or geojson:
                               a point for each row, or its Fresnel zone with --wavelength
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

const FORMATS = ['table', 'csv', 'geojson'] as const;

/** GPS's carriers, in hertz. */
const CARRIERS = new Map([
  ['L1', 1575.42e6],
  ['L2', 1227.6e6],
  ['L5', 1176.45e6],
]);

export interface Flags {
  help: boolean;
  file?: string;
  renamed: Map<string, string>;
  body: Body;
  observer?: Place;
  surfaceHeight?: number | 'egm96';
  wavelength?: number;
  refractivity?: number;
  format: (typeof FORMATS)[number];
  separator?: string;
  decimal?: Mark;
  encoding?: string;
}

const OPTIONS = {
  column: { type: 'string', multiple: true },
  observer: { type: 'string' },
  'surface-height': { type: 'string' },
  body: { type: 'string', default: 'wgs84' },
  wavelength: { type: 'string' },
  refractivity: { type: 'string' },
  format: { type: 'string', default: 'table' },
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

/** NaN unless it is one finite number. */
const numberIn = (text: string): number => (numbersIn(text).length === 1 ? Number(text) : Number.NaN);

function surfaceHeightOf(text: string, body: Body): number | 'egm96' {
  if (text.toLowerCase() === 'egm96')
    return body === WGS84 ? 'egm96' : refuse('surface-height', 'a number of metres unless --body is wgs84', text);
  return Number.isNaN(numberIn(text)) ? refuse('surface-height', 'a number of metres, or egm96', text) : Number(text);
}

function wavelengthOf(text: string, body: Body): number {
  const frequency = CARRIERS.get(text.toUpperCase());
  const wavelength = frequency ? SPEED_OF_LIGHT / frequency : numberIn(text);
  if (wavelength > body.polarRadius) refuse('wavelength', 'a length in metres, not a frequency', text);
  return wavelength > 0 ? wavelength : refuse('wavelength', 'L1, L2, L5, or a number of metres over 0', text);
}

function refractivityOf(text: string): number {
  const refractivity = numberIn(text);
  return refractivity >= 0 && refractivity <= LARGEST_REFRACTIVITY
    ? refractivity
    : refuse('refractivity', `N, from 0 to ${LARGEST_REFRACTIVITY}, such as 320 at sea level`, text);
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
  const joined = given.join('\0').replace(/(--[a-z-]+)\0(-[\d.])/g, '$1=$2');
  const args = given.length > 0 ? joined.split('\0') : [];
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
  const body = bodyOf(values.body);
  return {
    help: values.help,
    file: positionals[0] === '-' ? undefined : positionals[0],
    renamed: new Map(values.column?.map(renaming)),
    body,
    observer: optional(values.observer, observerOf),
    surfaceHeight: optional(values['surface-height'], (text) => surfaceHeightOf(text, body)),
    wavelength: optional(values.wavelength, (text) => wavelengthOf(text, body)),
    refractivity: optional(values.refractivity, refractivityOf),
    format:
      FORMATS.find((format) => format === values.format.toLowerCase()) ??
      refuse('format', 'table, csv or geojson', values.format),
    separator: optional(values.separator, separatorOf),
    decimal: optional(values.decimal, (text) => marks.get(text) ?? refuse('decimal', 'point or comma', text)),
    encoding: optional(values.encoding, encodingOf),
  };
}
