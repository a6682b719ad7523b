// Dispersion, interference, and the wavelengths that stand for red, green and blue.
//
// Each channel draws its own wavelength, in proportion to how strongly that channel responds to it, and takes all
// of that wavelength's light. So every sample of white light is exactly white, and the mean over samples is the
// integral over the spectrum.

import { clamp, dot, type Vector } from './vector.ts';

/** The helium d line, in nm, at which a glass's index is given. */
const D_LINE = 587.6;
const [VIOLET, RED] = [380, 720];

/**
 * Cauchy's equation: the index at a wavelength, less that at the d line, over (ior − 1) / abbe. By the definition of
 * the Abbe number, it differs by 1 between the hydrogen F and C lines.
 */
export const dispersionAt = (wavelength: number): number => 523655 * (wavelength ** -2 - D_LINE ** -2);

/** The CIE 1931 colour matching functions, as fitted by Wyman, Sloan and Shirley (2013). */
export function colorMatching(wavelength: number): Vector {
  const lobe = (peak: number, below: number, above: number): number =>
    Math.exp(-0.5 * ((wavelength - peak) / (wavelength < peak ? below : above)) ** 2);
  return [
    1.056 * lobe(599.8, 37.9, 31.0) + 0.362 * lobe(442.0, 16.0, 26.7) - 0.065 * lobe(501.1, 20.4, 26.2),
    0.821 * lobe(568.8, 46.9, 40.5) + 0.286 * lobe(530.9, 16.3, 31.1),
    1.217 * lobe(437.0, 11.8, 36.0) + 0.681 * lobe(459.0, 26.0, 13.8),
  ];
}

const XYZ_TO_SRGB: Vector[] = [
  [3.2406, -1.5372, -0.4986],
  [-0.9689, 1.8758, 0.0415],
  [0.0557, -0.204, 1.057],
];

/** For each channel, its response to each nanometre from the violet end. */
const RESPONSES = XYZ_TO_SRGB.map((row) =>
  Array.from({ length: RED - VIOLET }, (_, nm) => dot(row, colorMatching(VIOLET + nm + 0.5))),
);

/** For each channel, its response summed up to each nanometre. Pure colours lie outside sRGB, and are clipped to it. */
const CUMULATIVE = RESPONSES.map((responses) => {
  const sums = [0];
  for (const [nm, response] of responses.entries()) sums.push(sums[nm] + Math.max(response, 0));
  return sums;
});

/** In nm, for red, green and blue: the wavelength below which this share of the channel's response lies. */
export function wavelengthsAt(share: number): Vector {
  return CUMULATIVE.map((sums) => {
    const goal = clamp(share, 1e-6, 1 - 1e-6) * sums[RED - VIOLET];
    const above = sums.findIndex((sum) => sum > goal);
    return VIOLET + above - (sums[above] - goal) / (sums[above] - sums[above - 1]);
  }) as Vector;
}

/**
 * The colour of two waves' interference in white light, where their paths differ by so many nanometres: the mean of
 * the cosine of their phase, as each channel weighs the spectrum.
 */
export function fringeColor(difference: number): Vector {
  return RESPONSES.map((responses) => {
    const phaseAt = (nm: number): number => (2 * Math.PI * difference) / (VIOLET + nm + 0.5);
    const sum = responses.reduce((total, response, nm) => total + response * Math.cos(phaseAt(nm)), 0);
    return sum / responses.reduce((total, response) => total + response, 0);
  }) as Vector;
}
