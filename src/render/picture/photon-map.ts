// The stages that make the photon map of the chained light.

import tally from '../../../shaders/film/tally.wesl?layout';
import importance from '../../../shaders/lights/importance.wesl?layout';
import { clamp } from '../../optics/vector.ts';
import type { Size } from '../../scene/camera.ts';
import type { Fields } from '../device/layout.ts';
import type { PassName } from '../device/pipelines.ts';
import { disperses, wavelengthFields } from '../world/glass.ts';
import { memoized } from '../world/memoized.ts';
import { photonTargetsOf } from '../world/photon-targets.ts';
import type { SceneSummary } from '../world/summary.ts';
import { chartsOf, SMALLEST_SIDE, seenFrom } from './charts.ts';
import { FILTER_COST, photonCost } from './cost.ts';
import type { Film } from './film.ts';
import { levelStages, stepsOf } from './filters.ts';
import type { PhotonMap } from './kept.ts';
import type { Quality, Request } from './request.ts';
import { MIN_THROUGHPUT, samplesFor } from './sampling.ts';
import { pixelsOf } from './size.ts';
import type { Stage } from './stage.ts';

const { CELL_COLUMNS, MAX_CELLS } = importance.constants;

/** The photons for each pixel of a finished picture, and of a preview's sample. */
const PHOTONS_PER_PIXEL = { small: 4.5, large: 1.7, preview: 0.5 };
/** A picture is small up to this many pixels. Faint light is smooth, so further pixels need fewer photons. */
const SMALL_PICTURE = 64_000;
/** The bounds on the photons of a finished picture, for each light. */
const [FEWEST_PHOTONS, MOST_PHOTONS] = [8000, 4_000_000];
/** Up to this many lights get photons of their own, and more share those. */
const MOST_LIGHTS = 4;
/** The shaders number the photons in f32. */
const MOST_IN_ALL = 2 ** 24;
/** Fewer photons than the first number would show as blotches in a preview. More than the second would not show. */
const [FEWEST_IN_PREVIEW, MOST_IN_PREVIEW] = [600, 250_000];
/** At 60 bytes for each texel, the largest map takes 51 MB. */
const [TEXELS_PER_PHOTON, MOST_TEXELS] = [0.4, 850_000];
/** A preview's few photons gather in the foci, which so few texels would blur. So a small map has more for each. */
const SMALL_MAP = { texels: 8000, perPhoton: 2 };
/** Photons through dispersive glass are traced in this many stages, each with wavelengths of its own. */
const WAVELENGTH_STAGES = 13;

/** The pilot photons, as a share of the others, and for each cell that they rate. */
const PILOT_SHARE = 0.1;
const PILOTS_PER_CELL = 5;
/** Fewer rows of cells than this tell the useful photons from the rest too roughly to be worth any pilots. */
const FEWEST_ROWS = 8;
/** The cost of adding up one cell's importance, which is serial. */
const CELL_COST = 300;

const lightsOf = (summary: SceneSummary): number => clamp(photonTargetsOf(summary).lights, 1, MOST_LIGHTS);

/** The number of photons for a finished picture, or for a capture with more or fewer samples than that. */
export function photonsFor(summary: SceneSummary, size: Size, samples: number): number {
  if (!summary.hasPhotons) return 0;
  const [pixels, { small, large }] = [pixelsOf(size), PHOTONS_PER_PIXEL];
  const wanted = large * pixels + (small - large) * Math.min(pixels, SMALL_PICTURE);
  const finished = clamp(wanted, FEWEST_PHOTONS, MOST_PHOTONS);
  const perLight = Math.max(Math.round((finished * samples) / samplesFor(summary)), FEWEST_PHOTONS);
  return Math.min(perLight * lightsOf(summary), MOST_IN_ALL);
}

/** The number of photons for a preview whose light has so many samples of a pixel in all. */
export function previewPhotons(summary: SceneSummary, pixelSamples: number): number {
  const photons = Math.round(PHOTONS_PER_PIXEL.preview * pixelSamples);
  return summary.hasPhotons && photons >= FEWEST_IN_PREVIEW ? Math.min(photons, MOST_IN_PREVIEW) : 0;
}

/** Does the film's map serve a picture? One that was made for another view has its detail amiss, but serves a preview. */
export function isMapKept({ summary, kept }: Request, { photons, isPreview }: Quality): boolean {
  const map = kept?.photonMap;
  if (!map) return photons === 0;
  const isSameView = JSON.stringify(map.summary.scene.camera) === JSON.stringify(summary.scene.camera);
  return map.photons >= photons && (isSameView || isPreview === true);
}

