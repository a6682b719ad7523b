// What one sample of the picture spends on each light.

import { viewScale } from '../../scene/edits.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import { ballOf, isWide } from './lights.ts';
import type { Pair } from './pairs.ts';

/** Points of a wide light for each sample of a surface. Fewer leave grain in a finished penumbra. */
const WIDE_RAYS = 8;

/** The shaders' `Effort`. */
export type Effort = Record<'rays' | 'first_pair' | 'first_shell_pair' | 'end_pair', number>;

/** A lamp that is small for the view casts narrow penumbras, where grain does not show. */
function raysOf(light: Light, scene: Scene): number {
  return isWide(light) && (light.type === 'distant' || ballOf(light).radius > 0.02 * viewScale(scene)) ? WIDE_RAYS : 1;
}

export function effortsOf(scene: Scene, pairs: Pair[]): Effort[] {
  let next = 0;
  return scene.lights.map((light, index) => {
    const first_pair = next;
    while (pairs[next]?.light === index && !pairs[next].shell) next++;
    const first_shell_pair = next;
    while (pairs[next]?.light === index) next++;
    return { rays: raysOf(light, scene), first_pair, first_shell_pair, end_pair: next };
  });
}
