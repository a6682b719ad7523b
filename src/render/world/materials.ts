// Every material as the shader's one model: a mirror coat over a matte base.

import { fresnel } from '../../optics/radiometry.ts';
import { USUAL_OCTAVES } from '../../optics/terrain.ts';
import { scale, type Vector } from '../../optics/vector.ts';
import { planetAxes } from '../../scene/planet.ts';
import type { Material, Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';

/** Complex indices for red, green and blue, rounded from the tables of Null-MC's Arc Shader. */
const METALS = {
  gold: { eta: [0.18, 0.42, 1.37], kappa: [3.42, 2.35, 1.77] },
  copper: { eta: [0.27, 0.68, 1.32], kappa: [3.61, 2.62, 2.29] },
  chrome: { eta: [3.64, 2.9, 1.99], kappa: [4.35, 4.23, 3.75] },
};

const FLOOR_GLOSS = 1.5;

const sameAtAllAngles = (reflectance: number[]): Fields => ({ eta: reflectance, kappa: [-1, -1, -1] });
const dielectric = (albedo: number[], ior: number): Fields => ({ albedo, eta: [ior, ior, ior] });

export function materialFields(material: Material): Fields {
  switch (material.type) {
    case 'mirror':
      return sameAtAllAngles(material.reflectance);
    case 'metal':
      return METALS[material.metal];
    case 'glossy':
      return dielectric(material.albedo, material.ior);
    case 'matte':
      return { albedo: material.albedo, ...sameAtAllAngles([0, 0, 0]) };
    case 'planet': {
      const [meridian, , north] = planetAxes(material);
      return {
        ...dielectric(material.albedo, material.ior),
        north,
        meridian,
        octaves: material.octaves ?? USUAL_OCTAVES,
      };
    }
  }
}

/** Over all angles of incidence, roughly. */
export function meanReflectance(material: Material): Vector {
  if (material.type === 'mirror') return material.reflectance;
  if (material.type !== 'metal') return scale([1, 1, 1], material.type === 'matte' ? 0 : 0.1);
  const { eta, kappa } = METALS[material.metal];
  return eta.map((real, channel) => fresnel(0.6, real, kappa[channel])) as Vector;
}

/** A mirror floor keeps its colour in the base, where the pattern works on it: see `patterned`. */
export function floorFields({ albedo, finish }: NonNullable<Scene['floor']>): Fields {
  if (finish === 'glossy') return dielectric(albedo, FLOOR_GLOSS);
  return { albedo, ...sameAtAllAngles(finish === 'mirror' ? [1, 1, 1] : [0, 0, 0]) };
}
