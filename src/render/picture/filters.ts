// The à-trous filters, as stages.

import type { Size } from '../../scene/camera.ts';
import type { PassName } from '../device/pipelines.ts';
import { FILTER_COST } from './cost.ts';
import type { Stage } from './stage.ts';

/** The steps of so many levels, from the narrowest. */
export const stepsOf = (levels: number): number[] => Array.from({ length: levels }, (_, level) => 2 ** level);

/**
 * A level for each step, to and fro between two textures. The last level draws on the first of them, and the first
 * level reads `textures[steps.length % 2]`.
 */
export const filterStages = (pass: PassName, size: Size, steps: number[], textures: string[]): Stage[] =>
  steps.flatMap((step, index) => {
    const [filtered, target] = [0, 1].map((ahead) => textures[(steps.length - index + ahead) % 2]);
    return [
      { uniforms: () => ({ level: { step, is_first: index === 0 } }) },
      { pass, aliases: { filtered }, target, size, cost: FILTER_COST },
    ];
  });
