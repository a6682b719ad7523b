// Each material as the shaders' `Material`.

import { USUAL_OCTAVES } from '../../optics/terrain.ts';
import { planetAxes } from '../../scene/planet.ts';
import type { Material, Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';
import { glassFields } from './glass.ts';
import { wavesFields } from './waves.ts';

/** Complex indices for red, green and blue, rounded from the tables of Null-MC's Arc Shader. */
const METALS = {
  gold: { eta: [0.18, 0.42, 1.37], kappa: [3.42, 2.35, 1.77] },
  copper: { eta: [0.27, 0.68, 1.32], kappa: [3.61, 2.62, 2.29] },
  chrome: { eta: [3.64, 2.9, 1.99], kappa: [4.35, 4.23, 3.75] },
};

const FLOOR_GLOSS = 1.5;

export const hasShinyFloor = ({ floor }: Scene): boolean => (floor?.finish ?? 'matte') !== 'matte';

const mirror = (reflectance: number[]): Fields => ({ coated: { reflectance } });
const matte = (albedo: number[]): Fields => ({ coated: { albedo } });
const dielectric = (ior: number, albedo: number[]): Fields => ({ coated: { albedo, eta: [ior, ior, ior] } });

export function materialFields(material: Material, scene: Scene): Fields {
  switch (material.type) {
    case 'mirror':
      return mirror(material.reflectance);
    case 'metal':
      return { coated: METALS[material.metal] };
    case 'glossy':
      return dielectric(material.ior, material.albedo);
    case 'matte':
      return matte(material.albedo);
    case 'glass':
      return { ...dielectric(material.ior, [0, 0, 0]), glass: glassFields(material) };
    case 'planet': {
      const [meridian, , north] = planetAxes(material);
      const planet = { north, meridian, octaves: material.octaves ?? USUAL_OCTAVES };
      return {
        ...dielectric(material.ior, material.albedo),
        planet,
        waves: wavesFields(material.waves, material.ior, scene),
      };
    }
  }
}

/** A white floor. Its colour comes from its pattern. */
export function floorFields({ finish, waves }: NonNullable<Scene['floor']>, scene: Scene): Fields {
  const white = [1, 1, 1];
  if (finish === 'glossy') return { ...dielectric(FLOOR_GLOSS, white), waves: wavesFields(waves, FLOOR_GLOSS, scene) };
  return finish === 'mirror' ? { ...mirror(white), waves: wavesFields(waves, 0, scene) } : matte(white);
}
