// The columns that `alhazen points` adds.

import { keyOf } from './columns.ts';
import type { RowSolver } from './row-solver.ts';

export interface Result {
  heading: string;
  /** Of the row that was last solved, with a decimal point. */
  text(solver: RowSolver): string;
}

/** Never −0. */
const fixed = (value: number, decimals: number): string =>
  (Math.abs(value) < 0.5 * 10 ** -decimals ? 0 : value).toFixed(decimals);

const POINT: Result[] = [
  { heading: 'latitude', text: ({ echo }) => fixed(echo.latitude, 9) },
  // A longitude that rounds to −180 is 180.
  { heading: 'longitude', text: ({ echo: { longitude } }) => fixed(longitude < -179.9999999995 ? 180 : longitude, 9) },
  { heading: 'incidence', text: ({ echo }) => fixed(echo.incidence, 7) },
  { heading: 'excess_path', text: ({ echo }) => fixed(echo.excessPath, 4) },
];
const ZONE: Result[] = [
  { heading: 'fresnel_major', text: ({ zone }) => fixed(Number(zone?.semiMajor), 4) },
  { heading: 'fresnel_minor', text: ({ zone }) => fixed(Number(zone?.semiMinor), 4) },
];
const DOPPLER: Result = { heading: 'doppler', text: ({ doppler }) => fixed(doppler, 4) };

export const resultsFor = (zone: boolean, doppler: boolean): Result[] => [
  ...POINT,
  ...(zone ? ZONE : []),
  ...(doppler ? [DOPPLER] : []),
];

/** Where the table already has one of the added headings, they all get this in front. */
export function prefixFor(added: string[], headings: string[]): string {
  const taken = new Set(headings.map(keyOf));
  let prefix = '';
  while (added.some((name) => taken.has(prefix + name))) prefix += 'specular_';
  return prefix;
}
