// Glasses by name, with their index at 587.6 nm and their Abbe number.

import type { Glass } from './schema.ts';

export const GLASSES = {
  water: { ior: 1.3334, abbe: 55.8 },
  // Schott's N-BK7 and N-SF11.
  'crown glass': { ior: 1.5168, abbe: 64.2 },
  'dense flint': { ior: 1.7847, abbe: 25.7 },
  diamond: { ior: 2.4175, abbe: 55.3 },
} as const;

export type GlassName = keyof typeof GLASSES;
export const GLASS_NAMES = Object.keys(GLASSES) as GlassName[];

/** A glass keeps its name when its dispersion is switched off. */
export const glassName = ({ ior, abbe }: Glass): GlassName | undefined =>
  GLASS_NAMES.find((name) => GLASSES[name].ior === ior && (abbe === undefined || GLASSES[name].abbe === abbe));
