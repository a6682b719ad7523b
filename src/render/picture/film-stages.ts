// The stages that work on the film's pixels, and follow no paths from the camera.

import { clamp } from '../../optics/vector.ts';
import { widestBlur } from '../world/detail.ts';
import { FILTER_COST, TONE_MAP_COST, UPSCALE_COST } from './cost.ts';
import { BLOCK_SIZE, SUM_BYTES } from './film.ts';
import { levelStages, stepsOf } from './filters.ts';
import { extentOf, type Part, sampleUniform, sizeOf } from './part.ts';
import { lensSpacing } from './sampling.ts';
import { pixelsOf, scaled } from './size.ts';
import type { Stage } from './stage.ts';

export function emptyFilm(part: Part): Stage {
  const sum = SUM_BYTES * pixelsOf(sizeOf(part));
  const ofBounces = part.summary.bounces > 0 && { indirect_sum: sum, indirect_statistics: sum };
  return {
    // The glare's indirect draw has four vertices for each glint, and no glints yet.
    prepare: ({ device, buffers }) => device.queue.writeBuffer(buffers.draw, 0, new Uint32Array([4, 0, 0, 0])),
    clears: { final_samples: true, sum, ...ofBounces, ...(part.summary.hasLens && { bokeh_sum: sum }) },
  };
}

/** Stops the blocks of pixels that need no more than so many samples. A first check has no picture to compare with. */
export const convergenceCheck = (part: Part, samples: number, compares: boolean): Stage[] => [
  { uniforms: () => ({ check: { compares }, this_sample: sampleUniform(part, samples - 1) }) },
  {
    calls: [{ passes: ['convergence'] }],
    items: pixelsOf(scaled(sizeOf(part), 1 / BLOCK_SIZE)),
    cost: BLOCK_SIZE ** 2 * TONE_MAP_COST,
  },
];

/** With few samples light may be sparse, so the filter then spans up to a quarter of the picture. */
export function denoising(part: Part, samples: number): Stage[] {
  if (part.summary.bounces === 0) return [];
  const size = sizeOf(part);
  const levels = samples < 12 ? clamp(Math.log2(size.height / 4), 3, 7) : clamp(Math.log2(size.height / 12), 4, 5);
  const [steps, textures] = [stepsOf(Math.round(levels)), ['filtered', 'denoising']];
  return [
    { pass: 'demodulate', target: textures[steps.length % 2], size, cost: 2 * TONE_MAP_COST },
    ...levelStages(steps, textures, (filtered, target) => ({
      pass: 'denoise',
      aliases: { filtered },
      target,
      size,
      cost: FILTER_COST,
    })),
  ];
}

/** Blurs each pixel over the gaps between its points of the lens. */
export function defocusing(part: Part, samples: number): Stage[] {
  if (!part.summary.hasLens) return [];
  const size = sizeOf(part);
  const radius = widestBlur(part.summary, size) * lensSpacing(samples - 1);
  // The first level only reads the sums.
  const steps = [0, ...stepsOf(clamp(Math.ceil(Math.log2(radius)), 0, 7))];
  return levelStages(steps, ['defocused', 'defocusing'], (less_defocused, target) => ({
    pass: 'defocus',
    aliases: { less_defocused },
    target,
    size,
    cost: FILTER_COST,
  }));
}

/** Has the stages that follow, at the size of `to`, take in the light of a smaller part, or none. */
export const enlarging = (small: Part | undefined, to: Part): Stage => ({
  uniforms: () => ({ small_light: { size: extentOf(small ?? to), scale: (small?.scale ?? 0) / to.scale } }),
});

/** The uniform for the picture's last passes, and the stage that shows it. */
export function presenting(part: Part, gbufferWidth = 0): Stage[] {
  const [size, upscales] = [extentOf(part), part.scale < 1];
  const gbuffer = { gbuffer_scale: gbufferWidth / size[0], gbuffer_row_length: Math.ceil(gbufferWidth) };
  return [
    { uniforms: () => ({ preview: { size, upscale: 1 / part.scale, ...gbuffer } }) },
    { screen: part.screen, upscales, cost: upscales ? UPSCALE_COST : 0 },
  ];
}
