// The specular point on a level surface at some height over an ellipsoid of revolution. The unknown is the
// surface's normal, which has no pole and gives latitude and longitude at once. The sphere's closed form
// gives the start, and Newton's method finishes. With equatorial and polar radii a and b, the point at height h
// with the unit normal n is (a²nx, a²ny, b²nz)/√(a²nx² + a²ny² + b²nz²) + hn.
//
// The ellipsoid with radii a + h and b + h serves only for that start, because it is not quite the level surface:
// on WGS84 it is 6 mm off at a height of 4 km.
//
// Tables have millions of rows, so this works in scalars and reuses one object. Its fields start as fractions so
// that the engine stores them as doubles from the first row.

import { type Curvature, type LocalLeg, type NewtonStep, newtonStep } from './fermat.ts';
import { solve, TINY } from './solver.ts';

const MAX_STEPS = 12;
/** Below this clearance, the gap between the level surface and the ellipsoid that stands in for it matters. */
const NEAR = 0.02;

export type Outcome = 'found' | 'hidden' | 'source inside' | 'observer inside' | 'lost';

/** An end: a position with w = 1, or a unit direction with w = 0. */
class End {
  x = 0.5;
  y = 0.5;
  z = 0.5;
  w = 0.5;
  /** Its direction and clearance once the surface is stretched to the unit sphere. */
  ux = 0.5;
  uy = 0.5;
  uz = 0.5;
  clearance = 0.5;
  /** From the point to this end, in east, north and up. */
  readonly leg: LocalLeg = { x: 0.5, y: 0.5, z: 0.5, inverseLength: 0.5 };

  set(x: number, y: number, z: number, w: number): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.w = w;
  }
}

export class SpheroidSolver {
  readonly source = new End();
  readonly observer = new End();
  /** The unit normal. */
  nx = 0.5;
  ny = 0.5;
  nz = 0.5;
  /** The point. */
  px = 0.5;
  py = 0.5;
  pz = 0.5;
  sourceRange = 0.5;
  observerRange = 0.5;
  cosIncidence = 0.5;
  sinIncidence = 0.5;
  divergence = 0.5;
  /** The height at which the surface was last taken as level. */
  height = 0.5;
  readonly #a: number;
  readonly #b: number;
  readonly #newton: NewtonStep = { x: 0.5, y: 0.5, divergence: 0.5 };
  readonly #curvature: Curvature = { xx: 0.5, xy: 0, yy: 0.5 };
  /** The last step's length, over the distance within which the problem is nearly linear. */
  #relativeStep = 0.5;

  /** The equatorial and the polar radius. */
  constructor(a: number, b: number) {
    this.#a = a;
    this.#b = b;
  }

