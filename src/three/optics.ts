// What a mesh's material does to light, as one set of numbers for the whole surface.

import { FILM_OPACITY } from 'virtual:three-shaders';
import { Color, type Material, MathUtils, type Mesh, type MeshPhysicalMaterial, type Texture } from 'three';
import { textureMean } from './texture-mean.ts';

/** The least metalness that counts as metal. */
export const METAL = 0.5;
/** Between these two roughnesses, the exact glints give way to three.js's own highlights. */
const [POLISHED, SATIN] = [0.1, 0.2];
/** Glass of a lower index hardly bends light. Its caustic would overlap the soft edge of its shadow, as a bright ring. */
const LEAST_IOR = 1.02;

export interface Optics {
  color: Color;
  metalness: number;
  ior: number;
  /** The share of the surface that lets light in. */
  transmission: number;
  /** The base-2 optical depth of one unit of length, in each channel. */
  attenuation: number[];
  /** How far the index of blue light lies above `ior`, and that of red below. */
  dispersion: number;
  /** The standard deviation by which its roughness turns a refracted ray, in radians. */
  blur: number;
  opacity: number;
  /** How much of three.js's highlight the exact glints replace. */
  glintShare: number;
  /** Is it glass of index 1, which neither reflects nor bends light? */
  isIndexMatched: boolean;
  /** Is it a film? Only its exact paths take it for one. For the rest it is a faint mirror. */
  isHollow?: boolean;
  /** The names of its maps that cannot be read, and count as white. */
  unreadMaps: string[];
}

/** drei's MeshTransmissionMaterial keeps `transmission` at 0, so that three.js draws no pass for it. */
type Surface = Partial<MeshPhysicalMaterial> & { _transmission?: number; normalNode?: unknown };

const dreiMaterials = new WeakMap<Mesh, Surface>();

export const materialsOf = (mesh: Mesh): Material[] => [mesh.material].flat().filter(Boolean);

/** While drei draws what lies behind its glass, it gives the mesh a ShaderMaterial that discards every pixel. */
export function surfaceOf(mesh: Mesh): Surface {
  const surface = (materialsOf(mesh)[0] ?? {}) as Surface;
  if ('isShaderMaterial' in surface) return dreiMaterials.get(mesh) ?? surface;
  // three.js's own glass has `_transmission` too, behind its `transmission`.
  if (surface._transmission && !surface.transmission) dreiMaterials.set(mesh, surface);
  else dreiMaterials.delete(mesh);
  return surface;
}

export const transmissionOf = (surface: Surface): number => surface.transmission || surface._transmission || 0;

/** By its factors alone, which its maps can only lower. */
export const mayBeSpecular = (surface: Surface): boolean =>
  (surface.metalness ?? 0) >= METAL || transmissionOf(surface) > 0;

/** A bubble is often given an index of 1, so that it bends nothing. Its film is then taken to be water. */
export const hollowOptics = ({ ior, glintShare, isIndexMatched }: Optics): Optics => ({
  ...opticsOf({ ior: isIndexMatched ? 1.33 : ior }, true),
  glintShare: isIndexMatched ? 1 : glintShare,
  opacity: FILM_OPACITY,
  isHollow: true,
});

/** A material that has no metalness, such as a basic one with an environment map, counts as a mirror. */
export function opticsOf(surface: Surface, isPolished: boolean): Optics {
  const unreadMaps: string[] = [];
  const mean = (name: 'map' | `${'metalness' | 'roughness' | 'transmission' | 'alpha'}Map`): Color => {
    const color = textureMean(surface[name] as Texture | undefined);
    if (!color) unreadMaps.push(name);
    return color ?? new Color();
  };
  const { color = new Color(), attenuationColor = new Color(), ior = 1.5, dispersion = 0, opacity = 1 } = surface;
  const metalness = (surface.metalness ?? 1) * mean('metalnessMap').b;
  const transmission = transmissionOf(surface) * mean('transmissionMap').r * (1 - metalness);
  const roughness = isPolished ? 0 : (surface.roughness ?? 0) * mean('roughnessMap').g;
  const isDented = !isPolished && (surface.normalMap || surface.bumpMap || surface.normalNode);
  const index = Math.max(ior, LEAST_IOR);
  const isIndexMatched = ior < LEAST_IOR && metalness === 0 && transmission > 0;
  return {
    color: color.clone().multiply(mean('map')),
    metalness,
    ior: index,
    transmission,
    // A black channel would absorb infinitely, and the shader multiplies this by lengths that may be 0.
    attenuation: attenuationColor
      .toArray()
      .map((channel) => -Math.log2(Math.max(channel, 1e-30)) / (surface.attenuationDistance || Infinity)),
    // As in three.js's transmission shader, but never down to an index of 1.
    dispersion: transmission > 0 ? (index - 1) * Math.min(0.025 * dispersion, 0.5) : 0,
    // A GGX facet's slope has the deviation roughness² / √2. Each of two faces turns a ray by about 1.5 (n − 1) of it.
    blur: transmission > 0 ? 1.5 * (index - 1) * roughness ** 2 : 0,
    opacity: surface.transparent || surface.alphaHash ? Math.min(opacity * mean('alphaMap').g, 1) : 1,
    glintShare: isDented || isIndexMatched ? 0 : 1 - MathUtils.smoothstep(roughness, POLISHED, SATIN),
    isIndexMatched,
    unreadMaps,
  };
}
