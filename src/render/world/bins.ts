// Directions, in bins: each hemisphere's half of an octahedron, flattened to a square grid.

import layout from '../../../shaders/scene/culling.wesl?layout';
import { angleBetween, normalize, type Vector } from '../../optics/vector.ts';

/** This margin covers the f32 rounding of the shader's directions and positions. */
export const SLACK = 1e-3;

export class Bins {
  readonly side: number;
  readonly count: number;
  /** The cone around each bin: its axis, and the cosine and sine of its half angle. */
  #cones: Float64Array | undefined;

  constructor(side: number) {
    [this.side, this.count] = [side, 2 * side * side];
  }

  /** Twin of direction_bin in shaders/scene/culling.wesl. */
  of(x: number, y: number, z: number): number {
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
    return ((y < 0 ? this.side : 0) + this.#cell((x - z) / size)) * this.side + this.#cell((x + z) / size);
  }

  /**
   * Writes the bins that a cone may touch to `found`, from `start` on, and returns where they end. The cone
   * has a unit axis, and the sine of its half angle. From a sine of 1 on, it is all directions.
   */
  touched(x: number, y: number, z: number, sin: number, found: Uint16Array, start: number): number {
    if (!(sin < 1)) {
      for (let bin = 0; bin < this.count; bin++) found[start + bin] = bin;
      return start + this.count;
    }
    this.#cones ??= this.#conesAroundBins();
    const [cones, side, cos] = [this.#cones, this.side, Math.sqrt(1 - sin * sin)];
    const size = Math.abs(x) + Math.abs(y) + Math.abs(z);
    // A place on the square moves by at most √5 for each radian that its direction turns.
    const extent = Math.sqrt(5) * (Math.asin(sin) + SLACK);
    const [left, right] = [this.#cell((x + z) / size - extent), this.#cell((x + z) / size + extent)];
    const [top, bottom] = [this.#cell((x - z) / size - extent), this.#cell((x - z) / size + extent)];
    let end = start;
    for (let half = y > -sin - SLACK ? 0 : 1; half < (y < sin + SLACK ? 2 : 1); half++) {
      for (let row = half * side + top; row <= half * side + bottom; row++) {
        for (let bin = row * side + left; bin <= row * side + right; bin++) {
          const at = 5 * bin;
          const alignment = x * cones[at] + y * cones[at + 1] + z * cones[at + 2];
          if (alignment > cos * cones[at + 3] - sin * cones[at + 4]) found[end++] = bin;
        }
      }
    }
    return end;
  }

  #cell(place: number): number {
    return Math.min(Math.max(Math.floor((0.49999 * place + 0.5) * this.side), 0), this.side - 1);
  }

  /** A bin's edges are arcs between its corners, so the corners are farthest from its middle. */
  #conesAroundBins(): Float64Array {
    const { side, count } = this;
    const cones = new Float64Array(5 * count);
    for (let bin = 0; bin < count; bin++) {
      const at = (across: number, down: number): Vector => {
        const u = (2 * ((bin % side) + across)) / side - 1;
        const v = (2 * ((Math.floor(bin / side) % side) + down)) / side - 1;
        const y = 1 - Math.max(Math.abs(u), Math.abs(v));
        return normalize([(u + v) / 2, bin < count / 2 ? y : -y, (u - v) / 2]);
      };
      const axis = at(0.5, 0.5);
      const angle = SLACK + Math.max(...[at(0, 0), at(0, 1), at(1, 0), at(1, 1)].map((at) => angleBetween(axis, at)));
      cones.set([...axis, Math.cos(angle), Math.sin(angle)], 5 * bin);
    }
    return cones;
  }
}

/** The bins for rays from a body, whose own size blurs their direction. */
export const COARSE_BINS = new Bins(layout.constants.BODY_GRID);
/** The bins for rays from the camera or a light, through many bodies. */
export const FINE_BINS = new Bins(16);
