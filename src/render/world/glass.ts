// Glass balls, as the shaders take them.

import { dispersionAt, wavelengthsAt } from '../../optics/spectrum.ts';
import { addScaled, distance, normalize, subtract } from '../../optics/vector.ts';
import type { Body, Glass, Light } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { Fields } from '../device/layout.ts';

export const glassOf = ({ material }: Body): Glass | undefined => (material.type === 'glass' ? material : undefined);

/** The shaders' `Glass`. */
export const glassFields = ({ ior, tint = [1, 1, 1], abbe }: Glass): Fields => ({
  absorption: tint.map((share) => -Math.log(Math.max(share, 1e-30))),
  ior,
  dispersion: abbe ? (ior - 1) / abbe : 0,
});

/**
 * Where a ball's refracted light is brightest, and over what distance. Spherical aberration puts that short of the
 * paraxial focus. A lamp that is too near for a focus lights the haze most just behind the ball.
 */
export function glassFocus(light: Light, { center, radius }: Ball, { ior }: Glass): Ball {
  const toLight = light.type === 'distant' ? light.direction : subtract(light.position, center);
  const power = 2 - 2 / ior - (light.type === 'distant' ? 0 : radius / distance(light.position, center));
  const reach = power > 0.1 ? Math.max(0.85 / power, 1) : 1;
  return {
    center: addScaled(center, normalize(toLight), -reach * radius),
    radius: radius * (power > 0.1 ? 0.15 * reach : 2),
  };
}

/**
 * The wavelengths of one sample of the picture, for the shaders' `Sample`. `share` picks them from each channel's
 * curve. The fourth is the d line.
 */
export function wavelengthFields(share: number, index: number): Fields {
  const at = (place: number): number[] => wavelengthsAt(place).map(dispersionAt);
  const between = (middle: number, width: number): number[] => {
    const [low, high] = [at(middle - width / 2), at(middle + width / 2)];
    return low.map((value, channel) => value - high[channel]);
  };
  // Red's curve has two lobes, and the gap between them is no measure of its samples' spacing.
  const widest = between(0.5, 0.5);
  const spacing = between(share, 1 / (index + 2)).map((gap, channel) => Math.min(gap, widest[channel]));
  return { dispersion: [...at(share), 0], dispersion_spacing: [...spacing, 0] };
}
