import { clamp, degrees, radians } from '../optics/vector.ts';
import { BURNING_MIRROR, COFFEE, CUP, JEWEL, RING } from './presets/caustics.ts';
import { FAIRY_LIGHTS } from './presets/fairy-lights.ts';
import { BUBBLES, WHITTED } from './presets/films.ts';
import { BURNING_GLASS, IN_A_ROW, MARBLES, RAINBOW } from './presets/glass.ts';
import { OPENING } from './presets/opening.ts';
import { rounded } from './presets/props.ts';
import { CORNELL_BOX } from './presets/rooms.ts';
import { SUNSET, TITAN_WAVES } from './presets/seas.ts';
import { DARK_ROOM, GALLERY, sphereField, TOUCHING } from './presets/spheres.ts';
import { ADJACENCY, CASSINI, SHORE, TITAN } from './presets/titan.ts';
import type { Scene } from './schema.ts';
import { validateScene } from './validate.ts';

export interface Preset {
  title: string;
  /** One line on what to see and what to drag. */
  caption: string;
  scene: Scene;
}

const preset = (name: string, title: string, scene: Scene, caption: string): [string, Preset] => [
  name,
  { title, caption, scene: validateScene(scene) },
];

/** What a first visit shows. */
export const OPENING_SCENE = validateScene(OPENING);

/** The preset that is named `default`, which the benchmark measures. */
export const DEFAULT_SCENE = validateScene(GALLERY);

/** In the gallery's order. The names are in people's links: add to them, and never remove one or change its scene. */
export const PRESETS = new Map([
  preset('opening', 'Mirrors and glass', OPENING, 'Drag the light, and its caustics sweep the floor.'),
  preset(
    'fairy-lights',
    'Fairy lights',
    FAIRY_LIGHTS,
    'Every glint has its exact bokeh. Double-click a bauble to focus.',
  ),
  preset('bubbles', 'Soap bubbles', BUBBLES, 'Each has two glints, one from inside. Drag a bubble.'),
  preset('marbles', 'Marbles', MARBLES, 'Each marble focuses a flame of its colour. Drag one.'),
  preset('cornell-box', 'Cornell box', CORNELL_BOX, 'A mirror ball and a glass ball in the old room. Drag the lamp.'),
  preset('in-a-row', 'In a row', IN_A_ROW, 'Each fan of light has been through two balls. Drag the lamp.'),
  preset('jewel', 'Gold ring', JEWEL, 'The band draws a heart of light. Drag the lamp round it.'),
  preset('whitted', 'Whitted', WHITTED, 'Turner Whitted’s scene of 1980, with its caustics. Drag a ball.'),
  preset('sunset', 'Sunset at sea', SUNSET, 'Waves spread one glint into a path. Drag the Sun.'),
  preset('rainbow', 'Rainbow', RAINBOW, 'One ball of water throws two bows. Drag it in the beam.'),
  preset('coffee', 'Coffee', COFFEE, 'The bright cusp in every cup. Drag the light.'),
  preset('burning-glass', 'Burning glass', BURNING_GLASS, 'Haze shows a ball’s focus. Drag the ball across the beam.'),
  preset(
    'burning-mirror',
    'Burning mirror',
    BURNING_MIRROR,
    'A concave mirror focuses a beam in haze. Drag the mirror.',
  ),
  preset('dark-room', 'Dark room', DARK_ROOM, 'Only mirrors light the floor. Drag a ball out of its beam.'),
  // Titan.
  preset('titan', 'Titan', TITAN, 'The Sun glints off a sea, through haze. Drag the view.'),
  preset('titan-waves', 'Waves on Titan', TITAN_WAVES, 'Glitter on a methane sea. Drag the Sun.'),
  preset('shore', 'Shore', SHORE, 'A calm sea on Titan mirrors a low Sun. Drag the Sun.'),
  preset('cassini', 'Cassini', CASSINI, 'Titan’s glint as Cassini saw it. Drag the altitude slider.'),
  preset('adjacency', 'Adjacency', ADJACENCY, 'Bright land lights the haze over dark seas. Drag the view.'),
  // Plain scenes, for study.
  preset('default', 'Dusk', GALLERY, 'Spotlights bounce off mirror balls. Drag a light.'),
  preset('touching', 'Touching', TOUCHING, 'Glints repeat from ball to ball. Drag a light between them.'),
  preset('field', '64 spheres', sphereField(64), 'Every ball shows both lights. Drag one low over them.'),
  preset('ring', 'Ring', RING, 'The caustic of a plain band. Drag the light.'),
  preset('cup', 'Cup', CUP, 'The same caustic, on a drink. Drag the light.'),
]);

/** Presets are composed for a wide window. In a narrower one than this, the view widens to keep them whole. */
const NARROWEST = 1.25;

/** A preset's scene for a window of this width over height. */
export function framed(scene: Scene, aspect: number): Scene {
  if (!(aspect > 0 && aspect < NARROWEST)) return scene;
  const fovY = Math.min(2 * degrees(Math.atan((Math.tan(radians(scene.camera.fovY) / 2) * NARROWEST) / aspect)), 100);
  return { ...scene, camera: { ...scene.camera, fovY: rounded(fovY) } };
}

/** A scene that was framed for a window of one shape, framed for another. */
export function reframed(scene: Scene, before: number, after: number): Scene {
  const preset = PRESETS.get(presetNameOf(scene, before) ?? '');
  if (preset) return framed(preset.scene, after);
  const widening = Math.min(before, NARROWEST) / Math.min(after, NARROWEST);
  const fovY = 2 * degrees(Math.atan(Math.tan(radians(scene.camera.fovY) / 2) * widening));
  return { ...scene, camera: { ...scene.camera, fovY: clamp(fovY, 0.01, 170) } };
}

/** The preset that a validated scene is equal to, if any. */
export function presetNameOf(scene: Scene, aspect: number): string | undefined {
  // A drag through hundreds of spheres asks each frame, and then no preset is alike.
  const alike = [...PRESETS].filter(([, preset]) => preset.scene.spheres.length === scene.spheres.length);
  if (alike.length === 0) return undefined;
  const text = JSON.stringify(scene);
  return alike.find(([, preset]) => JSON.stringify(framed(preset.scene, aspect)) === text)?.[0];
}
