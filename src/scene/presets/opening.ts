// What a first visit shows.

import { add, type Vector } from '../../optics/vector.ts';
import { builtIn, withSunFollowing } from '../environment.ts';
import type { Glass, Light, Scene } from '../schema.ts';
import { GOLD, resting, SILVER } from './props.ts';

/** At this index a low light comes to a focus about where it meets the floor, which draws the caustic out. */
const glass = (tint: Vector): Glass => ({ type: 'glass', ior: 1.32, tint });

const LAMP = { type: 'point', position: [-0.5, 2.3, -3], color: [1, 0.84, 0.62], intensity: 260 } satisfies Light;

/** The lamp on its figure of eight. `phase` counts the rounds, and at 0 the lamp is where the preset has it. */
export function driftedLight(phase: number): Light {
  const angle = 2 * Math.PI * phase;
  return { ...LAMP, position: add(LAMP.position, [1.3 * Math.sin(angle), 0.22 * Math.sin(2 * angle), 0]) };
}

const lagoon = withSunFollowing({
  version: 1,
  camera: { position: [0.5, 2.2, 7.5], target: [0.5, 0.68, 0], fovY: 37 },
  floor: { height: 0, albedo: [0.055, 0.055, 0.06], finish: 'glossy' },
  ...builtIn('sunset', 0.125),
  lights: [],
  spheres: [
    resting(1.35, -0.5, 1.05, SILVER),
    resting(-0.6, 0.3, 0.78, glass([1, 1, 1])),
    resting(-2.3, -1.3, 0.7, GOLD),
    resting(0.6, 1.45, 0.42, glass([1, 0.2, 0.12])),
    resting(-1.6, 1.2, 0.44, glass([0.15, 0.6, 1])),
    resting(2.15, 1.4, 0.36, GOLD),
  ],
  display: { glare: 2.5 },
});

/** The image's Sun is left out. It is faint and out of view, and a second light would nearly double the work. */
export const OPENING: Scene = { ...lagoon, lights: [LAMP] };
