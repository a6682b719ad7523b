import type { Layer, Scene } from '../../scene/schema.ts';
import { shellCount } from '../../scene/shapes/shapes.ts';
import type { Feature } from '../device/builds.ts';
import type { Needs } from '../device/pipelines.ts';
import { UNCROWDED } from './crowd.ts';
import { ballOf, isWide } from './lights.ts';

/** What the shaders must have to draw a layer of the scene. */
export function needsOf(scene: Scene, layer: Layer): Needs {
  const bounces = layer === 'all' || layer === 'indirect' ? (scene.display?.bounces ?? 0) : 0;
  const mirrored = layer === 'all' || layer === 'reflected' || bounces > 0;
  const needs: Record<Feature, boolean> = {
    MIRRORED_LIGHT: mirrored,
    SPHERES: scene.spheres.length > 0,
    SHELLS: shellCount(scene) > 0,
    SCENERY: Boolean(scene.sky ?? scene.floor),
    SHINY_FLOOR: (scene.floor?.finish ?? 'matte') !== 'matte',
    NEAR_LIGHTS: scene.lights.some(({ type }) => type !== 'distant'),
    SIZED_LIGHTS: scene.lights.some((light) => ballOf(light).radius > 0),
    LAMPS: scene.lights.some(isWide),
    HAZE: scene.haze !== undefined,
    PLANETS: scene.spheres.some(({ material }) => material.type === 'planet'),
    PAPER: scene.display?.solver === 'paper',
    CROWD: mirrored && scene.lights.length * (scene.spheres.length + shellCount(scene)) > UNCROWDED,
  };
  return { features: (Object.keys(needs) as Feature[]).filter((name) => needs[name]), bounces };
}
