// The shaders, and the builds that are made of them.

import backdrop from '../../../shaders/passes/backdrop.wgsl?linked';
import bounce from '../../../shaders/passes/bounce.wgsl?linked';
import develop from '../../../shaders/passes/develop.wgsl?linked';
import fullscreen from '../../../shaders/passes/fullscreen.wgsl?linked';
import glare from '../../../shaders/passes/glare.wgsl?linked';
import glints from '../../../shaders/passes/glints.wgsl?linked';
import probe from '../../../shaders/passes/probe.wgsl?linked';
import remix from '../../../shaders/passes/remix.wgsl?linked';
import smooth from '../../../shaders/passes/smooth.wgsl?linked';
import splat from '../../../shaders/passes/splat.wgsl?linked';
import stretch from '../../../shaders/passes/stretch.wgsl?linked';
import trace from '../../../shaders/passes/trace.wgsl?linked';
import unmix from '../../../shaders/passes/unmix.wgsl?linked';
import { assembled, type Shader } from './shader.ts';

export const SHADERS = {
  fullscreen,
  glints,
  splat,
  backdrop,
  trace,
  bounce,
  develop,
  unmix,
  smooth,
  remix,
  stretch,
  glare,
  probe,
};

/** The overrides of shaders/world/features.wgsl. */
const FEATURES = [
  'MIRRORED_LIGHT',
  'SPHERES',
  'SHELLS',
  'SCENERY',
  'SHINY_FLOOR',
  'NEAR_LIGHTS',
  'SIZED_LIGHTS',
  'LAMPS',
  'HAZE',
  'PLANETS',
  'PAPER',
  'CROWD',
] as const;
export type Feature = (typeof FEATURES)[number];

const usual = (...others: Feature[]): Feature[] => ['MIRRORED_LIGHT', 'NEAR_LIGHTS', 'SCENERY', ...others];
const SUNLIT_PLANET: Feature[] = ['MIRRORED_LIGHT', 'SPHERES', 'SIZED_LIGHTS', 'HAZE', 'PLANETS'];
const LAMPLIT = usual('SPHERES', 'SHINY_FLOOR', 'SIZED_LIGHTS', 'LAMPS', 'CROWD');

/**
 * Code that a scene never reaches still costs registers on a GPU, and its full time on a CPU
 * adapter. So the passes come in a few builds, and a scene gets the first that covers it.
 */
export const BUILDS: Feature[][] = [
  ['SPHERES', 'NEAR_LIGHTS', 'SCENERY'],
  usual('SPHERES'),
  usual('SHELLS'),
  usual('SPHERES', 'SHELLS'),
  usual('SPHERES', 'CROWD'),
  usual('SPHERES', 'SHINY_FLOOR'),
  LAMPLIT,
  usual('SPHERES', 'HAZE'),
  SUNLIT_PLANET,
  usual('SHELLS', 'HAZE'),
  FEATURES.filter((name) => name !== 'SHELLS'),
  [...FEATURES],
];

/** Likewise for the bounce pass, which always has the light by way of mirrors. */
export const BOUNCE_BUILDS: Feature[][] = [
  usual('SPHERES', 'CROWD'),
  usual('SPHERES', 'SHELLS', 'CROWD'),
  LAMPLIT,
  SUNLIT_PLANET,
  [...FEATURES],
];

export const buildFor = (needs: Feature[], builds: Feature[][] = BUILDS): Feature[] =>
  builds.find((build) => needs.every((name) => build.includes(name))) ?? needs;

/** A shader without the features that the build lacks. */
export const builtAs = ({ label, sources }: Shader, build: Feature[]): Shader =>
  assembled(
    label,
    sources,
    FEATURES.filter((name) => !build.includes(name)),
  );
