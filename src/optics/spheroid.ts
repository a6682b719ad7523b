// The specular point on a level surface at some height over an ellipsoid of revolution. The unknown is the
// surface's normal, which has no pole and gives latitude and longitude at once. The sphere's closed form
// gives the start, and Newton's method finishes. Symbols as in docs/mathematics.md.
//
// Tables have millions of rows, so this works in scalars, on one object that is used again and again.

import { root, visible } from './solver.ts';

const MAX_STEPS = 12;
/** Within this share of the radius, an end can tell the stretched surface from the true one. */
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
  readonly #a: number;
  readonly #b: number;
  #h = 0.5;
  /** Of the last step, as a share of the distance over which the problem is nearly linear. */
  #stride = 0.5;

  /** The equatorial and the polar radius. */
  constructor(a: number, b: number) {
    this.#a = a;
    this.#b = b;
  }

  /** For the ends that have been set, and a surface at height `h`. If it is `lost`, try `refine` from a better start. */
  solve(h: number): Outcome {
    const { source, observer } = this;
    this.#h = h;
    if (!this.#stretch(source)) return 'source inside';
    if (!this.#stretch(observer)) return 'observer inside';
    const alongX = source.ux + observer.ux;
    const alongY = source.uy + observer.uy;
    const alongZ = source.uz + observer.uz;
    const acrossX = source.ux - observer.ux;
    const acrossY = source.uy - observer.uy;
    const acrossZ = source.uz - observer.uz;
    const sin2 = 0.25 * (acrossX * acrossX + acrossY * acrossY + acrossZ * acrossZ);
    const cos2 = 0.25 * (alongX * alongX + alongY * alongY + alongZ * alongZ);
    // Stretching keeps what hides what.
    if (!visible(sin2, cos2, source.clearance, observer.clearance)) return 'hidden';
    const cosGamma = Math.sqrt(cos2);
    const d = 0.5 * (observer.clearance - source.clearance);
    const V = root(sin2, cos2, cosGamma, d, 0.5 * (source.clearance + observer.clearance));
    const along = (0.5 * (V * V - d * d * sin2)) / cosGamma;
    const flattening = (this.#a + h) / (this.#b + h);
    this.#aim(
      alongX * along + acrossX * d * V,
      alongY * along + acrossY * d * V,
      (alongZ * along + acrossZ * d * V) * flattening,
    );
    // An end on the surface is its own specular point.
    if (source.clearance > 0 && observer.clearance > 0) return this.refine(this.nx, this.ny, this.nz);
    this.#step(false);
    this.divergence = 1;
    return 'found';
  }

  /** Newton's method from a normal, on the surface of the last `solve`. */
  refine(x: number, y: number, z: number): Outcome {
    this.#aim(x, y, z);
    for (let step = 0; step < MAX_STEPS; step++) {
      this.#step(true);
      if (!(this.#stride < 1e-6)) continue;
      this.#step(false);
      return this.cosIncidence > 0 ? 'found' : 'lost';
    }
    return 'lost';
  }

  /** How much farther the echo travels than the direct ray, without cancellation. */
  get excessPath(): number {
    const { source, observer, sourceRange: s, observerRange: r, cosIncidence: c } = this;
    if (source.w === 0) return 2 * r * c * c;
    const direct = Math.sqrt(
      (source.x - observer.x) ** 2 + (source.y - observer.y) ** 2 + (source.z - observer.z) ** 2,
    );
    return s * r > 0 ? (4 * s * r * c * c) / (s + r + direct) : 0;
  }

  #aim(x: number, y: number, z: number): void {
    const scale = 1 / Math.sqrt(x * x + y * y + z * z);
    this.nx = x * scale;
    this.ny = y * scale;
    this.nz = z * scale;
  }

  /** False if the end is under the surface. */
  #stretch(end: End): boolean {
    const h = this.#h;
    const a = this.#a + h;
    const b = this.#b + h;
    let { x, y, z } = end;
    for (let round = 0; ; round++) {
      const nearness = 1 / Math.sqrt((x * x + y * y) / (a * a) + (z * z) / (b * b));
      end.ux = (x / a) * nearness;
      end.uy = (y / a) * nearness;
      end.uz = (z / b) * nearness;
      end.clearance = 1 - end.w * nearness;
      if (round === 3 || h === 0 || !(Math.abs(end.clearance) < NEAR)) break;
      // Adding the height to both radii is only nearly the surface. Move the end by the gap between the two beneath it.
      this.#aim(end.ux / a, end.uy / a, end.uz / b);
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

  /** Works out the path by way of the current normal, and if `moves`, turns that by one step of Newton's. */
  #step(moves: boolean): void {
    const { nx, ny, nz, source, observer } = this;
    const a2 = this.#a * this.#a;
    const b2 = this.#b * this.#b;
    const level2 = nx * nx + ny * ny;
    const inverse = 1 / Math.sqrt(a2 * level2 + b2 * nz * nz);
    // The surface's radii of curvature, east to west and north to south.
    const N = a2 * inverse + this.#h;
    const M = a2 * b2 * inverse * inverse * inverse + this.#h;
    this.px = N * nx;
    this.py = N * ny;
    this.pz = (b2 * inverse + this.#h) * nz;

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
    const overS = 1 / (s + 1e-100);
    const overR = 1 / (r + 1e-100);
    // Each leg's direction: east, north and up.
    const sE = (sx * ex + sy * ey) * overS;
    const sN = (sz * level - nz * (sx * ey - sy * ex)) * overS;
    const sU = (sx * nx + sy * ny + sz * nz) * overS;
    const oE = (ox * ex + oy * ey) * overR;
    const oN = (oz * level - nz * (ox * ey - oy * ex)) * overR;
    const oU = (ox * nx + oy * ny + oz * nz) * overR;

    // The Hessian of the path's length: a flat mirror's, and what curvature adds.
    const nearS = source.w * overS;
    const flatEE = (sN * sN + sU * sU) * nearS + (oN * oN + oU * oU) * overR;
    const flatNN = (sE * sE + sU * sU) * nearS + (oE * oE + oU * oU) * overR;
    const EN = -sE * sN * nearS - oE * oN * overR;
    const bend = Math.abs(sU) + Math.abs(oU);
    const EE = flatEE + bend / N;
    const NN = flatNN + bend / M;
    const overDeterminant = 1 / (EE * NN - EN * EN);

    if (!moves) {
      // The longer leg has the surer direction.
      const fromSource = nearS < overR;
      this.sourceRange = s / source.w;
      this.observerRange = r;
      this.cosIncidence = fromSource ? sU : oU;
      this.sinIncidence = Math.sqrt(fromSource ? sE * sE + sN * sN : oE * oE + oN * oN);
      this.divergence = Math.max((flatEE * flatNN - EN * EN) * overDeterminant, 0);
      return;
    }
    let pullE = sE + oE;
    let pullN = sN + oN;
    // At grazing incidence the sum cancels along the difference. Their product gives that part from the cosines.
    const apartE = sE - oE;
    const apartN = sN - oN;
    const apart2 = apartE * apartE + apartN * apartN;
    if (apart2 > 1) {
      const correction = ((oU + sU) * (oU - sU) - pullE * apartE - pullN * apartN) / apart2;
      pullE += correction * apartE;
      pullN += correction * apartN;
    }
    const east = (NN * pullE - EN * pullN) * overDeterminant;
    const north = (EE * pullN - EN * pullE) * overDeterminant;
    const turnE = east / N;
    const turnN = north / M;
    this.#aim(nx + turnE * ex - turnN * nz * ey, ny + turnE * ey + turnN * nz * ex, nz + turnN * level);
    // A step as short as the rounding of the coordinates, magnified at grazing incidence, is no step.
    const moved = Math.abs(east) + Math.abs(north) - (16 * Number.EPSILON * N) / bend;
    this.#stride = (moved / bend) * (nearS + overR + 2 / (bend * N));
  }
}
