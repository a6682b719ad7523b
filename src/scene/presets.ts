import type { Vector } from '../optics/vector.ts';
import type { Material, Scene, Sphere } from './schema.ts';
import { CASSINI, TITAN } from './titan.ts';
import { validateScene } from './validate.ts';

const GOLD: Material = { type: 'metal', metal: 'gold' };
const COPPER: Material = { type: 'metal', metal: 'copper' };
const CHROME: Material = { type: 'metal', metal: 'chrome' };
const SILVER: Material = { type: 'mirror', reflectance: [0.95, 0.95, 0.95] };
const lacquer = (albedo: Vector): Material => ({ type: 'glossy', albedo, ior: 1.5 });

const resting = (x: number, z: number, radius: number, material: Material): Sphere => ({
  center: [x, radius, z],
  radius,
  material,
});

const DUSK: Scene['sky'] = {
  zenith: [0.02, 0.045, 0.13],
  horizon: [0.2, 0.2, 0.33],
  glow: { direction: [-0.8, 0, -0.6], color: [1.7, 0.6, 0.2] },
  clouds: 0.7,
};

const gallery: Scene = {
  version: 1,
  camera: { position: [0.6, 2.5, 8.2], target: [0.35, 0.95, 0], fovY: 38 },
  floor: { height: 0, albedo: [0.62, 0.6, 0.58], pattern: { type: 'checker', size: 1, albedo: [0.3, 0.3, 0.32] } },
  sky: DUSK,
  lights: [
    { type: 'point', position: [-2.7, 2.6, 1.8], color: [1, 0.72, 0.42], intensity: 5 },
    {
      type: 'spot',
      position: [2.3, 2.9, 3],
      target: [0.2, 0.8, 0.5],
      angle: 7,
      softness: 0.4,
      color: [0.25, 0.65, 1],
      intensity: 420,
    },
    {
      type: 'spot',
      position: [-1, 3, 3.4],
      target: [-2.1, 0.45, 1.3],
      angle: 5.5,
      softness: 0.4,
      color: [1, 0.55, 0.3],
      intensity: 520,
    },
  ],
  spheres: [
    resting(0, 0, 1.15, SILVER),
    resting(-2.2, 0.9, 0.7, GOLD),
    resting(2.05, 0.7, 0.6, COPPER),
    resting(1.0, 2.3, 0.3, lacquer([0.5, 0.02, 0.04])),
  ],
};

const darkRoom: Scene = {
  version: 1,
  camera: { position: [0, 3, 10], target: [0.2, 1.5, 0], fovY: 40 },
  floor: { height: 0, albedo: [0.75, 0.75, 0.75], pattern: { type: 'grid', size: 1, albedo: [0.25, 0.25, 0.25] } },
  haze: { extinction: [0.03, 0.03, 0.03], albedo: [1, 1, 1], anisotropy: 0.2, height: 12 },
  lights: [
    {
      type: 'spot',
      position: [-3.8, 4.2, 1],
      target: [-0.3, 1.6, 0],
      angle: 3,
      softness: 0.4,
      color: [1, 0.35, 0.12],
      intensity: 1500,
    },
    {
      type: 'spot',
      position: [3.2, 4.4, 1],
      target: [2.4, 0.9, 1],
      angle: 3,
      softness: 0.4,
      color: [0.15, 0.5, 1],
      intensity: 1500,
    },
  ],
  spheres: [
    { center: [0, 2, 0], radius: 1, material: SILVER },
    resting(2.7, 0.8, 0.8, SILVER),
    resting(-2.6, 1, 0.7, SILVER),
    resting(-0.7, 2.4, 0.35, { type: 'matte', albedo: [0.85, 0.85, 0.85] }),
  ],
};

/** Four equal spheres in a tetrahedron, each touching the other three. */
const touching: Scene = {
  version: 1,
  camera: { position: [0.5, 2.6, 6.6], target: [0.2, 1.5, 0], fovY: 42 },
  floor: {
    height: 0,
    albedo: [0.42, 0.44, 0.5],
    finish: 'mirror',
    pattern: { type: 'grid', size: 1, albedo: [0.04, 0.04, 0.05] },
  },
  sky: DUSK,
  lights: [
    { type: 'point', position: [-2.4, 3, 2.2], color: [1, 0.4, 0.15], intensity: 30 },
    { type: 'point', position: [2.4, 2.6, 2], color: [0.15, 0.6, 1], intensity: 30 },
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
  const rounded = (value: number): number => Math.round(value * 1000) / 1000;
  return {
    version: 1,
    camera: { position: [0, 5.2, 11], target: [0.3, 0, 0.7], fovY: 40 },
    floor: { height: 0, albedo: [0.6, 0.6, 0.6], pattern: { type: 'checker', size: 1, albedo: [0.34, 0.34, 0.36] } },
    sky: DUSK,
    lights: [
      { type: 'point', position: [-3, 2.2, 2.5], color: [1, 0.55, 0.22], intensity: 22 },
      { type: 'point', position: [2.8, 2.2, -0.5], color: [0.2, 0.6, 1], intensity: 22 },
    ],
    spheres: Array.from({ length: count }, (_, seed) => {
      const [turn, reach] = [seed * Math.PI * (3 - Math.sqrt(5)), 0.76 * Math.sqrt(seed + 0.4)];
      const radius = rounded(0.36 + 0.1 * Math.cos(seed * 1.3));
      const material = materials[seed % materials.length];
      return resting(rounded(reach * Math.cos(turn)), rounded(reach * Math.sin(turn)), radius, material);
    }),
  };
}

const preset = (name: string, title: string, scene: Scene): [string, { title: string; scene: Scene }] => [
  name,
  { title, scene: validateScene(scene) },
];

export const DEFAULT_SCENE = validateScene(gallery);

/** The names are in people's links: add to them, never remove. */
export const PRESETS = new Map([
  preset('default', 'Dusk', gallery),
  preset('dark-room', 'Dark room', darkRoom),
  preset('touching', 'Touching', touching),
  preset('field', '64 spheres', sphereField(64)),
  preset('titan', 'Titan', TITAN),
  preset('cassini', 'Cassini', CASSINI),
]);

const NAMES = new Map([...PRESETS].map(([name, { scene }]) => [JSON.stringify(scene), name]));

/** The preset that a validated scene is equal to, if any. */
export const presetNameOf = (scene: Scene): string | undefined => NAMES.get(JSON.stringify(scene));
