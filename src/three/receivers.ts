// Which materials can show a caustic, and how.

import type { Material, Mesh, MeshBasicMaterial, ShaderMaterial } from 'three';

/**
 * A lit material shades the added light. A catcher draws only shadows, over the picture behind it, and the light
 * thins them. A baked catcher's shadows come from lights or views of its own.
 */
export type Receiver = 'lit' | 'catcher' | 'baked catcher';

const LIT = ['Standard', 'Lambert', 'Phong', 'Toon'].flatMap((kind) => [
  `isMesh${kind}Material`,
  `isMesh${kind}NodeMaterial`,
]);

/** drei's AccumulativeShadows has no flag or name, so its material is told by its uniforms. */
const isAccumulated = ({ uniforms, transparent }: ShaderMaterial): boolean =>
  transparent && ['map', 'color', 'blend', 'alphaTest', 'opacity'].every((name) => uniforms?.[name]);

/** drei's ContactShadows, like three.js's example, shows a render target on a plane that is flipped. */
const isContact = ({ scale }: Mesh, { isMeshBasicMaterial, transparent, map }: MeshBasicMaterial): boolean =>
  isMeshBasicMaterial && transparent && Boolean(map?.isRenderTargetTexture) && scale.y < 0;

export function receiverOf(mesh: Mesh, material: Material): Receiver | undefined {
  if (LIT.some((flag) => flag in material)) return 'lit';
  if ('isShadowMaterial' in material || 'isShadowNodeMaterial' in material) return 'catcher';
  const isBaked = isAccumulated(material as ShaderMaterial) || isContact(mesh, material as MeshBasicMaterial);
  return isBaked ? 'baked catcher' : undefined;
}
