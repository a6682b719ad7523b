// Each material as the shaders' `Material`.

import layout from '../../../shaders/materials/materials.wesl?layout';
import { USUAL_OCTAVES } from '../../optics/terrain.ts';
import { planetAxes } from '../../scene/planet.ts';
import type { Material, Scene } from '../../scene/schema.ts';
import { bodiesOf, type Placed } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { filmFields } from './films.ts';
import { glassClearness, glassFields } from './glass.ts';
import { wavesFields } from './waves.ts';

const { PATTERNED_MATERIAL, GLASS_MATERIAL, PLANET_MATERIAL, FILM_MATERIAL } = layout.constants;

/** The metals' complex indices for red, green and blue, rounded from the tables of Null-MC's Arc Shader. */
const METALS = {
  gold: { eta: [0.18, 0.42, 1.37], kappa: [3.42, 2.35, 1.77] },
  copper: { eta: [0.27, 0.68, 1.32], kappa: [3.61, 2.62, 2.29] },
  chrome: { eta: [3.64, 2.9, 1.99], kappa: [4.35, 4.23, 3.75] },
};

const FLOOR_GLOSS = 1.5;

export const hasShinyFloor = ({ floor }: Scene): boolean => (floor?.finish ?? 'matte') !== 'matte';

/** A dielectric reflects little of the light that falls on it, where a mirror or a metal reflects most. */
export const isDielectric = (material: Material): boolean => 'ior' in material;

/** Has it a diffuse lobe? */
export const scatters = (material: Material): boolean => 'albedo' in material;

export const hasMatteFloor = ({ floor }: Scene): boolean => floor !== undefined && floor.finish !== 'mirror';

export const scattersOffFloor = (scene: Scene): boolean =>
  scene.haze !== undefined || bodiesOf(scene).some(({ body }) => scatters(body.material));

export const canScatter = (scene: Scene): boolean => hasMatteFloor(scene) || scattersOffFloor(scene);

const mirror = (reflectance: number[]): Fields => ({ coated: { reflectance } });
const matte = (albedo: number[]): Fields => ({ coated: { albedo } });
const dielectric = (ior: number, albedo: number[]): Fields => ({ coated: { albedo, eta: [ior, ior, ior] } });

export function materialFields({ body, shape }: Placed, scene: Scene): Fields {
  const { material } = body;
  switch (material.type) {
    case 'mirror':
      return mirror(material.reflectance);
    case 'metal':
      return { coated: METALS[material.metal] };
    case 'glossy':
      return dielectric(material.ior, material.albedo);
    case 'matte':
      return matte(material.albedo);
    case 'glass': {
      const [glass, clearness] = [glassFields(material), glassClearness(material)];
      return { ...dielectric(material.ior, [0, 0, 0]), kind: GLASS_MATERIAL, glass, clearness };
    }
    case 'film': {
      const film = filmFields(material, shape.bounds(body), scene);
      return { kind: FILM_MATERIAL, film, clearness: film.tint };
    }
    case 'planet': {
      const [meridian, , north] = planetAxes(material);
      const planet = { north, meridian, octaves: material.octaves ?? USUAL_OCTAVES };
      return {
        ...dielectric(material.ior, material.albedo),
        kind: PLANET_MATERIAL,
        planet,
        ...wavesFields(material.waves, material.ior, scene),
      };
    }
  }
}

/** The floor's material. A floor with a pattern is white, and takes its colours from the pattern. */
export function floorFields({ finish, waves, pattern, albedo }: NonNullable<Scene['floor']>, scene: Scene): Fields {
  const [color, kind] = pattern ? [[1, 1, 1], { kind: PATTERNED_MATERIAL }] : [albedo, {}];
  if (finish === 'glossy')
    return { ...kind, ...dielectric(FLOOR_GLOSS, color), ...wavesFields(waves, FLOOR_GLOSS, scene) };
  return { ...kind, ...(finish === 'mirror' ? { ...mirror(color), ...wavesFields(waves, 0, scene) } : matte(color)) };
}

export const hasRoughSurface = (scene: Scene): boolean =>
  Boolean(scene.floor?.waves) || bodiesOf(scene).some((placed) => 'waves' in materialFields(placed, scene));
