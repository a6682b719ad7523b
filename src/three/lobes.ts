// An environment as a sum of a few lobes, which are Gaussians on the sphere. A sun becomes a narrow lobe, and a
// window a few wider ones. They are a mixture of von Mises–Fisher distributions, fitted by expectation–maximisation.

import { MAX_LOBES } from 'virtual:three-shaders';
import { Color, Vector3 } from 'three';

export interface Lobe {
  direction: Vector3;
  /** Its standard deviation, in radians. The mean cosine of its light from `direction` is exp(−width²). */
  width: number;
  /** Its radiance, integrated over all directions. */
  irradiance: Color;
}

/**
 * The environment comes as small cells of eight numbers: the irradiance in red, green and blue, and the cell's solid
 * angle; and then the sum of its directions, each weighed by its light in all three channels, and a spare number.
 */
export const CELL_SIZE = 8;

/** A lobe this wide is even, to within 0.1%. */
const EVEN_WIDTH = 3;
/** f32 resolves no narrower lobe. */
const LEAST_WIDTH = 1e-3;
/** Steps of the fit after each new lobe, and at the end. */
const [FIRST_STEPS, LAST_STEPS] = [3, 6];
/** A new lobe, or a fit from scratch, must raise the mean log-likelihood by this much. */
const LEAST_GAIN = 0.005;
const GAIN_OVER_LAST_FIT = 0.03;

interface Fit {
  lobes: Lobe[];
  /** Of the lobes that this step began with: the mean log-likelihood, and the cell that they explain worst. */
  score: number;
  worst: number;
}

function lobeFrom(sums: ArrayLike<number>, at: number): Lobe {
  const irradiance = new Color(sums[at], sums[at + 1], sums[at + 2]);
  const heading = new Vector3(sums[at + 4], sums[at + 5], sums[at + 6]);
  const meanCosine = heading.length() / (irradiance.r + irradiance.g + irradiance.b);
  const width = Math.min(Math.sqrt(Math.max(-Math.log(meanCosine), LEAST_WIDTH ** 2)), EVEN_WIDTH);
  return { direction: heading.lengthSq() > 0 ? heading.normalize() : new Vector3(0, 1, 0), width, irradiance };
}

/** One step of expectation–maximisation. The lobes keep each channel's light, and the net direction, exactly. */
function improve(cells: Float32Array, lobes: Lobe[]): Fit {
  const total = lobes.reduce((sum, { irradiance: { r, g, b } }) => sum + r + g + b, 0);
  const terms = lobes.map(({ direction: { x, y, z }, width, irradiance: { r, g, b } }) => {
    // The concentration that has this mean cosine, by Banerjee et al. (2005).
    const cosine = Math.exp(-width * width);
    const kappa = (cosine * (3 - cosine * cosine)) / (1 - cosine * cosine);
    return { x, y, z, kappa, peak: (((r + g + b) / total) * kappa) / (-2 * Math.PI * Math.expm1(-2 * kappa)) };
  });
  const [sums, shares] = [new Float64Array(CELL_SIZE * lobes.length), new Float64Array(lobes.length)];
  let [score, light, worst, worstExcess] = [0, 0, 0, 0];
  for (let at = 0; at < cells.length; at += CELL_SIZE) {
    const flux = cells[at] + cells[at + 1] + cells[at + 2];
    if (flux === 0) continue;
    let density = 0;
    for (let n = 0; n < terms.length; n++) {
      const { x, y, z, kappa, peak } = terms[n];
      const exponent = kappa * Math.min((x * cells[at + 4] + y * cells[at + 5] + z * cells[at + 6]) / flux - 1, 0);
      // The first lobe takes whatever no other explains.
      shares[n] = (exponent > -30 ? peak * Math.exp(exponent) : 0) + (n === 0 ? 1e-12 : 0);
      density += shares[n];
    }
    for (let n = 0; n < terms.length; n++) {
      if (shares[n] === 0) continue;
      for (let k = 0; k < CELL_SIZE; k++) sums[CELL_SIZE * n + k] += (cells[at + k] * shares[n]) / density;
    }
    score += flux * Math.log(density);
    light += flux;
    const excess = flux * Math.log(flux / (total * density * cells[at + 3]));
    if (excess > worstExcess) [worst, worstExcess] = [at, excess];
  }
  // A lobe that is left with no light has no width.
  const next = lobes.map((_, n) => lobeFrom(sums, CELL_SIZE * n)).filter(({ width }) => width > 0);
  return { lobes: next, score: score / light, worst };
}

function refine(cells: Float32Array, lobes: Lobe[], steps: number): Fit {
  const fit = improve(cells, lobes);
  return steps > 1 ? refine(cells, fit.lobes, steps - 1) : fit;
}

/** Adds one lobe at a time, where the others leave the most light unexplained. */
function fitAfresh(cells: Float32Array): Fit {
  let fit = refine(cells, [{ direction: new Vector3(0, 1, 0), width: EVEN_WIDTH, irradiance: new Color() }], 2);
  while (fit.lobes.length < MAX_LOBES) {
    const seed = lobeFrom(cells, fit.worst);
    // It starts wider than its cell, so that it can grow to the whole of a source. It shrinks fast if that is small.
    const next = refine(cells, [...fit.lobes, { ...seed, width: 3 * seed.width }], FIRST_STEPS + 1);
    if (!(next.score > fit.score + LEAST_GAIN) || next.lobes.length <= fit.lobes.length) break;
    fit = next;
  }
  return refine(cells, fit.lobes, LAST_STEPS);
}

/** The light that differs between two states of an environment, as a share of the first's. */
export function changeBetween(first: Float32Array, second: Float32Array): number {
  let [change, light] = [0, 1e-30];
  for (let at = 0; at < first.length; at++) {
    if (at % CELL_SIZE === 3) continue;
    change += Math.abs(second[at] - first[at]);
    light += Math.abs(first[at]);
  }
  return change / light;
}

/** Follows a small change, in a fraction of the time that a new fit takes. */
export const moveLobes = (cells: Float32Array, last: Lobe[]): Lobe[] => refine(cells, last, LAST_STEPS).lobes;

/** The lobes of an environment's last state are kept and moved if they fit about as well, so that nothing flickers. */
export function fitLobes(cells: Float32Array, last: Lobe[] = []): Lobe[] {
  if (cells.every((value, at) => at % CELL_SIZE > 2 || value === 0)) return [];
  const fresh = fitAfresh(cells);
  const moved = last.length > 0 ? refine(cells, last, LAST_STEPS) : undefined;
  return (moved && moved.score > fresh.score - GAIN_OVER_LAST_FIT ? moved : fresh).lobes;
}
