// What a pixel sees of the light through a glass ball. That light is infinite on a fold and on the axis, but its
// mean over the pixel is not. Symbols as in docs/mathematics.md. Twin of shaders/optics/refracted_caustic.wesl.

import { softenedInverse } from './caustic.ts';
import { type GlassPath, type GlassPlane, paraxialSpread, weightsOf } from './refraction.ts';
import { TINY } from './solver.ts';

/**
 * Near the focus the fold and the axis meet, and their filters overlap. These limits on their widths were fitted
 * to keep the flux there.
 */
const FOLD_SHARE = 0.4;
const AXIS_SHARE = 0.5;

/**
 * The irradiance across the beam, over that which the ball's centre would get without the ball, if the surface
 * lost none. It is a mean over a footprint that is `width` radii across, and over indices `iorWidth` apart.
 */
export function glassConcentration(plane: GlassPlane, path: GlassPath, width: number, iorWidth = 0): number {
  const { ratios, gaps } = plane;
  const { sines, cosines, spreads, chords } = path;
  const bends = weightsOf(chords).map((weight, term) => -weight * ratios[term] * gaps[term]);
  const curvature = sines[0] * bends.reduce((total, bend, term) => total + bend / cosines[term] ** 3, 0);
  const aberration = bends.reduce((total, bend) => total + bend, 0) / 6;
  // The footprint, as an angle about the centre, and how far the index moves D.
  const angle = Math.min((width * ratios[2]) / cosines[2], 1);
  const dispersion = (2 * chords * sines[3] * ratios[3] * iorWidth) / cosines[3];
  // The J₂ that a receiver reaches by moving one footprint off the focus. J₁ is three times that.
  const focus = Math.cbrt(aberration * angle * angle);
  const offFold = Math.sqrt(2 * curvature * Math.hypot(angle, dispersion));
  const paraxial = paraxialSpread(plane, chords);
  const fold = Math.min(offFold, FOLD_SHARE * Math.max(-paraxial, 0)) ** 2 + TINY;
  const both = fold + 9 * focus * focus;
  // Glass that hardly bends light has J₁ = −(b + c) cos i. That falls to zero at the rim, which is no fold to soften.
  const unbent = cosines[0] * Math.max(ratios[1] + ratios[2], -paraxial);
  const inPlane = softenedInverse(spreads[0], Math.min(Math.sqrt(both), unbent), fold / both);
  const across = softenedInverse(spreads[1], Math.min(angle / (sines[0] + TINY), AXIS_SHARE * focus), 0);
  return (ratios[2] ** 2 * cosines[0] * inPlane * across) / (cosines[1] * cosines[2]);
}
