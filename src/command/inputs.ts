// Where each row's values come from: a column of the table, or a flag.

import type { Place } from '../library/geodesy.ts';
import { type Column, Columns, type EndColumns, keyOf } from './columns.ts';
import { Failure } from './failure.ts';
import type { Flags } from './points-flags.ts';
import type { Wanted, WantedColumn } from './table/wanted.ts';

export interface Inputs {
  source: EndColumns;
  observer: EndColumns | Place;
  surfaceHeight: Column | number | 'egm96';
  sourceVelocity?: Column[];
  observerVelocity?: Column[];
}

/** In the order of `Inputs`. */
export function columnsOf({ source, observer, surfaceHeight, sourceVelocity, observerVelocity }: Inputs): Column[] {
  return [
    ...source.columns,
    ...('columns' in observer ? observer.columns : []),
    ...(typeof surfaceHeight === 'object' ? [surfaceHeight] : []),
    ...(sourceVelocity ?? []),
    ...(observerVelocity ?? []),
  ];
}

/** In degrees, for an angle. */
export function limitOf(name: string): number {
  if (/_(?:latitude|elevation)$/.test(name)) return 90;
  return /_(?:longitude|azimuth)$/.test(name) ? 360 : Number.POSITIVE_INFINITY;
}

export class InputFinder extends Columns implements Wanted {
  #flags: Flags;

  constructor(flags: Flags) {
    super(flags.renamed, flags.wavelength !== undefined);
    this.#flags = flags;
  }

  columns(headings: string[]): WantedColumn[] {
    return columnsOf(this.inputs(headings))
      .map(({ name, index, size }) => ({ index, limit: limitOf(name) / size }))
      .sort((a, b) => a.index - b.index);
  }

  /** `units` is the table's row of units, if it has one. */
  inputs(headings: string[], units?: string[]): Inputs {
    const flags = this.#flags;
    const source = this.ofEnd(headings, 'source', units);
    const observer = flags.observer ?? this.ofEnd(headings, 'observer', units);
    const renamed = [...flags.renamed.keys()];
    if (renamed.some((name) => !this.has(headings, name))) throw this.missing(headings, renamed);
    const surfaceHeight = flags.surfaceHeight ?? this.find(headings, 'surface_height', units);
    // Taking the surface at 0 in silence would move every point.
    const alike = headings.find((heading) => keyOf(heading).startsWith('surface_height'));
    if (surfaceHeight === undefined && alike) {
      throw new Failure(
        `"${alike}" may be the surface's height. If it is, give --column "surface_height=${alike}". If not, give --surface-height.`,
      );
    }
    const [sourceVelocity, observerVelocity] = (['source', 'observer'] as const).map((end) =>
      flags.wavelength === undefined ? undefined : this.velocityOf(headings, end, units),
    );
    return { source, observer, surfaceHeight: surfaceHeight ?? 0, sourceVelocity, observerVelocity };
  }
}
