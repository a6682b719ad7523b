// The photon map of the chained light. It is traced once for a picture, and stays true while the camera moves.

import tally from '../../../shaders/film/tally.wesl?layout';
import importance from '../../../shaders/lights/importance.wesl?layout';
import photonsPass from '../../../shaders/passes/photons.wesl?layout';
import { clamp } from '../../optics/vector.ts';
import type { Size } from '../../scene/camera.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { dispatch, submit } from '../device/commands.ts';
import type { ComputePass, PhotonPasses } from '../device/pipelines.ts';
import type { Budget, Steps } from '../pacing/job.ts';
import { disperses, wavelengthFields } from '../world/glass.ts';
import { isSameBut } from '../world/motion.ts';
import { floorMapFields, photonTargetsOf } from '../world/photon-targets.ts';
import type { SceneSummary } from '../world/summary.ts';
import type { World } from '../world/world.ts';
import { FILTER_COST, photonCost } from './cost.ts';
import type { Film } from './film.ts';
import { MIN_THROUGHPUT, samplesFor } from './sampling.ts';
import { stepsOf, Tiler } from './tiler.ts';

const { PHOTON_WORKGROUP } = photonsPass.constants;
const { CELL_COLUMNS, MAX_CELLS } = importance.constants;

/** The photons for each pixel of a finished picture, and of a preview's sample. They take about a fifth of its time. */
const PHOTONS_PER_PIXEL = { finished: 4.5, preview: 0.5 };
/** A finished picture has at least the first number of photons. The second keeps a dispatch within WebGPU's limit. */
const [FEWEST_PHOTONS, MOST_PHOTONS] = [8000, 4_000_000];
/** Fewer photons than the first number would show as blotches in a preview. More than the second would not show. */
const [FEWEST_IN_PREVIEW, MOST_IN_PREVIEW] = [600, 250_000];
/** The most texels along the map's side. At 40 bytes for each texel, the map then takes 42 MB. */
const LARGEST_MAP = 1024;
/** Photons through dispersive glass are traced in this many rounds, each with wavelengths of its own. */
const WAVELENGTH_ROUNDS = 13;

/** The pilot photons, as a share of the others, and for each cell that they rate. */
const PILOT_SHARE = 0.1;
const PILOTS_PER_CELL = 5;
/** Fewer rows of cells than this tell the useful photons from the rest too roughly to be worth any pilots. */
const FEWEST_ROWS = 8;
/** The cost of adding up one cell's importance, which is serial. */
const CELL_COST = 300;

/** An irradiance that is white at any exposure, and that the shaders can still multiply by a texel's value. */
const BRIGHTEST = 1e28;

type Emission = { photons: number; are_pilots: boolean; targets: number; rows: number };

/** The number of photons for a finished picture, or for a capture with more or fewer samples than that. */
export function photonsFor(summary: SceneSummary, { width, height }: Size, samples: number): number {
  const photons = (PHOTONS_PER_PIXEL.finished * width * height * samples) / samplesFor(summary);
  return summary.hasPhotons ? clamp(Math.round(photons), FEWEST_PHOTONS, MOST_PHOTONS) : 0;
}

/** The number of photons for a preview whose light has so many samples of a pixel in all. */
export function previewPhotons(summary: SceneSummary, pixelSamples: number): number {
  const photons = Math.round(PHOTONS_PER_PIXEL.preview * pixelSamples);
  return summary.hasPhotons && photons >= FEWEST_IN_PREVIEW ? Math.min(photons, MOST_IN_PREVIEW) : 0;
}

const sideOf = (photons: number): number => clamp(8 * Math.ceil(Math.sqrt(photons) / 12), 32, LARGEST_MAP);

/** The filter's widest level has its taps about a 32nd of the map apart. */
const filterLevels = (side: number): number => Math.round(Math.log2(side / 16));

export function photonMapCost(summary: SceneSummary, photons: number): number {
  const side = sideOf(photons);
  return photons && photons * photonCost(summary) + side ** 2 * 2 * filterLevels(side) * FILTER_COST;
}

export class PhotonMap {
  #film: Film;
  /** The side of the film's textures for the map. */
  #capacity = 0;
  #held: { world: World; photons: number; region: Ball; scale: number } | undefined;

  constructor(film: Film) {
    this.#film = film;
  }

