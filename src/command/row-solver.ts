// One row of a table to its specular point, or to the reason why it has none.

import { unitHint } from '../library/arguments.ts';
import { type Body, directionOf, type Place, placeOf, positionOf } from '../library/geodesy.ts';
import { Surface } from '../library/surface.ts';
import { length, type Vector } from '../optics/vector.ts';
import type { Column, EndColumns } from './columns.ts';
import { isFill, type NumberReader } from './table/numbers.ts';

export interface Inputs {
  body: Body;
  source: EndColumns;
  observer: EndColumns | Place;
  surfaceHeight: Column | number;
}

const placeFrom = ([latitude, longitude, height]: number[]): Place => ({ latitude, longitude, height });

export class RowSolver {
  /** Holds the result after `solve` has said "ok". */
  readonly surface: Surface;
  #inputs: Inputs;
  #numbers: NumberReader;
  /** The first thing that is wrong with the current row. */
  #problem = '';

  constructor(inputs: Inputs, numbers: NumberReader) {
    this.surface = new Surface(inputs.body);
    this.#inputs = inputs;
    this.#numbers = numbers;
  }

  /** Returns the row's status. */
  solve(cells: string[]): string {
    const { body, source, observer, surfaceHeight } = this.#inputs;
    const { surface } = this;
    this.#problem = '';
    const from = this.#valuesOf(cells, source);
    const to = 'columns' in observer ? this.#valuesOf(cells, observer) : undefined;
    const height = typeof surfaceHeight === 'number' ? surfaceHeight : this.#valueOf(cells, surfaceHeight, false);
    if (this.#problem) return this.#problem;
    if (!surface.allows(height)) return 'out of range: surface_height';

    const place =
      'columns' in observer ? (observer.form === 'place' ? placeFrom(to as number[]) : undefined) : observer;
    const eye = place ? positionOf(body, place) : (to as Vector);
    surface.observer.set(eye[0], eye[1], eye[2], 1);
    let end = from as Vector;
    if (source.form === 'place') end = positionOf(body, placeFrom(from));
    if (source.form === 'look')
      end = directionOf({ azimuth: from[0], elevation: from[1] }, place ?? placeOf(body, eye));
    surface.source.set(end[0], end[1], end[2], source.form === 'look' ? 0 : 1);

    const outcome = surface.reflectAt(height);
    if (outcome === 'found') return 'ok';
    if (outcome === 'hidden') return 'hidden';
    const [name, position] = outcome === 'source inside' ? ['source', end] : ['observer', eye];
    return `under the surface: ${name}${unitHint(length(position), body.polarRadius) ? ' (kilometres for metres?)' : ''}`;
  }

  #valuesOf(cells: string[], { form, columns }: EndColumns): number[] {
    const values = columns.map((column) => this.#valueOf(cells, column, form === 'position'));
    if (form === 'position') return values;
    const [upwards, around] = form === 'place' ? [0, 1] : [1, 0];
    if (Math.abs(values[upwards]) > 90)
      this.#problem ||= `out of range: ${columns[upwards].name} (swapped with ${columns[around].name}?)`;
    if (Math.abs(values[around]) > 360) this.#problem ||= `out of range: ${columns[around].name}`;
    return values;
  }

  #valueOf(cells: string[], { name, index }: Column, isCoordinate: boolean): number {
    const value = this.#numbers.read(cells[index] ?? '');
    if (typeof value === 'number' && !isFill(value, isCoordinate)) return value;
    this.#problem ||= `${typeof value === 'number' ? 'fill value' : value}: ${name}${value === 'ambiguous' ? ' (give --decimal)' : ''}`;
    return Number.NaN;
  }
}
