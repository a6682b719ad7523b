// Finds a sun in an image and takes it out, so that an exact distant light can stand in for it.

import { addScaled, degrees, dot, normalize, radians, type Vector } from '../optics/vector.ts';
import type { Sun } from '../scene/built-in-images.ts';
import { isBelowHorizon } from '../scene/environment.ts';
import { luminance, type Panorama, resampled, type Texel, texelsOf } from './panorama.ts';

/** A sun must lie within this angle of its brightest point. The sky around it is measured from there to `SURROUND`. */
const EXTENT = radians(7);
const SURROUND = radians(10);
/** A texel is part of the sun if it is this many times as bright as the sky around it. */
const CONTRAST = 12;
/** A sun must give at least this share of the mean irradiance that the whole image gives. */
const LEAST_SHARE = 0.03;
/** A source with more than this share of its flux beyond `EXTENT` is a window or a bright cloud. */
const MOST_SPILL = 0.02;
/** A sun that covers fewer texels than this is not resolved, and is taken to be no wider than the real one. */
const RESOLVED_TEXELS = 4;
const REAL_DIAMETER = 0.53;

const sum = (texels: Texel[], term: (texel: Texel) => number): number =>
  texels.reduce((total, texel) => total + term(texel), 0);

/** In a reduced copy, where a wide sun outweighs a hot pixel. */
function brightnessOf(image: Panorama): { brightest: Vector; meanIrradiance: number } {
  const small = resampled(image, Math.min(image.width, 256), Math.min(image.height, 128));
  const texels = [...texelsOf(small)];
  const level = ({ at }: Texel): number => luminance(small.data, at);
  return {
    brightest: texels.reduce((best, texel) => (level(texel) > level(best) ? texel : best)).direction,
    meanIrradiance: sum(texels, (texel) => level(texel) * texel.solidAngle) / 4,
  };
}

function texelsWithin(image: Panorama, axis: Vector, angle: number): Texel[] {
  const rowAt = (polar: number): number => Math.floor((image.height * polar) / Math.PI);
  const polar = Math.acos(axis[1]);
  const found: Texel[] = [];
  for (const texel of texelsOf(image, rowAt(polar - angle), rowAt(polar + angle) + 1)) {
    if (dot(texel.direction, axis) > Math.cos(angle)) found.push(texel);
  }
  return found;
}

/**
 * Paints the sun over with the sky that borders it, in place, and returns the light that was removed. The image and
 * that light together have the flux that the image had. Undefined, with the image unchanged, if there is no sun.
 */
export function extractSun(image: Panorama): Sun | undefined {
  const { data } = image;
  const level = ({ at }: Texel): number => luminance(data, at);
  const { brightest, meanIrradiance } = brightnessOf(image);
  const near = texelsWithin(image, brightest, SURROUND);
  const isOutside = ({ direction }: Texel): boolean => dot(direction, brightest) < Math.cos(EXTENT);
  const surround = Float64Array.from(near.filter(isOutside), level).sort();
  const threshold = CONTRAST * surround[surround.length >> 1];
  const bright = near.filter((texel) => level(texel) > threshold);
  const disc = bright.filter((texel) => !isOutside(texel));
  const fluxOf = (texels: Texel[]): number => sum(texels, (texel) => level(texel) * texel.solidAngle);
  if (disc.length === 0 || fluxOf(disc) < LEAST_SHARE * meanIrradiance) return undefined;
  if (fluxOf(bright.filter(isOutside)) > MOST_SPILL * fluxOf(disc)) return undefined;

  const inDisc = new Set(disc.map(({ at }) => at));
  const steps = [-4, 4, -4 * image.width, 4 * image.width];
  const border = near.filter(({ at }) => !inDisc.has(at) && steps.some((step) => inDisc.has(at + step)));
  const fill = [0, 1, 2].map((channel) => sum(border, ({ at }) => data[at + channel]) / (border.length || 1));
  let irradiance: Vector = [0, 0, 0];
  let centroid: Vector = [0, 0, 0];
  let peak = { level: 0, solidAngle: 0 };
  for (const { at, direction, solidAngle } of disc) {
    const excess = fill.map((value, channel) => data[at + channel] - value);
    irradiance = addScaled(irradiance, excess, solidAngle);
    centroid = addScaled(centroid, direction, luminance(excess) * solidAngle);
    if (luminance(excess) > peak.level) peak = { level: luminance(excess), solidAngle };
  }
  // A floor would block a light from below, where the image has a lamp on the ground or a reflection.
  if (isBelowHorizon(normalize(centroid))) return undefined;
  for (const { at } of disc) data.set(fill, at);

  // The size is that of an even disc with the same flux and the same peak, which a halo barely changes.
  const area = luminance(irradiance) / peak.level;
  const diameter = degrees(2 * Math.sqrt(area / Math.PI));
  const intensity = Math.max(...irradiance);
  return {
    direction: normalize(centroid),
    color: irradiance.map((value) => Math.max(value, 0) / intensity) as Vector,
    intensity,
    angularDiameter: area < RESOLVED_TEXELS * peak.solidAngle ? Math.min(diameter, REAL_DIAMETER) : diameter,
  };
}
