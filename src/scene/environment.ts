// A scene's environment image, and the distant light that stands for the sun in it.

import { radians, scale, type Vec3, type Vector } from '../optics/vector.ts';
import { BUILT_IN_IMAGES, type BuiltInImage, isBuiltIn, type Lighting, type Sun } from './built-in-images.ts';
import { LIMITS } from './limits.ts';
import type { Environment, Light, Scene } from './schema.ts';

type Placement = NonNullable<Environment['sunPlacedFor']>;

/** With the defaults filled in. */
export const placementOf = ({ image, intensity = 1, rotation = 0 }: Environment): Placement => ({
  image,
  intensity,
  rotation,
});

/** About +y, anticlockwise as seen from above, by an angle in degrees. */
function turned(vector: Vec3, angle: number): Vector {
  const [sin, cos] = [Math.sin(radians(angle)), Math.cos(radians(angle))];
  return [vector[0] * cos + vector[2] * sin, vector[1], vector[2] * cos - vector[0] * sin];
}

export const isSun = (light: Light): light is Light & { type: 'distant' } =>
  light.type === 'distant' && !!light.fromImage;

/** By more than rounding, so that a sun on the horizon is not. */
export const isBelowHorizon = (direction: Vec3): boolean => direction[1] < -1e-6;

export const hasSunBelowHorizon = ({ lights }: Scene): boolean =>
  lights.some((light) => isSun(light) && isBelowHorizon(light.direction));

const adjusted = <T extends Pick<Sun, 'direction' | 'intensity'>>(sun: T, angle: number, gain: number): T => ({
  ...sun,
  direction: turned(sun.direction, angle),
  intensity: Math.min(sun.intensity * gain, LIMITS.intensity),
});

/** Whether the scene's lights have yet to be given this image's sun. */
export function needsSun({ environment }: Scene): boolean {
  if (!environment) return false;
  const [now, before] = [placementOf(environment), environment.sunPlacedFor];
  // A light that was dimmed to zero cannot be scaled back up.
  return before?.image !== now.image || (before.intensity === 0 && now.intensity > 0);
}

/** The scene with this sun, or none, in place of the last image's. */
export function withSun(scene: Scene, sun: Sun | undefined): Scene {
  if (!scene.environment) return scene;
  const { sunPlacedFor: _, ...environment } = scene.environment;
  const lights: Light[] = scene.lights.filter((light) => !isSun(light));
  if (!sun) return { ...scene, environment, lights };
  const placement = placementOf(environment);
  const light: Light = { type: 'distant', ...adjusted(sun, placement.rotation, placement.intensity), fromImage: true };
  const index = scene.lights.findIndex(isSun);
  lights.splice(index < 0 ? lights.length : index, 0, light);
  return { ...scene, environment: { ...environment, sunPlacedFor: placement }, lights };
}

/**
 * Turns and scales the sun by as much as the image has been since the sun was placed, which keeps any edits of the
 * light. A built-in image's sun is known, so it is also placed here. A user's has to wait for the image.
 */
export function withSunFollowing(scene: Scene): Scene {
  const { environment } = scene;
  if (!environment) return scene;
  const [now, before] = [placementOf(environment), environment.sunPlacedFor];
  if (!before || needsSun(scene)) {
    return isBuiltIn(now.image) ? withSun(scene, (BUILT_IN_IMAGES[now.image] as Lighting).sun) : scene;
  }
  if (now.rotation === before.rotation && now.intensity === before.intensity) return scene;
  const gain = before.intensity > 0 ? now.intensity / before.intensity : 1;
  return {
    ...scene,
    environment: { ...environment, sunPlacedFor: now },
    lights: scene.lights.map((light) => (isSun(light) ? adjusted(light, now.rotation - before.rotation, gain) : light)),
  };
}

/** By an angle in degrees. Its sun follows once the scene is validated. */
export function turnEnvironment({ environment }: Scene, angle: number): void {
  if (!environment) return;
  const rotation = placementOf(environment).rotation + angle;
  environment.rotation = rotation - 360 * Math.round(rotation / 360);
}

/** Takes away the image and its sun. */
export function removeEnvironment(draft: Scene): void {
  delete draft.environment;
  draft.lights = draft.lights.filter((light) => !isSun(light));
}

function fittedSky({ sky }: Lighting, environment: Environment): Scene['sky'] {
  const { intensity, rotation } = placementOf(environment);
  const scaled = (color: Vector): Vector =>
    scale(color, intensity).map((value) => Number(Math.min(value, LIMITS.radiance).toPrecision(3))) as Vector;
  return {
    zenith: scaled(sky.zenith),
    horizon: scaled(sky.horizon),
    glow: { direction: turned(sky.glow.direction, rotation), color: scaled(sky.glow.color) },
  };
}

/** For a link: a sky that is fitted to the image takes its place, and its sun stays as an ordinary light. */
export function withoutImage({ environment, ...scene }: Scene, lighting: Lighting | undefined): Scene {
  const lights = scene.lights.map((light): Light => {
    if (!isSun(light)) return light;
    const { fromImage: _, ...ordinary } = light;
    return ordinary;
  });
  return { ...scene, lights, ...(environment && lighting && { sky: fittedSky(lighting, environment) }) };
}

/** For a preset: a built-in image, and a sky like it to show until it has been fetched. */
export function builtIn(image: BuiltInImage, intensity = 1, rotation = 0): Pick<Scene, 'sky' | 'environment'> {
  const environment = { image, intensity, rotation };
  return { sky: fittedSky(BUILT_IN_IMAGES[image], environment), environment };
}
