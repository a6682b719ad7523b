import type { Size } from '../../scene/camera.ts';

/** Finer pixels than this cost much and show little. */
const MAX_PIXEL_RATIO = 2;

/** The canvas's size in device pixels, within the limits. Zero if the canvas is hidden. */
export function fullSize(shown: Size, pixelRatio: number, maxSide: number, maxPixels: number): Size {
  const { width, height } = shown;
  if (width * height === 0) return { width: 0, height: 0 };
  const fitting = Math.min(maxSide / width, maxSide / height, Math.sqrt(maxPixels / (width * height)));
  const ratio = Math.min(pixelRatio, MAX_PIXEL_RATIO, fitting);
  return { width: Math.max(Math.floor(width * ratio), 1), height: Math.max(Math.floor(height * ratio), 1) };
}

export const pixelsOf = ({ width, height }: Size): number => width * height;

/** The whole pixels that cover a size times a scale, rounded as the shaders round it. */
export const scaled = ({ width, height }: Size, scale: number): Size => ({
  width: Math.ceil(Math.fround(width * scale)),
  height: Math.ceil(Math.fround(height * scale)),
});