function texelsOf({ summary, photons }: PhotonMap): number {
  const ofEveryChart = 2 * (summary.bodies.length + 1) * SMALLEST_SIDE ** 2;
  const least = ofEveryChart + Math.min(SMALL_MAP.perPhoton * photons, SMALL_MAP.texels);
  return Math.round(clamp((TEXELS_PER_PHOTON * photons) / lightsOf(summary), least, MOST_TEXELS));
}

const chartsIn = memoized((map: PhotonMap): Fields[] => chartsOf(map.summary, map.size, texelsOf(map)));

/** Emits the photons, after pilots that find where they are of use. */
function emissionStages({ summary, photons }: PhotonMap): Stage[] {
  const pilots = Math.ceil(PILOT_SHARE * photons);
  const rows = clamp(Math.floor(pilots / PILOTS_PER_CELL / CELL_COLUMNS), 1, MAX_CELLS / CELL_COLUMNS);
  // With more photons, each blur takes in more of them and is still narrower, so both grain and blur vanish.
  const shared = {
    targets: photonTargetsOf(summary).records.length,
    rows,
    enough: (photons / lightsOf(summary)) ** 0.3,
  };
  // Two reflections on films, which are the first of their chained light, carry only a few thousandths.
  const min_throughput = MIN_THROUGHPUT / (summary.features.includes('FILMS') ? 20 : 1);
  const emit = (total: number, are_pilots: boolean): Stage[] => {
    const stride = disperses(summary.scene) && !are_pilots ? WAVELENGTH_STAGES : 1;
    const emission = { ...shared, photons: total, are_pilots, stride };
    const ofWavelengths = (first: number): Stage[] => [
      {
        uniforms: () => ({
          emission: { ...emission, first },
          this_sample: { min_throughput, ...wavelengthFields((first + 0.5) / stride, 0) },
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
  return [...(rows >= FEWEST_ROWS ? emit(pilots, true) : []), ...emit(photons, false)];
}

/** Turns the tallies into flux. The widest level has its taps about a 32nd of the largest chart apart. */
function filterStages(texels: number): Stage[] {
  const steps = stepsOf(Math.round(Math.log2(Math.sqrt(texels) / 8)));
  // The first level of each filter only reads the tallies. The spread reads the bandwidths where they were left.
  const filter = (pass: PassName, ofLevels: number[], buffers: string[]): Stage[] =>
    levelStages(ofLevels, buffers, (texels_before, texels_after) => ({
      calls: [{ passes: [pass], aliases: { texels_before, texels_after } }],
      items: texels,
      cost: FILTER_COST,
    }));
  const buffers = ['photon_flux', 'filtering'];
  return [
    ...filter('bandwidth', [0, ...steps.slice(0, -2)], steps.length % 2 ? buffers.toReversed() : buffers),
    ...filter('spread', steps.toReversed(), buffers),
  ];
}

/** Gives the shaders a map of at least the quality's photons. */
export function photonStages(request: Request, quality: Quality): Stage[] {
  const [{ summary, size, kept }, { photons }] = [request, quality];
  if (!summary.hasPhotons) return [];
  const { records } = photonTargetsOf(summary);
  const charts = (map?: PhotonMap): Stage => ({
    uniforms: () => ({
      charts: map
        ? seenFrom(chartsIn(map), summary.scene.camera.position)
        : Array(2 * summary.bodies.length + 2).fill({ radius: 1 }),
    }),
  });
  if (records.length === 0 || isMapKept(request, quality)) return [charts(kept?.photonMap)];

  const photonMap = { summary, size, photons };
  const texels = texelsOf(photonMap);
  const bytes = tally.structs.Tally.size * texels;
  const prepare = (film: Film): void => {
    film.reserve('tallies', { bytes });
    for (const name of ['pilot_importance', 'importance_before']) film.reserve(name, { bytes: 4 * (MAX_CELLS + 1) });
    for (const name of ['photon_flux', 'filtering']) film.reserve(name, { bytes: 16 * texels });
  };
  const clears = { tallies: bytes, pilot_importance: true } as const;
  return [
    charts(photonMap),
    { prepare, uniforms: () => ({ targets: records }), clears, keeps: { photonMap: undefined } },
    ...emissionStages(photonMap),
    ...filterStages(texels),
    { keeps: { photonMap } },
  ];
}
