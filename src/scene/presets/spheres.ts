// Scenes of convex mirrors.

import { reflect } from '../../optics/solver.ts';
import { addScaled, type Vector } from '../../optics/vector.ts';
import { GOLDEN_ANGLE } from '../edits.ts';
import type { Light, Scene, Sphere } from '../schema.ts';
import { CHROME, COPPER, DUSK, GOLD, lacquer, resting, rounded, SILVER } from './props.ts';

/** A spotlight aimed so that its beam, by way of a ball, lands on the floor at x and z. */
function bounced(
  position: Vector,
  ball: Sphere,
  [x, z]: number[],
  angle: number,
  color: Vector,
  intensity: number,
): Light {
  const { normal } = reflect(position, [x, 0, z], ball.center, ball.radius);
  const target = addScaled(ball.center, normal, ball.radius).map(rounded) as Vector;
  return { type: 'spot', position, target, angle, softness: 0.5, color, intensity };
}

const [silverBall, goldBall] = [resting(0, 0, 1.15, SILVER), resting(-2.3, 0.7, 0.75, GOLD)];

export const GALLERY: Scene = {
  version: 1,
  camera: { position: [0.5, 2.3, 8.6], target: [0.45, 1.05, 0], fovY: 38 },
  floor: { height: 0, albedo: [0.62, 0.6, 0.58], pattern: { type: 'checker', size: 0.8, albedo: [0.24, 0.24, 0.26] } },
  sky: DUSK,
  lights: [
    { type: 'point', position: [-1.2, 2.8, 2.2], color: [1, 0.8, 0.58], intensity: 6 },
    bounced([2, 1.9, 3.4], silverBall, [1.9, 4.2], 8, [0.15, 0.6, 1], 640),
    bounced([-1.9, 1.7, 4], goldBall, [-2, 2.6], 5.5, [1, 0.42, 0.3], 800),
  ],
  spheres: [
    silverBall,
    goldBall,
    resting(2.15, 0.3, 0.62, COPPER),
    resting(1.05, 2.3, 0.26, lacquer([0.7, 0.03, 0.05])),
  ],
};

const hanging: Sphere[] = [
  { center: [-2.5, 2.7, 0], radius: 0.7, material: SILVER },
  { center: [0, 3.2, -0.6], radius: 1, material: SILVER },
  { center: [2.5, 2.5, 0.2], radius: 0.7, material: SILVER },
];

/** No lamp shines on the floor: all its light comes by way of the balls. */
export const DARK_ROOM: Scene = {
  version: 1,
  camera: { position: [0.7, 2.2, 11.5], target: [0.7, 1.5, 0], fovY: 38 },
  floor: { height: 0, albedo: [0.7, 0.7, 0.7], pattern: { type: 'grid', size: 0.8, albedo: [0.2, 0.2, 0.2] } },
  haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0, height: 12 },
  lights: [
    bounced([-4.4, 0.3, 1.6], hanging[0], [-1.1, 2], 2.6, [1, 0.22, 0.06], 3600),
    {
      type: 'spot',
      position: [0, 0.1, -2.6],
      target: hanging[1].center,
      angle: 15,
      softness: 0.2,
      color: [0.75, 0.7, 1],
      intensity: 130,
    },
    bounced([3.9, 0.3, 2.6], hanging[2], [1.2, 2], 2.6, [0.08, 0.45, 1], 3600),
  ],
  spheres: [...hanging, resting(0, 2.2, 0.4, GOLD)],
  display: { exposure: 1.5 },
};

/** Four equal spheres in a tetrahedron, each touching the other three. */
export const TOUCHING: Scene = {
  version: 1,
  camera: { position: [0.7, 2.4, 7.4], target: [0.45, 1.3, 0], fovY: 42 },
  floor: {
    height: 0,
    albedo: [0.42, 0.44, 0.5],
    finish: 'mirror',
    pattern: { type: 'grid', size: 1, albedo: [0.04, 0.04, 0.05] },
  },
  sky: DUSK,
  lights: [
    { type: 'point', position: [-2.3, 2.3, 2.2], color: [1, 0.4, 0.15], intensity: 30 },
    { type: 'point', position: [2.3, 2.8, 2], color: [0.15, 0.6, 1], intensity: 30 },
    { type: 'point', position: [0.6, 0.9, 3], color: [0.5, 1, 0.55], intensity: 12 },
  ],
  spheres: [
    resting(-1, 0.57735027, 1, SILVER),
    resting(1, 0.57735027, 1, SILVER),
    resting(0, -1.15470054, 1, COPPER),
    { center: [0, 2.63299317, 0], radius: 1, material: GOLD },
  ],
};

/** Seeds in a sunflower: each turned from the last by the golden angle, at an even density. */
export function sphereField(count: number): Scene {
  const materials = [SILVER, GOLD, CHROME, COPPER, SILVER, GOLD, lacquer([0.02, 0.16, 0.3])];
  return {
    version: 1,
    camera: { position: [1, 4.4, 13.2], target: [1, 0, 1], fovY: 40 },
    floor: { height: 0, albedo: [0.6, 0.6, 0.6], pattern: { type: 'checker', size: 1, albedo: [0.34, 0.34, 0.36] } },
    sky: DUSK,
    lights: [
      { type: 'point', position: [-3, 2.2, 2.5], color: [1, 0.55, 0.22], intensity: 22 },
      { type: 'point', position: [2.8, 2.2, -0.5], color: [0.2, 0.6, 1], intensity: 22 },
    ],
    spheres: Array.from({ length: count }, (_, seed) => {
      const [turn, spread] = [seed * GOLDEN_ANGLE, 0.76 * Math.sqrt(seed + 0.4)];
      const radius = rounded(0.36 + 0.1 * Math.cos(seed * 1.3));
      const material = materials[seed % materials.length];
      return resting(rounded(spread * Math.cos(turn)), rounded(spread * Math.sin(turn)), radius, material);
    }),
  };
}
