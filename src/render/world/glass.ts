// Glass balls, as the shaders take them.

import { dispersionAt, wavelengthsAt } from '../../optics/spectrum.ts';
import { addScaled, clamp, distance, normalize, smoothstep, subtract, type Vector } from '../../optics/vector.ts';
import type { Body, Glass, Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { Fields } from '../device/layout.ts';

export const glassOf = ({ material }: Body): Glass | undefined => (material.type === 'glass' ? material : undefined);

export const disperses = ({ spheres }: Scene): boolean => spheres.some((sphere) => glassOf(sphere)?.abbe);

/** The shaders' `Glass`. */
export const glassFields = ({ ior, tint = [1, 1, 1], abbe }: Glass): Fields => ({
  absorption: tint.map((share) => -Math.log(Math.max(share, 1e-30))),
  ior,
  dispersion: abbe ? (ior - 1) / abbe : 0,
});

/** A mean chord is 0.85 diameters long. Glass that hardly bends light hides only what it absorbs. */
export const glassClearness = ({ ior, tint = [1, 1, 1] }: Glass): number[] =>
  tint.map((share) => (1 - 0.25 * smoothstep(1, 1.2, ior)) * share ** 0.85);

/** The farthest focus, in radii. One that is further off, or a lamp too near to have one, gives a beam that is nearly even. */
const FARTHEST_FOCUS = 10;

/** The ends of the line along which a ball's refracted light is brightest: its back, and just past its focus. */
export function focalLine(light: Light, { center, radius }: Ball, { ior }: Glass): [Vector, Vector] {
  const toLight = light.type === 'distant' ? light.direction : subtract(light.position, center);
  const power = 2 - 2 / ior - (light.type === 'distant' ? 0 : radius / distance(light.position, center));
  const behind = (radii: number): Vector => addScaled(center, normalize(toLight), -radii * radius);
  return [behind(1), behind(1.2 / clamp(power, 1 / FARTHEST_FOCUS, 1))];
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
  // The wavelengths' spacing shrinks only as 1/√n, since each wavelength's fold is sampled only once.
  const spacing = between(share, 1.2 / Math.sqrt(index + 1)).map((gap, channel) => Math.min(gap, widest[channel]));
  return { dispersion: [...at(share), 0], dispersion_spacing: [...spacing, 0] };
}
