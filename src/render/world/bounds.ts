// A few cones that hold all of a narrow spotlight's light. Outside them the shader does not look at that light.

import type { Light, Scene } from '../../scene/schema.ts';
import type { Fields } from '../device/layout.ts';
import type { DrawnBody } from './bodies.ts';
import { ARRAYS } from './buffers.ts';
import { mayShineOn, type Pair } from './pairs.ts';
import { beamOf, beamOnto, type Cone, coneFields, reflectedCone } from './reach.ts';

/** With more, testing them would cost about what it saves. */
const MOST_CONES = ARRAYS.bounds.capacity / ARRAYS.lights.capacity;

/** Does the beam end on a mirror, with nothing on its way that could scatter it? */
function endsOnMirror({ floor, haze }: Scene, light: Light, bodies: DrawnBody[]): boolean {
  const isBare = ({ body }: DrawnBody): boolean => body.material.type === 'mirror' || body.material.type === 'metal';
  const isClear = ({ center, radius }: DrawnBody): boolean => !floor || center[1] - radius >= floor.height;
  if (haze || !beamOf(light)) return false;
  const lit = bodies.filter(mayShineOn(light, bodies));
  return lit.every(isBare) && lit.some((body) => body.shape.solid && isClear(body) && beamOnto(light, body));
}

/** The cones of its direct light, and those of its mirrored light. Undefined stands for anywhere. */
function conesOf(scene: Scene, light: Light, bodies: DrawnBody[], mirrors: DrawnBody[]): (Cone | undefined)[][] {
  const isUnbounded = mirrors.length >= MOST_CONES || (scene.floor?.finish ?? 'matte') !== 'matte';
  const reflected = (mirror: DrawnBody): Cone | undefined =>
    mirror.shape.solid ? reflectedCone(light, mirror) : undefined;
  return [
    endsOnMirror(scene, light, bodies) ? [] : [beamOf(light)],
    isUnbounded ? [undefined] : mirrors.map(reflected),
  ];
}

/** The shaders' `bounds`, and the bits of `lights_at` that are always set. */
export function boundsOf(scene: Scene, bodies: DrawnBody[], pairs: Pair[]): { bounds: Fields[]; unbounded: number } {
  const bounds: Fields[] = [];
  let unbounded = 0;
  for (const [index, light] of scene.lights.entries()) {
    const mirrors = pairs.filter((pair) => pair.light === index).map(({ mirror }) => bodies[mirror]);
    for (const [way, cones] of conesOf(scene, light, bodies, mirrors).entries()) {
      const light_bit = 2 ** (index + way * ARRAYS.lights.capacity);
      if (!cones.every((cone) => cone !== undefined)) unbounded += light_bit;
      else bounds.push(...cones.map((cone) => ({ ...coneFields(cone, scene), light_bit })));
    }
  }
  return { bounds, unbounded };
}