  /** The number of photons that the map holds for this scene. */
  photonsOf(summary: SceneSummary): number {
    return isSameBut('camera', summary, this.#held?.world) ? (this.#held?.photons ?? 0) : 0;
  }

  /** Gives the shaders a map of at least this many photons. The film must hold the world. */
  *provide(budget: Budget, world: World, passes: PhotonPasses, photons: number): Steps {
    const present = this.photonsOf(world);
    if (present === 0 || present < photons) {
      this.#held = undefined;
      if (photons > 0) yield* this.#trace(budget, world, passes, photons);
    }
    const { region = { center: [0, 0, 0], radius: 1 }, photons: count = 0, scale = 0 } = this.#held ?? {};
    this.#film.write('photon_map', floorMapFields(world.scene, region as Ball, sideOf(count), scale));
  }

  *#trace(budget: Budget, world: World, passes: PhotonPasses, photons: number): Steps {
    const { records, flux, region } = photonTargetsOf(world.scene, world.bodies);
    if (records.length === 0) return;
    const [film, side] = [this.#film, sideOf(photons)];
    const [size, bytes] = [{ width: side, height: side }, tally.structs.Tally.size * side ** 2];
    if (side > this.#capacity) {
      film.addBuffer('tallies', bytes);
      for (const name of ['pilot_importance', 'importance_before']) film.addBuffer(name, 4 * (MAX_CELLS + 1));
      for (const name of ['photon_flux', 'bandwidths', 'filtering']) film.addTexture(name, size);
      this.#capacity = side;
    }
    film.write('targets', records);
    film.write('photon_map', floorMapFields(world.scene, region, side, 0));
    submit(film.device, 'clear', (encoder) => {
      encoder.clearBuffer(film.buffers.tallies, 0, bytes);
      encoder.clearBuffer(film.buffers.pilot_importance);
    });

    const pilots = Math.ceil(PILOT_SHARE * photons);
    const rows = clamp(Math.floor(pilots / PILOTS_PER_CELL / CELL_COLUMNS), 1, MAX_CELLS / CELL_COLUMNS);
    const layout = { targets: records.length, rows };
    if (rows >= FEWEST_ROWS) yield* this.#emit(budget, world, passes, { ...layout, photons: pilots, are_pilots: true });
    yield* this.#emit(budget, world, passes, { ...layout, photons, are_pilots: false });

    const [tiler, steps] = [new Tiler(film, size), stepsOf(filterLevels(side) + 1)];
    const [bandwidth, spread] = [passes.bandwidth, passes.spread].map((pass) => ({ pass, cost: FILTER_COST }));
    // The first level of each pass only reads the tallies.
    yield* tiler.filter(budget, bandwidth, [0, ...steps.slice(0, -2)], ['bandwidths', 'filtering']);
    yield* tiler.filter(budget, spread, steps.toReversed(), ['photon_flux', 'filtering']);
    this.#held = { world, photons, region, scale: Math.min(flux / (2 * region.radius) ** 2, BRIGHTEST) };
  }

  /** Shares the photons out by what the pilots have found so far, and traces them. */
  *#emit(budget: Budget, world: World, passes: PhotonPasses, emission: Emission): Steps {
    const [film, cost] = [this.#film, photonCost(world)];
    const run = (pass: ComputePass, groups: number): void =>
      submit(film.device, pass.pipeline.label, (encoder) => dispatch(encoder, pass, film.groupFor(pass), groups));
    film.write('emission', emission);
    run(passes.importance, 1);
    budget.left -= emission.rows * CELL_COLUMNS * CELL_COST;

    const stride = disperses(world.scene) && !emission.are_pilots ? WAVELENGTH_ROUNDS : 1;
    for (let round = 0; round < stride; round++) {
      film.write('this_sample', { min_throughput: MIN_THROUGHPUT, ...wavelengthFields((round + 0.5) / stride, 0) });
      for (let first = round; first < emission.photons; ) {
        if (budget.left <= 0) yield;
        const affordable = PHOTON_WORKGROUP * Math.ceil(budget.left / cost / PHOTON_WORKGROUP);
        const count = Math.min(affordable, Math.ceil((emission.photons - first) / stride));
        film.write('emission', { ...emission, first, stride, count });
        run(passes.photons, Math.ceil(count / PHOTON_WORKGROUP));
        budget.left -= count * cost;
        first += count * stride;
      }
    }
  }
}
