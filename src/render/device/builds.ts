// The shaders, and the builds that are made of them.

import develop from '../../../shaders/passes/develop.wgsl?linked';
import fullscreen from '../../../shaders/passes/fullscreen.wgsl?linked';
import glare from '../../../shaders/passes/glare.wgsl?linked';
import glints from '../../../shaders/passes/glints.wgsl?linked';
import probe from '../../../shaders/passes/probe.wgsl?linked';
import splat from '../../../shaders/passes/splat.wgsl?linked';
import stretch from '../../../shaders/passes/stretch.wgsl?linked';
import trace from '../../../shaders/passes/trace.wgsl?linked';

export const SHADERS = { fullscreen, glints, splat, trace, develop, stretch, glare, probe };

/** The overrides of shaders/world/features.wgsl. */
export const FEATURES = [
  'MIRRORED_LIGHT',
  'SHELLS',
  'SHINY_FLOOR',
  'SIZED_LIGHTS',
  'HAZE',
  'PLANETS',
  'PAPER',
] as const;
export type Feature = (typeof FEATURES)[number];

/**
 * Code that a scene never reaches still costs registers on a GPU, and its full time on a CPU
 * adapter. So the trace pass comes in a few builds, and a scene gets the first that covers it.
 */
export const BUILDS: Feature[][] = [
  [],
  ['MIRRORED_LIGHT'],
  ['MIRRORED_LIGHT', 'SHINY_FLOOR', 'SIZED_LIGHTS'],
  ['MIRRORED_LIGHT', 'HAZE'],
  ['MIRRORED_LIGHT', 'SIZED_LIGHTS', 'HAZE', 'PLANETS'],
  ['MIRRORED_LIGHT', 'SHELLS'],
  ['MIRRORED_LIGHT', 'SHELLS', 'HAZE'],
  ['MIRRORED_LIGHT', 'SHINY_FLOOR', 'SIZED_LIGHTS', 'HAZE', 'PLANETS', 'PAPER'],
  [...FEATURES],
];

export const buildFor = (needs: Feature[]): Feature[] =>
  BUILDS.find((build) => needs.every((name) => build.includes(name))) ?? needs;

export const overridesOf = (build: Feature[]): Record<string, number> =>
  Object.fromEntries(FEATURES.map((name) => [name, Number(build.includes(name))]));
