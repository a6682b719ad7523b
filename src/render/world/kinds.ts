// Which kinds of light each layer holds, as masks of shaders/integrator/kinds.wesl.

import layout from '../../../shaders/integrator/kinds.wesl?layout';
import type { Layer, Scene } from '../../scene/schema.ts';
import { canScatter } from './materials.ts';
import { needsPhotonMap } from './photon-targets.ts';

export const KINDS = layout.constants;
const { SKY_LIGHT, AMBIENT_LIGHT, DIRECT_LIGHT, CONNECTED_LIGHT, CHAINED_LIGHT } = KINDS;
const { DIRECT_IN_HAZE, LAMPS_IN_SIGHT, LAMP_IMAGES, LAMP_HITS, TRACED_GLINTS } = KINDS;
const DIRECT = DIRECT_LIGHT | DIRECT_IN_HAZE;
const GLINTS = LAMPS_IN_SIGHT | LAMP_IMAGES | TRACED_GLINTS;

/** The kinds of light that stay true while a light moves. */
export const SKY_KINDS = SKY_LIGHT | AMBIENT_LIGHT;

/** `reflected` and `refracted` differ in the pairs that are listed, and `indirect` in the stage that is run. */
const LAYER_KINDS: Record<Layer, number> = {
  all: SKY_LIGHT | DIRECT | CONNECTED_LIGHT | CHAINED_LIGHT | GLINTS,
  direct: DIRECT,
  reflected: CONNECTED_LIGHT,
  refracted: CONNECTED_LIGHT,
  chained: CHAINED_LIGHT,
  glints: GLINTS,
  indirect: DIRECT | CONNECTED_LIGHT | CHAINED_LIGHT,
};

/** The kinds of light that a layer holds, less any that this scene cannot have. */
export function kindsOf(scene: Scene, layer: Layer, bounces: number): number {
  const estimatesSky = layer === 'all' && bounces === 0 && Boolean(scene.sky ?? scene.environment);
  const lacking = (needsPhotonMap(scene) ? 0 : CHAINED_LIGHT) | (canScatter(scene) ? 0 : DIRECT | CONNECTED_LIGHT);
  return (LAYER_KINDS[layer] | (estimatesSky ? AMBIENT_LIGHT : 0)) & ~lacking;
}

/** What a conventional ray tracer finds of these kinds: no caustics, and a lamp's image only by hitting the lamp. */
export const conventional = (kinds: number): number =>
  (kinds & ~(CONNECTED_LIGHT | CHAINED_LIGHT | TRACED_GLINTS)) | (kinds & LAMP_IMAGES ? LAMP_HITS : 0);
