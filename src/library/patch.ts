import { addScaled, scale, type Vector } from '../optics/vector.ts';
import { type Axes, axesAt, type Body, type Coordinates, coordinatesOf, curvatureRadii } from './geodesy.ts';

/**
 * A body's surface near one point, where it follows its circles of curvature. That is exact on a sphere. Offsets from
 * the point are in metres, with x forwards and y to the right.
 */
export class Patch {
  readonly axes: Axes;
  /** Radii of curvature. */
  readonly eastWest: number;
  readonly northSouth: number;
  readonly #height: number;
  /** The point of the ellipsoid under the patch's own. */
  readonly #foot: Vector;
  readonly #squaredAspect: number;
  #sin = 0;
  #cos = 1;

  constructor(body: Body, at: Coordinates, height: number) {
    const { primeVertical, meridional } = curvatureRadii(body, at.latitude);
    this.axes = axesAt(at);
    this.eastWest = primeVertical + height;
    this.northSouth = meridional + height;
    this.#height = height;
    this.#squaredAspect = (body.equatorialRadius / body.polarRadius) ** 2;
    this.#foot = scale(this.axes.up, primeVertical);
    this.#foot[2] /= this.#squaredAspect;
  }

  /** Turns x towards a direction's level part, given as its east and north components. */
  face(east: number, north: number): this {
    const level = Math.sqrt(east * east + north * north);
    // Straight up there is no plane of incidence, and the zone is widest from east to west.
    [this.#sin, this.#cos] = level > 1e-12 ? [east / level, north / level] : [1, 0];
    return this;
  }

  get forwards(): Vector {
    return addScaled(scale(this.axes.east, this.#sin), this.axes.north, this.#cos);
  }

  /** Of the circle that fits the surface in the direction (x, y). */
  curvature(x: number, y: number): number {
    const east = x * this.#sin + y * this.#cos;
    const north = x * this.#cos - y * this.#sin;
    return ((east * east) / this.eastWest + (north * north) / this.northSouth) / (x * x + y * y);
  }

  /** How far that circle lies below the tangent plane at (x, y). */
  sag(x: number, y: number): number {
    const curvature = this.curvature(x, y);
    const squared = x * x + y * y;
    return (curvature * squared) / (1 + Math.sqrt(1 - curvature * curvature * squared));
  }

  /** The place that lies x and y away, measured along the surface. */
  coordinatesAt(x: number, y: number): Coordinates {
    const { east, north, up } = this.axes;
    // The angles through which the vertical turns on the way.
    const eastwards = (x * this.#sin + y * this.#cos) / this.eastWest;
    const northwards = (x * this.#cos - y * this.#sin) / this.northSouth;
    const turn = Math.sqrt(eastwards * eastwards + northwards * northwards);
    const shortening = turn > 0 ? Math.sin(turn) / turn : 1;
    // The same journey on the ellipsoid itself, where a position gives its normal at once.
    const toEast = eastwards * (this.eastWest - this.#height);
    const toNorth = northwards * (this.northSouth - this.#height);
    const drop = ((toEast * eastwards + toNorth * northwards) * shortening ** 2) / (1 + Math.cos(turn));
    const reached = (axis: number): number =>
      this.#foot[axis] + (east[axis] * toEast + north[axis] * toNorth) * shortening - up[axis] * drop;
    return coordinatesOf([reached(0), reached(1), reached(2) * this.#squaredAspect]);
  }
}
