// The stages that make the photon map of the chained light. It stays true while the camera moves.

import tally from '../../../shaders/film/tally.wesl?layout';
import importance from '../../../shaders/lights/importance.wesl?layout';
import { clamp } from '../../optics/vector.ts';
import type { Size } from '../../scene/camera.ts';
import { disperses, wavelengthFields } from '../world/glass.ts';
import { floorMapFields, photonTargetsOf } from '../world/photon-targets.ts';
import type { SceneSummary } from '../world/summary.ts';
import { photonCost } from './cost.ts';
import type { Film } from './film.ts';
import { filterStages, stepsOf } from './filters.ts';
import { MIN_THROUGHPUT, samplesFor } from './sampling.ts';
import type { Stage } from './stage.ts';

const { CELL_COLUMNS, MAX_CELLS } = importance.constants;

/** The photons for each pixel of a finished picture, and of a preview's sample. They take about a fifth of its time. */
const PHOTONS_PER_PIXEL = { finished: 4.5, preview: 0.5 };
/** A finished picture has at least the first number of photons. The second keeps a dispatch within WebGPU's limit. */
const [FEWEST_PHOTONS, MOST_PHOTONS] = [8000, 4_000_000];
/** Fewer photons than the first number would show as blotches in a preview. More than the second would not show. */
const [FEWEST_IN_PREVIEW, MOST_IN_PREVIEW] = [600, 250_000];
/** The most texels along the map's side. At 40 bytes for each texel, the map then takes 42 MB. */
const LARGEST_MAP = 1024;
/** Photons through dispersive glass are traced in this many stages, each with wavelengths of its own. */
const WAVELENGTH_STAGES = 13;

/** The pilot photons, as a share of the others, and for each cell that they rate. */
const PILOT_SHARE = 0.1;
const PILOTS_PER_CELL = 5;
/** Fewer rows of cells than this tell the useful photons from the rest too roughly to be worth any pilots. */
const FEWEST_ROWS = 8;
/** The cost of adding up one cell's importance, which is serial. */
const CELL_COST = 300;

/** An irradiance that is white at any exposure, and that the shaders can still multiply by a texel's value. */
const BRIGHTEST = 1e28;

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

/** Gives the shaders a map of at least so many photons, where the film's has `kept`. */
export function photonStages(summary: SceneSummary, photons: number, kept = 0): Stage[] {
  if (!summary.hasPhotons) return [];
  const { records, flux, region } = photonTargetsOf(summary);
  const count = records.length > 0 ? Math.max(photons, kept) : 0;
  const side = sideOf(count);
  const scale = count && Math.min(flux / (2 * region.radius) ** 2, BRIGHTEST);
  const map: Stage = { uniforms: () => ({ photon_map: floorMapFields(summary.scene, region, side, scale) }) };
  if (count <= kept) return [map];

  const pilots = Math.ceil(PILOT_SHARE * photons);
  const rows = clamp(Math.floor(pilots / PILOTS_PER_CELL / CELL_COLUMNS), 1, MAX_CELLS / CELL_COLUMNS);
  /** Shares the photons out by what the pilots have found so far, and traces them. */
  const emit = (total: number, are_pilots: boolean): Stage[] => {
    const stride = disperses(summary.scene) && !are_pilots ? WAVELENGTH_STAGES : 1;
    const emission = { photons: total, are_pilots, targets: records.length, rows, stride };
    const ofWavelengths = (first: number): Stage[] => [
      {
        uniforms: () => ({
          emission: { ...emission, first },
          this_sample: { min_throughput: MIN_THROUGHPUT, ...wavelengthFields((first + 0.5) / stride, 0) },
        }),
      },
      { calls: [{ passes: ['photons'] }], items: Math.ceil((total - first) / stride), cost: photonCost(summary) },
    ];
    return [
      { uniforms: () => ({ emission }) },
      { calls: [{ passes: ['importance'] }], items: 1, cost: rows * CELL_COLUMNS * CELL_COST },
      ...Array.from({ length: stride }, (_, first) => ofWavelengths(first)).flat(),
    ];
  };
  const bytes = tally.structs.Tally.size * side ** 2;
  const prepare = (film: Film): void => {
    film.reserve('tallies', { bytes });
    for (const name of ['pilot_importance', 'importance_before']) film.reserve(name, { bytes: 4 * (MAX_CELLS + 1) });
    for (const name of ['photon_flux', 'bandwidths', 'filtering']) film.reserve(name, { side });
  };
  const [size, steps] = [{ width: side, height: side }, stepsOf(filterLevels(side) + 1)];
  return [
    map,
    {
      prepare,
      uniforms: () => ({ targets: records }),
      clears: { tallies: bytes, pilot_importance: true },
      keeps: { photons: 0 },
    },
    ...(rows >= FEWEST_ROWS ? emit(pilots, true) : []),
    ...emit(photons, false),
    // The first level of each filter only reads the tallies.
    ...filterStages('bandwidth', size, [0, ...steps.slice(0, -2)], ['bandwidths', 'filtering']),
    ...filterStages('spread', size, steps.toReversed(), ['photon_flux', 'filtering']),
    { keeps: { photons } },
  ];
}
