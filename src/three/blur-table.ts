// What a ball does to a distant light, for each width of blur. shaders/blurred.wesl reads it.
//
// The light is symmetric about its shadow's axis, so it depends on a point's angle θ from that axis and on the angular
// radius β of the ball from there. A row is for one β, at tan(β/2). A column is for one θ, at t / (1 + t), where
// t = tan(θ/2) / tan(β/2): the shadow's edge is then in the middle of every row. A texel holds two flux vectors, over
// sin²β: that of the light which stays white, less the light that the ball hides, and that of the light which it tints.

import { BLUR_LEVELS, BLUR_SLOTS, BLUR_STEP, HIDDEN_SLOT, LEAST_BLUR, METAL_SLOT } from 'virtual:three-shaders';
import { Data3DTexture, DataUtils, HalfFloatType, LinearFilter } from 'three';
import type { Ball } from './ball.ts';
import { METAL } from './optics.ts';
import type { Renderer } from './renderer.ts';

const [COLUMNS, ROWS] = [96, 48];
const RAYS = 256;
/** From one level to the next, light diffuses in so many steps. With fewer, its profile would have a sharp peak. */
const STEPS = 5;

/** One way in which a ray goes on: the angle that it turns by, and the white and tinted shares of its light. */
type Exit = [turn: number, white: number, tinted: number];

/** `ior` is infinite for metal. At 1 it gives the hidden light alone, as the tinted share. */
function exitsOf(ior: number, incidence: number): Exit[] {
  if (ior === 1) return [[0, 0, 1]];
  const [hidden, mirrored, outside]: [Exit, number, number] = [
    [0, -1, 0],
    2 * incidence - Math.PI,
    Math.cos(incidence),
  ];
  // Schlick's formula, as in three.js.
  if (ior === Infinity) return [hidden, [mirrored, (1 - outside) ** 5, 1 - (1 - outside) ** 5]];
  const refraction = Math.asin(Math.sin(incidence) / ior);
  const inside = Math.cos(refraction);
  const amplitude = (a: number, b: number): number => (a - b) / (a + b);
  const reflectance = (amplitude(outside, ior * inside) ** 2 + amplitude(ior * outside, inside) ** 2) / 2;
  const through = (chords: number): Exit => [
    mirrored + chords * (Math.PI - 2 * refraction),
    0,
    (1 - reflectance) ** 2 * reflectance ** (chords - 1),
  ];
  return [hidden, [mirrored, reflectance, 0], through(1), through(2), through(3)];
}

const incidenceOf = (ray: number): number => ((ray + 0.5) / RAYS) * (Math.PI / 2);

export const blurLevel = (width: number): number =>
  Math.min(Math.log(Math.max(width / LEAST_BLUR, 1)) / Math.log(BLUR_STEP), BLUR_LEVELS - 1);

/** The flux through each column's ring, of a light that gives the ball an irradiance of 1. */
function traceRow(rays: Exit[][], row: number): Float64Array {
  const flux = new Float64Array(4 * COLUMNS);
  rays.forEach((exits, ray) => {
    const incidence = incidenceOf(ray);
    const power = (Math.PI * Math.sin(2 * incidence) * Math.PI) / (2 * RAYS);
    // The angle between the ray and the radius, where it arrives.
    const slant = Math.asin((Math.sin(incidence) * 2 * row) / (1 + row * row));
    for (const [turn, white, tinted] of exits) {
      // The tangent of half its angle from the shadow's axis, with a sign for the side.
      const half = Math.tan((turn - slant) / 2);
      const place = Math.min(Math.max((COLUMNS * Math.abs(half)) / (Math.abs(half) + row) - 0.5, 0), COLUMNS - 1.001);
      const sideways = Math.sign(half) * Math.tan(slant);
      [white, white * sideways, tinted, tinted * sideways].forEach((share, channel) => {
        flux[4 * Math.floor(place) + channel] += power * share * (1 - (place % 1));
        flux[4 * Math.ceil(place) + channel] += power * share * (place % 1);
      });
    }
  });
  return flux;
}

/**
 * Calls `write` with the flux per solid angle at each level. A Gaussian blur on the sphere is the heat equation, which
 * is solved here by implicit steps on finite volumes. That keeps the flux exactly.
 */
