// One reflection off a planet, as `specularPlace` and `alhazen points` both solve it: over a surface whose height
// may vary, through air that may bend the ray. It reports what went wrong, and leaves the wording to them.

import { add, dot, length, normalize, subtract, type Vector } from '../optics/vector.ts';
import { apparent, HIGHEST_OBSERVER, LOWEST_SOURCE } from './atmosphere.ts';
import { axesAt, type Place, placeOf } from './geodesy.ts';
import { Surface } from './surface.ts';

export type Heights = (latitude: number, longitude: number) => number;

export type Outcome =
  'found' | 'hidden' | 'source inside' | 'observer inside' | 'unsettled' | 'observer too high' | 'source too low';

export interface Ends {
  /** A position, or a unit direction if it is `distant`. */
  source: Vector;
  distant: boolean;
  observer: Vector;
  /** The observer again, if the caller has it in this form. It saves working it out. */
  observerPlace?: Place;
}

export const SPEED_OF_LIGHT = 299_792_458;
const MAX_ROUNDS = 60;

export class Echo extends Surface {
  reflect(ends: Ends, surfaceHeight: number | Heights, refractivity?: number): Outcome {
    const { source, distant, observer } = ends;
    this.source.set(source[0], source[1], source[2], distant ? 0 : 1);
    this.observer.set(observer[0], observer[1], observer[2], 1);
    if (typeof surfaceHeight === 'number' && refractivity === undefined) return this.reflectAt(surfaceHeight);

    const place = ends.observerPlace ?? placeOf(this.body, observer);
    const heights = typeof surfaceHeight === 'number' ? () => surfaceHeight : surfaceHeight;
    const refusal = refractivity === undefined ? undefined : this.#refract(ends, place, heights, refractivity);
    const outcome = this.#reflectOver(heights, this.#lowerEnd(ends, place));
    // An end under the surface is the more basic mistake, and often one of units.
    return refusal && !outcome.endsWith('inside') ? refusal : outcome;
  }

  /**
   * The Doppler shift of the echo that was found, in hertz. The path is stationary, so the point's own motion drops
   * out. The source is taken where it truly is: air bends the ray at the observer's end, not at the source's.
   */
  doppler(
    { source, distant, observer }: Ends,
    sourceVelocity: Vector,
    observerVelocity: Vector,
    wavelength: number,
  ): number {
    const point: Vector = [this.px, this.py, this.pz];
    const toSource = distant ? source : normalize(subtract(source, point));
    const toObserver = normalize(subtract(observer, point));
    return 0 - (dot(sourceVelocity, toSource) + dot(observerVelocity, toObserver)) / wavelength;
  }

  /** Moves the source to where it appears, or says why the formula for that does not hold. */
  #refract(
    { source, distant, observer }: Ends,
    place: Place,
    heights: Heights,
    refractivity: number,
  ): Outcome | undefined {
    if (place.height - heights(place.latitude, place.longitude) > HIGHEST_OBSERVER) return 'observer too high';
    if (!distant && length(source) - length(observer) < LOWEST_SOURCE) return 'source too low';
    const seen = apparent(distant ? source : subtract(source, observer), axesAt(place).up, refractivity);
    const [x, y, z] = distant ? seen : add(observer, seen);
    this.source.set(x, y, z, this.source.w);
    return undefined;
  }

  #lowerEnd({ source, distant }: Ends, observer: Place): Place {
    const { equatorialRadius, polarRadius } = this.body;
    const surelyHigher = distant || length(source) - Math.max(equatorialRadius, polarRadius) > observer.height;
    const place = surelyHigher ? observer : placeOf(this.body, source);
    return place.height <= observer.height ? place : observer;
  }

  /** Finds the height that the point has when the surface is level at that height, by the secant method. */
  #reflectOver(heights: Heights, lowerEnd: Place): Outcome {
    let height = heights(lowerEnd.latitude, lowerEnd.longitude);
    let before: { height: number; miss: number } | undefined;
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const outcome = this.reflectAt(height);
      if (outcome !== 'found') return outcome;
      const miss = heights(this.latitude, this.longitude) - height;
      if (Math.abs(miss) <= 1e-6 * this.cosIncidence + 1e-9) return 'found';
      const slope = before && (before.miss - miss) / (height - before.height);
      before = { height, miss };
      height += miss / (slope && slope > 0.1 ? slope : 1);
      // A step that would bury the lower end goes only half of the way to it.
      if (height >= lowerEnd.height) height = (before.height + lowerEnd.height) / 2;
    }
    return 'unsettled';
  }
}
