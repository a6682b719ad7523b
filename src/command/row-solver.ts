// One row of a table to its specular point, or to the reason why it has none.

import { unitHint } from '../library/arguments.ts';
import { HIGHEST_OBSERVER } from '../library/atmosphere.ts';
import { Echo, type Ends, type Heights, type Outcome, SPEED_OF_LIGHT } from '../library/echo.ts';
import { type FresnelZone, fresnelZone } from '../library/fresnel-zone.ts';
import { directionOf, type Place, placeOf, positionOf } from '../library/geodesy.ts';
import { length, type Vector } from '../optics/vector.ts';
import type { Column, EndColumns } from './columns.ts';
import { Failure } from './failure.ts';
import type { Inputs } from './inputs.ts';
import type { Flags } from './points-flags.ts';
import { isFill, type NumberReader } from './table/numbers.ts';

const AT_REST: Vector = [0, 0, 0];

const STATUSES: Record<Outcome, string> = {
  found: 'ok',
  hidden: 'hidden',
  'source inside': 'under the surface: source',
  'observer inside': 'under the surface: observer',
  unsettled: 'does not settle: surface_height',
  'observer too high': 'too high for refractivity: observer',
  'source too low': 'too low for refractivity: source',
};

const placeFrom = ([latitude, longitude, height]: number[]): Place => ({ latitude, longitude, height });

export class RowSolver {
  /** These hold the result after `solve` has said "ok". */
  readonly echo: Echo;
  zone: FresnelZone | undefined;
  doppler = 0;
  #inputs: Inputs;
  #flags: Flags;
  #numbers: NumberReader;
  /** The surface's height where no column gives it. */
  #surface: number | Heights;
  /** The first thing that is wrong with the current row. */
  #problem = '';

  /** `geoid` is needed if the inputs ask for it. */
  constructor(inputs: Inputs, flags: Flags, numbers: NumberReader, geoid?: Heights) {
    const { observer, surfaceHeight } = inputs;
    this.echo = new Echo(flags.body);
    this.#inputs = inputs;
    this.#flags = flags;
    this.#numbers = numbers;
    this.#surface = geoid ?? (typeof surfaceHeight === 'number' ? surfaceHeight : 0);
    if (flags.refractivity === undefined || 'columns' in observer || typeof surfaceHeight === 'object') return;
    const ground = geoid?.(observer.latitude, observer.longitude) ?? Number(surfaceHeight);
    if (observer.height - ground > HIGHEST_OBSERVER) {
      throw new Failure(
        `--refractivity is for an observer within ${HIGHEST_OBSERVER / 1000} km of the surface, and this one is higher.`,
        2,
      );
    }
  }

  /** Returns the row's status. */
  solve(cells: string[]): string {
    const { surfaceHeight, sourceVelocity, observerVelocity } = this.#inputs;
    const { body, wavelength, refractivity } = this.#flags;
    const { echo } = this;
    this.#problem = '';
    const ends = this.#endsOf(cells);
    const height = typeof surfaceHeight === 'object' ? this.#valueOf(cells, surfaceHeight, false) : this.#surface;
    const fromSource = this.#velocityOf(cells, sourceVelocity);
    const fromObserver = this.#velocityOf(cells, observerVelocity);
    if (this.#problem) return this.#problem;
    if (typeof height === 'number' && !echo.allows(height)) return 'out of range: surface_height';

    const outcome = echo.reflect(ends, height, refractivity);
    if (outcome === 'source inside' || outcome === 'observer inside') {
      const position = outcome === 'source inside' ? ends.source : ends.observer;
      return STATUSES[outcome] + (unitHint(length(position), body.polarRadius) ? ' (kilometres for metres?)' : '');
    }
    if (outcome !== 'found' || wavelength === undefined) return STATUSES[outcome];
    this.zone = fresnelZone(echo, wavelength);
    this.doppler = echo.doppler(ends, fromSource, fromObserver, wavelength);
    return this.zone ? 'ok' : 'out of range: wavelength';
  }

  #endsOf(cells: string[]): Ends {
    const { source, observer } = this.#inputs;
    const { body } = this.#flags;
    const from = this.#valuesOf(cells, source);
    const to = 'columns' in observer ? this.#valuesOf(cells, observer) : undefined;
    const place =
      'columns' in observer ? (observer.form === 'place' ? placeFrom(to as number[]) : undefined) : observer;
    const eye = place ? positionOf(body, place) : (to as Vector);
    let end = from as Vector;
    if (source.form === 'place') end = positionOf(body, placeFrom(from));
    if (source.form === 'look')
      end = directionOf({ azimuth: from[0], elevation: from[1] }, place ?? placeOf(body, eye));
    return { source: end, distant: source.form === 'look', observer: eye, observerPlace: place };
  }

  #velocityOf(cells: string[], columns: Column[] | undefined): Vector {
    if (!columns) return AT_REST;
    const velocity = columns.map((column) => this.#valueOf(cells, column, true)) as Vector;
    if (length(velocity) >= SPEED_OF_LIGHT)
      this.#problem ||= `faster than light: ${columns.map(({ name }) => name).join(' ')}`;
    return velocity;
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

  #valueOf(cells: string[], { name, index, size }: Column, isCoordinate: boolean): number {
    const value = this.#numbers.read(cells[index] ?? '');
    if (typeof value === 'number' && !isFill(value, isCoordinate)) return value * size;
    this.#problem ||= `${typeof value === 'number' ? 'fill value' : value}: ${name}${value === 'ambiguous' ? ' (give --decimal)' : ''}`;
    return Number.NaN;
  }
}
