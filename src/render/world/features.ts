// The shaders' `@if` conditions. Code that a scene cannot reach would still cost registers and compile time, so
// each optional part of the renderer is linked only for the scenes that use it.

import type { Scene } from '../../scene/schema.ts';
import { bodiesOf } from '../../scene/shapes/shapes.ts';
import { hasChains } from './bodies.ts';
import { filmsOf } from './films.ts';
import { glassOf } from './glass.ts';
import { ballOf, isWide } from './lights.ts';
import { hasRoughSurface, hasShinyFloor } from './materials.ts';
import { hasFloorPairs, hasManyPairs } from './pairs.ts';

export const FEATURES = {
  SHELLS: (scene) => bodiesOf(scene).some(({ shape }) => shape.tag === 'SHELL'),
  PLATES: ({ plates = [] }) => plates.length > 0,
  SHINY_FLOOR: hasShinyFloor,
  FLOOR_PAIRS: hasFloorPairs,
  PLANETS: ({ spheres }) => spheres.some(({ material }) => material.type === 'planet'),
  GLASS: ({ spheres }) => spheres.some(glassOf),
  /** A light may show by a route that no solver gives. */
  LONG_ROUTES: (scene) => hasChains(scene) || scene.spheres.some(glassOf),
  FILMS: (scene) => filmsOf(scene).length > 0,
  INTERFERENCE: (scene) => filmsOf(scene).some(({ thickness }) => thickness !== undefined),
  ROUGH: hasRoughSurface,
  PATTERN: ({ floor }) => floor?.pattern !== undefined,
  BOUNCES: ({ display }) => Boolean(display?.bounces),
  LENS: ({ camera }) => Boolean(camera.aperture),
  HAZE: ({ haze }) => haze !== undefined,
  ENVIRONMENT: ({ environment }) => environment !== undefined,
  SIZED_LIGHTS: ({ lights }) => lights.some((light) => ballOf(light).radius > 0),
  /** Sized lights that cast wide penumbras, or may touch what they light. */
  WIDE_LIGHTS: ({ lights }) => lights.some(isWide),
  /** Pairs of light and body may be chosen by importance: by random walks always, and here in previews. */
  SAMPLED_PAIRS: hasManyPairs,
  /** Lights that are not distant. */
  LOCAL_LIGHTS: ({ lights }) => lights.some(({ type }) => type !== 'distant'),
  /** The formulae as Miller, Barnes and MacKenzie printed them, in place of the bisector form. */
  PAPER: ({ display }) => display?.solver === 'paper',
} satisfies Record<string, (scene: Scene) => boolean>;

export type Feature = keyof typeof FEATURES;

export const featuresOf = (scene: Scene): Feature[] =>
  (Object.keys(FEATURES) as Feature[]).filter((name) => FEATURES[name](scene));
