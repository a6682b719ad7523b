// The shaders' `@if` conditions. Code that a scene cannot reach would still cost registers and compile time, so
// each optional part of the renderer is linked only for the scenes that use it.

import type { Scene } from '../../scene/schema.ts';
import { shellCount } from '../../scene/shapes/shapes.ts';
import { glassOf } from './glass.ts';
import { ballOf, isWide } from './lights.ts';
import { hasShinyFloor } from './materials.ts';
import { hasManyPairs } from './pairs.ts';
import { hasWaves } from './waves.ts';

export const FEATURES = {
  SHELLS: (scene) => shellCount(scene) > 0,
  SHINY_FLOOR: hasShinyFloor,
  PLANETS: ({ spheres }) => spheres.some(({ material }) => material.type === 'planet'),
  GLASS: ({ spheres }) => spheres.some(glassOf),
  WAVES: hasWaves,
  HAZE: ({ haze }) => haze !== undefined,
  ENVIRONMENT: ({ environment }) => environment !== undefined,
  SIZED_LIGHTS: ({ lights }) => lights.some((light) => ballOf(light).radius > 0),
  /** Sized lights that cast wide penumbras, or may touch what they light. */
  LAMPS: ({ lights }) => lights.some(isWide),
  /** Pairs of light and mirror may be chosen by importance. The bounce pass always has this. */
  SAMPLED_PAIRS: hasManyPairs,
  /** Lights that the bounce pass may trace photons from. */
  NEAR_LIGHTS: ({ lights }) => lights.some(({ type }) => type !== 'distant'),
  PAPER: ({ display }) => display?.solver === 'paper',
} satisfies Record<string, (scene: Scene) => boolean>;

export type Feature = keyof typeof FEATURES;

export const featuresOf = (scene: Scene): Feature[] =>
  (Object.keys(FEATURES) as Feature[]).filter((name) => FEATURES[name](scene));