function blurRow(flux: Float64Array, row: number, write: (level: number, values: Float64Array) => void): void {
  const angle = (column: number): number => 2 * Math.atan2(row * column, COLUMNS - column);
  const each = (value: (n: number) => number): number[] => Array.from({ length: COLUMNS }, (_, n) => value(n));
  const areas = each((n) => 2 * Math.PI * (Math.cos(angle(n)) - Math.cos(angle(n + 1))));
  // Between a ring and the next.
  const conductances = each((n) =>
    n + 1 < COLUMNS ? (2 * Math.PI * Math.sin(angle(n + 1))) / (angle(n + 1.5) - angle(n + 0.5)) : 0,
  );
  // The sideways parts point opposite ways across the axis, and so cancel there.
  const cancellations = each((n) => areas[n] / Math.sin(angle(n + 0.5)) ** 2);
  const values = flux.map((value, at) => value / areas[at >> 2]);
  const [pivots, links] = [new Float64Array(COLUMNS), new Float64Array(COLUMNS)];

  for (let level = 0, blurred = 0; level < BLUR_LEVELS; level++) {
    const variance = (LEAST_BLUR * BLUR_STEP ** level) ** 2;
    // With this time step the mean cosine comes out as exp(−variance).
    const time = Math.expm1((variance - blurred) / STEPS) / 2;
    blurred = variance;
    for (let channel = 0; channel < 4; channel++) {
      // Thomas's algorithm, for the tridiagonal system of one step.
      for (let n = 0; n < COLUMNS; n++) {
        links[n] = time * conductances[n];
        const before = n > 0 ? links[n - 1] * (1 - links[n - 1] * pivots[n - 1]) : 0;
        pivots[n] = 1 / (areas[n] + links[n] + before + (channel % 2) * time * cancellations[n]);
      }
      for (let step = 0; step < STEPS; step++) {
        for (let n = 0, carried = 0; n < COLUMNS; n++) {
          values[4 * n + channel] = (areas[n] * values[4 * n + channel] + carried) * pivots[n];
          carried = links[n] * values[4 * n + channel];
        }
        for (let n = COLUMNS - 2; n >= 0; n--)
          values[4 * n + channel] += links[n] * pivots[n] * values[4 * n + 4 + channel];
      }
    }
    write(level, values);
  }
}

export class BlurTable {
  readonly texture = Object.assign(new Data3DTexture(null, COLUMNS, ROWS, BLUR_SLOTS * BLUR_LEVELS), {
    type: HalfFloatType,
    minFilter: LinearFilter,
    magFilter: LinearFilter,
  });
  /** The index of refraction that each slot is filled for. It is 1 for the hidden light, and infinite for metal. */
  readonly #indices: number[] = [];

  #fill(slot: number, ior: number): void {
    if (this.#indices[slot] === ior) return;
    this.#indices[slot] = ior;
    this.texture.image.data ??= new Uint16Array(4 * COLUMNS * ROWS * BLUR_SLOTS * BLUR_LEVELS);
    const { data } = this.texture.image;
    const rays = Array.from({ length: RAYS }, (_, ray) => exitsOf(ior, incidenceOf(ray)));
    for (let y = 0; y < ROWS; y++) {
      const row = (y + 0.5) / ROWS;
      blurRow(traceRow(rays, row), row, (level, values) => {
        const start = 4 * COLUMNS * (y + ROWS * (slot * BLUR_LEVELS + level));
        for (let at = 0; at < values.length; at++) data[start + at] = DataUtils.toHalfFloat(values[at]);
      });
    }
    this.texture.needsUpdate = true;
  }

  /** A material can be compiled with the texture only once it has data. */
  reserve(): void {
    this.#fill(HIDDEN_SLOT, 1);
  }

  /** Glass that finds no slot free takes the nearest. */
  #slotsOf(balls: Ball[]): number[] {
    const wanted = balls.map(({ metalness, ior }) => (metalness >= METAL ? Infinity : Math.round(100 * ior) / 100));
    const glassSlots = Array.from({ length: BLUR_SLOTS - METAL_SLOT - 1 }, (_, n) => METAL_SLOT + 1 + n);
    return wanted.map((ior) => {
      if (!Number.isFinite(ior)) {
        this.#fill(METAL_SLOT, ior);
        return METAL_SLOT;
      }
      const isUnused = (slot: number): boolean => !wanted.includes(this.#indices[slot]);
      const free = glassSlots.find((slot) => !this.#indices[slot]) ?? glassSlots.find(isUnused);
      if (free && !this.#indices.includes(ior)) this.#fill(free, ior);
      const miss = (slot: number): number => Math.abs((this.#indices[slot] ?? Infinity) - ior);
      return glassSlots.reduce((best, slot) => (miss(slot) < miss(best) ? slot : best));
    });
  }

  /** Fills the slots that these balls need, and gives each one's. */
  update(renderer: Renderer, balls: Ball[]): number[] {
    const { version } = this.texture;
    const slots = this.#slotsOf(balls);
    // WebGPURenderer does not look at the textures of a mesh that has not changed.
    if (this.texture.version !== version) renderer.initTexture(this.texture);
    return slots;
  }

  /** Frees the GPU's copy. The slots stay filled, and are sent again when they are next drawn. */
  dispose(): void {
    this.texture.dispose();
    this.texture.needsUpdate = this.#indices.length > 0;
  }
}
