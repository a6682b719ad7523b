// The levels of the à-trous filters, as stages.

import type { Stage } from './stage.ts';

/** The steps of so many levels, from the narrowest. */
export const stepsOf = (levels: number): number[] => Array.from({ length: levels }, (_, level) => 2 ** level);

/**
 * A level for each step, to and fro between two textures or buffers. The last level writes the first of them, and the
 * first level reads `names[steps.length % 2]`.
 */
export const levelStages = (steps: number[], names: string[], level: (from: string, to: string) => Stage): Stage[] =>
  steps.flatMap((step, index) => [
    { uniforms: () => ({ level: { step, is_first: index === 0 } }) },
    level(names[(steps.length - index) % 2], names[(steps.length - index + 1) % 2]),
  ]);
