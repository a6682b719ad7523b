import type { Layer, Scene } from '../../scene/schema.ts';
import { shellCount } from '../../scene/shapes/shapes.ts';
import type { Feature } from '../device/builds.ts';
import { ballOf } from './lights.ts';

/** What a build of the trace pass must have to draw the scene. */
export function featuresOf(scene: Scene, layer: Layer): Feature[] {
  const needs: Record<Feature, boolean> = {
    MIRRORED_LIGHT: layer === 'all' || layer === 'reflected',
    SHELLS: shellCount(scene) > 0,
    SHINY_FLOOR: (scene.floor?.finish ?? 'matte') !== 'matte',
    SIZED_LIGHTS: scene.lights.some((light) => ballOf(light).radius > 0),
    HAZE: scene.haze !== undefined,
    PLANETS: scene.spheres.some(({ material }) => material.type === 'planet'),
    PAPER: scene.display?.solver === 'paper',
  };
  return (Object.keys(needs) as Feature[]).filter((name) => needs[name]);
}
