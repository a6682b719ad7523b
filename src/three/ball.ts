// A ball's optics, as its material gives them.

import { Color, type Material, type Mesh, type MeshPhysicalMaterial, type Sphere, type Vector3 } from 'three';

/** The roughest material that counts as smooth, and the least metalness that counts as metal. */
const SMOOTH = 0.1;
const METAL = 0.5;

export interface Ball {
  mesh: Mesh;
  center: Vector3;
  radius: number;
  color: Color;
  metalness: number;
  ior: number;
  /** The share of the surface that lets light in. */
  transmission: number;
  /** The base-2 optical depth of one radius, in each channel. */
  absorption: number[];
}

export const materialsOf = (mesh: Mesh): Material[] => [mesh.material].flat().filter(Boolean);

const surfaceOf = (mesh: Mesh): Partial<MeshPhysicalMaterial> => (materialsOf(mesh)[0] as MeshPhysicalMaterial) ?? {};

export function isSpecular(mesh: Mesh): boolean {
  const { roughness = 1, metalness = 0, transmission = 0 } = surfaceOf(mesh);
  return roughness <= SMOOTH && (metalness >= METAL || transmission > 0);
}

/** Glass of index 1 neither reflects nor bends light. */
export const isIndexMatched = ({ ior, metalness, transmission }: Ball): boolean =>
  ior === 1 && metalness === 0 && transmission > 0;

/** A material that has no metalness, such as a basic one with an environment map, counts as a mirror. */
export function ballOf(mesh: Mesh, { center, radius }: Sphere): Ball {
  const { color = new Color(), metalness = 1, ior = 1.5, transmission = 0 } = surfaceOf(mesh);
  const { attenuationColor = new Color(), attenuationDistance } = surfaceOf(mesh);
  // A black channel would absorb infinitely, and the shader multiplies this by lengths that may be 0.
  const absorption = attenuationColor
    .toArray()
    .map((channel) => (-Math.log2(Math.max(channel, 1e-30)) * radius) / (attenuationDistance || Infinity));
  return {
    mesh,
    center,
    radius,
    color,
    metalness,
    ior: Math.max(ior, 1),
    transmission: transmission * (1 - metalness),
    absorption,
  };
}
