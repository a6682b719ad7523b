// The solver for a body's surface, with a slower start for the bodies that are too flat for its own.

import { type Outcome, SpheroidSolver } from '../optics/spheroid.ts';
import { degrees, type Vector } from '../optics/vector.ts';
import { specularPointOnEllipsoid } from './ellipsoid.ts';
import { type Body, latitudeOf, longitudeOf } from './geodesy.ts';

export class Surface extends SpheroidSolver {
  readonly body: Body;

  constructor(body: Body) {
    super(body.equatorialRadius, body.polarRadius);
    this.body = body;
  }

  get latitude(): number {
    return latitudeOf(this.nx, this.ny, this.nz);
  }

  get longitude(): number {
    return longitudeOf(this.nx, this.ny);
  }

  get incidence(): number {
    return Math.min(degrees(Math.atan2(this.sinIncidence, this.cosIncidence)), 90);
  }

  /** A height that leaves some of the body. */
  allows(height: number): boolean {
    return Number.isFinite(height) && height > -0.5 * Math.min(this.body.equatorialRadius, this.body.polarRadius);
  }

  /** A point that Newton's method still loses lies on the horizon, to within rounding. */
  reflectAt(height: number): Exclude<Outcome, 'lost'> {
    const outcome = this.solve(height);
    if (outcome !== 'lost') return outcome;
    const { source, observer } = this;
    const [a, b] = [this.body.equatorialRadius + height, this.body.polarRadius + height];
    // Each end is put at its true clearance over the stretched surface, so that neither is inside it.
    const [from, to] = [source, observer].map(({ ux, uy, uz, clearance }) => {
      const vector: Vector = [a * ux, a * uy, b * uz];
      return clearance === 1 ? { direction: vector } : vector.map((value) => value / (1 - clearance));
    });
    const start = specularPointOnEllipsoid(from, to, { center: [0, 0, 0], radii: [a, a, b] });
    return start && this.refine(...start.normal) === 'found' ? 'found' : 'hidden';
  }
}
