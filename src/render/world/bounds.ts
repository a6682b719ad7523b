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
  const lit = bodies.filter(mayShineOn(light, bodies));
  return !haze && lit.every(isBare) && lit.some((body) => body.shape.solid && isClear(body) && beamOnto(light, body));
}

/** Undefined if the light may go anywhere. */
function conesOf(scene: Scene, light: Light, bodies: DrawnBody[], mirrors: DrawnBody[]): Cone[] | undefined {
  const beam = beamOf(light);
  if (!beam || mirrors.length >= MOST_CONES) return undefined;
  const cones = mirrors.map((mirror) => (mirror.shape.solid ? reflectedCone(light, mirror) : undefined));
  if (!endsOnMirror(scene, light, bodies)) cones.push((scene.floor?.finish ?? 'matte') === 'matte' ? beam : undefined);
  return cones.every((cone) => cone !== undefined) ? cones : undefined;
}

/** The shaders' `bounds`, and a bit for each light that has none. */
export function boundsOf(scene: Scene, bodies: DrawnBody[], pairs: Pair[]): { bounds: Fields[]; unbounded: number } {
  const bounds: Fields[] = [];
  let unbounded = 0;
  for (const [index, light] of scene.lights.entries()) {
    const mirrors =
      light.type === 'spot' ? pairs.filter((pair) => pair.light === index).map(({ mirror }) => bodies[mirror]) : [];
    const cones = conesOf(scene, light, bodies, mirrors);
    if (!cones) unbounded |= 1 << index;
    for (const cone of cones ?? []) bounds.push({ ...coneFields(cone, scene), light_bit: 1 << index });
  }
  return { bounds, unbounded };
}