  /** For the ends that have been set, and a surface at height `h`. If it is `lost`, try `refine` from a better start. */
  solve(h: number): Outcome {
    const { source, observer } = this;
    this.height = h;
    if (!this.#stretch(source)) return 'source inside';
    if (!this.#stretch(observer)) return 'observer inside';
    const { normal, visible } = solve(
      { direction: [source.ux, source.uy, source.uz], clearance: source.clearance },
      { direction: [observer.ux, observer.uy, observer.uz], clearance: observer.clearance },
    );
    // Stretching preserves visibility.
    if (!visible) return 'hidden';
    this.#setNormal(normal[0], normal[1], (normal[2] * (this.#a + h)) / (this.#b + h));
    // An end on the surface is its own specular point.
    if (source.clearance > 0 && observer.clearance > 0) return this.refine(this.nx, this.ny, this.nz);
    this.#step(false);
    this.divergence = 1;
    return 'found';
  }

  /** Newton's method from a normal, on the surface of the last `solve`. */
  refine(x: number, y: number, z: number): Outcome {
    this.#setNormal(x, y, z);
    for (let step = 0; step < MAX_STEPS; step++) {
      this.#step(true);
      if (!(this.#relativeStep < 1e-6)) continue;
      this.#step(false);
      return this.cosIncidence > 0 ? 'found' : 'lost';
    }
    return 'lost';
  }

  /** How much farther the echo travels than the direct ray: s + r − δ as 4sr cos²i/(s + r + δ), which does not cancel. */
  get excessPath(): number {
    const { source, observer, sourceRange: s, observerRange: r, cosIncidence: c } = this;
    if (source.w === 0) return 2 * r * c * c;
    const direct = Math.sqrt(
      (source.x - observer.x) ** 2 + (source.y - observer.y) ** 2 + (source.z - observer.z) ** 2,
    );
    return s * r > 0 ? (4 * s * r * c * c) / (s + r + direct) : 0;
  }

  #setNormal(x: number, y: number, z: number): void {
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    this.nx = x * scale;
    this.ny = y * scale;
    this.nz = z * scale;
  }

  /** Sets the end's direction and clearance on the unit sphere. False if it is under the surface. */
  #stretch(end: End): boolean {
    const h = this.height;
    const a = this.#a + h;
    const b = this.#b + h;
    let { x, y, z } = end;
    for (let round = 0; ; round++) {
      const ux = x / a;
      const uy = y / a;
      const uz = z / b;
      const inverseDistance = 1 / Math.sqrt(ux * ux + uy * uy + uz * uz);
      end.ux = ux * inverseDistance;
      end.uy = uy * inverseDistance;
      end.uz = uz * inverseDistance;
      end.clearance = 1 - end.w * inverseDistance;
      if (round === 3 || h === 0 || !(Math.abs(end.clearance) < NEAR)) break;
      // Adding the height to both radii only approximates the level surface. Shift the end by their gap beneath it.
      this.#setNormal(end.ux / a, end.uy / a, end.uz / b);
      const { nx, ny, nz } = this;
      const level2 = nx * nx + ny * ny;
      const onBody = 1 / Math.sqrt(this.#a ** 2 * level2 + (this.#b * nz) ** 2);
      const onStretched = 1 / Math.sqrt(a * a * level2 + (b * nz) ** 2);
      const outwards = a * a * onStretched - this.#a ** 2 * onBody - h;
      x = end.x + outwards * nx;
      y = end.y + outwards * ny;
      z = end.z + (b * b * onStretched - this.#b ** 2 * onBody - h) * nz;
    }
    if (Math.abs(end.clearance) < 8 * Number.EPSILON) end.clearance = 0;
    return end.clearance >= 0;
  }

  /** If `moves`, turns the normal by one Newton step. Otherwise records the path by way of the current normal. */
  #step(moves: boolean): void {
    const { nx, ny, nz, source, observer } = this;
    const a2 = this.#a * this.#a;
    const b2 = this.#b * this.#b;
    const level2 = nx * nx + ny * ny;
    const inverse = 1 / Math.sqrt(a2 * level2 + b2 * nz * nz);
    // The surface's radii of curvature, east to west and north to south.
    const N = a2 * inverse + this.height;
    const M = a2 * b2 * inverse * inverse * inverse + this.height;
    this.px = N * nx;
    this.py = N * ny;
    this.pz = (b2 * inverse + this.height) * nz;

    // At a pole any direction serves as east.
    const level = Math.sqrt(level2);
    const ex = level > 1e-100 ? -ny / level : 0;
    const ey = level > 1e-100 ? nx / level : 1;
    const sx = source.x - source.w * this.px;
    const sy = source.y - source.w * this.py;
    const sz = source.z - source.w * this.pz;
    const ox = observer.x - this.px;
    const oy = observer.y - this.py;
    const oz = observer.z - this.pz;
    const s = Math.sqrt(sx * sx + sy * sy + sz * sz);
    const r = Math.sqrt(ox * ox + oy * oy + oz * oz);
    const overS = 1 / (s + TINY);
    const overR = 1 / (r + TINY);
    const toSource = source.leg;
    toSource.x = (sx * ex + sy * ey) * overS;
    toSource.y = (sz * level - nz * (sx * ey - sy * ex)) * overS;
    toSource.z = (sx * nx + sy * ny + sz * nz) * overS;
    toSource.inverseLength = source.w * overS;
    const toObserver = observer.leg;
    toObserver.x = (ox * ex + oy * ey) * overR;
    toObserver.y = (oz * level - nz * (ox * ey - oy * ex)) * overR;
    toObserver.z = (ox * nx + oy * ny + oz * nz) * overR;
    toObserver.inverseLength = overR;
    this.#curvature.xx = 1 / N;
    this.#curvature.yy = 1 / M;
    const { x: east, y: north, divergence } = newtonStep(toSource, toObserver, this.#curvature, this.#newton);

    if (!moves) {
      // The rounding of the point disturbs the longer leg's direction less.
      const fromSource = toSource.inverseLength < overR;
      const x = fromSource ? toSource.x : toObserver.x;
      const y = fromSource ? toSource.y : toObserver.y;
      this.sourceRange = s / source.w;
      this.observerRange = r;
      this.cosIncidence = fromSource ? toSource.z : toObserver.z;
      this.sinIncidence = Math.sqrt(x * x + y * y);
      this.divergence = divergence;
      return;
    }
    const turnE = east * this.#curvature.xx;
    const turnN = north * this.#curvature.yy;
    this.#setNormal(nx + turnE * ex - turnN * nz * ey, ny + turnE * ey + turnN * nz * ex, nz + turnN * level);
    // Discount the rounding of the coordinates, which grazing incidence magnifies.
    const cosines = Math.abs(toSource.z) + Math.abs(toObserver.z);
    const moved = Math.abs(east) + Math.abs(north) - (16 * Number.EPSILON * N) / cosines;
    this.#relativeStep = (moved / cosines) * (toSource.inverseLength + overR + 2 / (cosines * N));
  }
}
