import { degrees, radians } from '../optics/vector.ts';
import { BURNING_MIRROR, CUP, RING } from './presets/caustics.ts';
import { BURNING_GLASS, MARBLES, RAINBOW } from './presets/glass.ts';
import { rounded } from './presets/props.ts';
import { SUNSET, TITAN_WAVES } from './presets/seas.ts';
import { DARK_ROOM, GALLERY, sphereField, TOUCHING } from './presets/spheres.ts';
import { ADJACENCY, CASSINI, SHORE, TITAN } from './presets/titan.ts';
import type { Scene } from './schema.ts';
import { validateScene } from './validate.ts';

const preset = (name: string, title: string, scene: Scene): [string, { title: string; scene: Scene }] => [
  name,
  { title, scene: validateScene(scene) },
];

/** The preset that is named `default`, which a first visit shows. */
export const DEFAULT_SCENE = validateScene(GALLERY);

/** The names are in people's links: add to them, never remove. */
export const PRESETS = new Map([
  preset('ring', 'Ring', RING),
  preset('cup', 'Cup', CUP),
  preset('burning-mirror', 'Burning mirror', BURNING_MIRROR),
  preset('default', 'Dusk', GALLERY),
  preset('dark-room', 'Dark room', DARK_ROOM),
  preset('touching', 'Touching', TOUCHING),
  preset('field', '64 spheres', sphereField(64)),
  preset('titan', 'Titan', TITAN),
  preset('cassini', 'Cassini', CASSINI),
  preset('shore', 'Shore', SHORE),
  preset('adjacency', 'Adjacency', ADJACENCY),
  preset('marbles', 'Marbles', MARBLES),
  preset('burning-glass', 'Burning glass', BURNING_GLASS),
  preset('rainbow', 'Rainbow', RAINBOW),
  preset('titan-waves', 'Waves on Titan', TITAN_WAVES),
  preset('sunset', 'Sunset at sea', SUNSET),
]);

/** Presets are composed for a wide window. In a narrower one than this, the view widens to keep them whole. */
const NARROWEST = 1.25;

/** A preset's scene for a window of this width over height. */
export function framed(scene: Scene, aspect: number): Scene {
  if (!(aspect > 0 && aspect < NARROWEST)) return scene;
  const fovY = Math.min(2 * degrees(Math.atan((Math.tan(radians(scene.camera.fovY) / 2) * NARROWEST) / aspect)), 100);
  return { ...scene, camera: { ...scene.camera, fovY: rounded(fovY) } };
}

/** The preset that a validated scene is equal to, if any. */
export function presetNameOf(scene: Scene, aspect: number): string | undefined {
  // A drag through hundreds of spheres asks each frame, and then no preset is alike.
  const alike = [...PRESETS].filter(([, preset]) => preset.scene.spheres.length === scene.spheres.length);
  if (alike.length === 0) return undefined;
  const text = JSON.stringify(scene);
  return alike.find(([, preset]) => JSON.stringify(framed(preset.scene, aspect)) === text)?.[0];
}
