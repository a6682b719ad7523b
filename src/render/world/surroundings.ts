// The floor, the sky and the haze, as the shaders' structs have them.

import patternLayout from '../../../shaders/materials/pattern.wesl?layout';
import { add, addScaled, normalize, scale, subtract, type Vec3 } from '../../optics/vector.ts';
import type { Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';
import { hasShinyFloor } from './materials.ts';

const { CHECKER, GRID } = patternLayout.constants;
/** The height of a floor that is not there: farther below than any ray goes. */
const NO_FLOOR = -4e12;

export const groundFields = (scene: Scene): Fields => ({
  height: scene.floor ? scene.floor.height - scene.camera.position[1] : NO_FLOOR,
  matte: !hasShinyFloor(scene),
});

export function patternFields({ floor, camera }: Scene): Fields {
  if (!floor?.pattern) return {};
  const { type, size, albedo } = floor.pattern;
  const offset = [(camera.position[0] / size) % 2, (camera.position[2] / size) % 2];
  const colors = { background: floor.albedo, foreground: albedo, tints_specular: floor.finish === 'mirror' };
  return { ...colors, kind: type === 'grid' ? GRID : CHECKER, cell_size: size, offset };
}

export function skyFields({ sky }: Scene): Fields {
  if (!sky) return {};
  const { zenith, horizon, clouds = 0 } = sky;
  const glow = sky.glow?.color ?? [0, 0, 0];
  // sky_radiance, averaged over the upper hemisphere by the cosine, with clouds over a tenth of it.
  const clear = addScaled(addScaled(scale(zenith, 14 / 15), horizon, 1 / 15), glow, 0.008);
  const underlight = glow.map((value) => value + 0.25 * Math.max(...glow));
  const cloud = addScaled(horizon, underlight, 0.2);
  const mean = add(scale(clear, 1 - 0.1 * clouds), scale(cloud, 0.1 * clouds));
  return { zenith, horizon, clouds, glow, glow_direction: normalize(sky.glow?.direction ?? [0, 0, 0]), mean };
}

export function hazeFields({ haze, floor, spheres, camera }: Scene): Fields {
  if (!haze) return {};
  const ground = haze.sphere === undefined ? undefined : spheres[haze.sphere];
  const center: Vec3 = ground?.center ?? [0, floor?.height ?? 0, 0];
  const layer = {
    center: subtract(center, camera.position),
    radius: ground?.radius ?? 0,
    axes: ground ? [1, 1, 1] : [0, 1, 0],
    top: haze.height,
  };
  return { layer, extinction: haze.extinction, albedo: haze.albedo, anisotropy: haze.anisotropy };
}
