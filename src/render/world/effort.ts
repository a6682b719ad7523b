// What one sample of the picture spends on each light.

import { viewScale } from '../../scene/edits.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import { ballOf, isWide } from './lights.ts';
import type { Pair } from './pairs.ts';

/** Points of a wide light for each sample of a surface. Fewer leave grain in a finished penumbra. */
const WIDE_RAYS = 8;
/** Points along a ray through haze, for light that shadows or a caustic may cut into shafts. */
const SHAFT_STEPS = 3;
/** In degrees. A ray crosses so little of a narrower spotlight that one point does as well. */
const NARROW_SPOT = 20;

/** The shaders' `Effort`. */
export type Effort = Record<
  'rays' | 'direct_steps' | 'mirrored_steps' | 'first_pair' | 'first_shell_pair' | 'end_pair',
  number
>;

/** A lamp that is small for the view casts narrow penumbras, where grain does not show. */
function raysOf(light: Light, scene: Scene): number {
  return isWide(light) && (light.type === 'distant' || ballOf(light).radius > 0.02 * viewScale(scene)) ? WIDE_RAYS : 1;
}

/** One point serves where its place follows the light closely: in a narrow beam, and in a planet's sunlit haze. */
function directSteps(light: Light, { haze }: Scene): number {
  const isEven = light.type === 'distant' && haze?.sphere !== undefined;
  return !isWide(light) && (isEven || (light.type === 'spot' && light.angle <= NARROW_SPOT)) ? 1 : SHAFT_STEPS;
}

export function effortsOf(scene: Scene, pairs: Pair[]): Effort[] {
  const hasShinyFloor = (scene.floor?.finish ?? 'matte') !== 'matte';
  let next = 0;
  return scene.lights.map((light, index) => {
    const first_pair = next;
    while (pairs[next]?.light === index && !pairs[next].shell) next++;
    const first_shell_pair = next;
    while (pairs[next]?.light === index) next++;
    const direct_steps = directSteps(light, scene);
    // What a convex mirror throws is smooth.
    const isSharp = isWide(light) || next > first_shell_pair || (hasShinyFloor && direct_steps > 1);
    const mirrored_steps = isSharp ? SHAFT_STEPS : 1;
    return { rays: raysOf(light, scene), direct_steps, mirrored_steps, first_pair, first_shell_pair, end_pair: next };
  });
}
