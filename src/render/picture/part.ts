// One part of a picture, and the uniforms that say how it is traced.

import { focusOf, lensOf, type Size } from '../../scene/camera.ts';
import type { Fields } from '../device/layout.ts';
import { conventional, KINDS } from '../world/kinds.ts';
import type { SceneSummary } from '../world/summary.ts';
import { TILE_SIZE } from './film.ts';
import { MIN_THROUGHPUT, sampleFields } from './sampling.ts';
import { pixelsOf, scaled } from './size.ts';

/** A whole picture has one part. A preview may have several, each with its own size and kinds of light. */
export interface Part {
  summary: SceneSummary;
  /** The size at which the picture is shown, and the share of that width at which this part is traced. */
  screen: Size;
  scale: number;
  kinds: number;
  /** True for the canvas or a PNG, which have Compare's split, the glare, and lights that are seen directly. */
  forDisplay: boolean;
  /** True if the part has fewer pixels than the film, and so is enlarged by a pass or by the browser. */
  isEnlarged: boolean;
  /** A preview's paths take fewer branches, and its shadows' edges are filtered. */
  isPreview?: boolean;
  /** Further fields of the shaders' `Display`. */
  display: Fields;
}

/** A preview still follows the 4% that crown glass reflects, which may be all the colour that a tinted ball has. */
const PREVIEW_SAMPLE = { min_throughput: 0.006, shadow_filter: 0.7 };

export const hasGlints = ({ kinds }: SceneSummary): boolean => (kinds & KINDS.LAMP_IMAGES) !== 0;

/** A part's size as the shaders have it, which need not be a whole number of pixels. */
export const extentOf = ({ screen, scale }: Part): number[] =>
  [screen.width, screen.height].map((side) => Math.fround(side * scale));

export const sizeOf = ({ screen, scale }: Part): Size => scaled(screen, scale);

/** There is one for each pixel of the tiles that cover the part. */
export const pathsOf = (part: Part): number => TILE_SIZE ** 2 * pixelsOf(scaled(sizeOf(part), 1 / TILE_SIZE));

export const sampleUniform = ({ summary, forDisplay, isPreview, isEnlarged }: Part, index: number): Fields => ({
  ...sampleFields(summary, index, forDisplay),
  haze_dither: !isEnlarged,
  ...(isPreview ? PREVIEW_SAMPLE : { min_throughput: MIN_THROUGHPUT }),
});

const greatestCommonDivisor = (a: number, b: number): number => (b === 0 ? a : greatestCommonDivisor(b, a % b));

/** Steps of about the golden ratio spread any run of rows evenly over the picture. */
function rowStep(height: number): number {
  const rows = Math.ceil(Math.ceil(height) / TILE_SIZE);
  let step = Math.round(0.618 * rows);
  while (greatestCommonDivisor(step, rows) > 1) step++;
  return step;
}

export function partUniforms(part: Part): Record<'camera' | 'display' | 'this_sample', Fields> {
  const { summary, screen, scale, forDisplay } = part;
  const { right, up, forward, pixelSize } = lensOf(summary.scene.camera, screen);
  const { aperture = 0, blades = 0 } = summary.scene.camera;
  const { exposure = 0, glare = 1, split = 0 } = summary.scene.display ?? {};
  const [width, height] = extentOf(part);
  const kinds = part.kinds & ~(forDisplay ? 0 : KINDS.LAMPS_IN_SIGHT);
  return {
    camera: {
      ...{ right, up, forward, pixel_size: pixelSize / scale, upscale: 1 / scale },
      ...{ size: [width, height], row_length: Math.ceil(width), row_step: rowStep(height) },
      ...{ lens_radius: aperture / 2, inverse_focus: 1 / focusOf(summary.scene.camera), blades },
      white_point: forDisplay ? 2 ** -exposure : 0,
    },
    display: {
      ...{ kinds, conventional_kinds: conventional(kinds), split: forDisplay ? split * width : 0 },
      ...{ exposure: 2 ** exposure, glare, glints: hasGlints(summary), lists_all_glints: !forDisplay },
      overlays_glints: part.isEnlarged,
      ...part.display,
    },
    this_sample: sampleUniform(part, 0),
  };
}
