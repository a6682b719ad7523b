// Why a scene's picture is dark or lacks something, and the way out.

import { distance } from '../optics/vector.ts';
import { isSpecular } from '../render/world/bodies.ts';
import { glassOf } from '../render/world/glass.ts';
import { isBuried } from '../render/world/lights.ts';
import { canScatter, hasShinyFloor } from '../render/world/materials.ts';
import { needsPhotonMap } from '../render/world/photon-targets.ts';
import { setDisplay } from '../scene/edits.ts';
import { type Intrusion, intrusionsOf } from '../scene/intrusions.ts';
import type { Layer, Scene } from '../scene/schema.ts';
import { bodiesOf, type Placed, titleOf } from '../scene/shapes/shapes.ts';
import { capitalized } from './dom.ts';

/** The page shows one caveat of each kind at most, so that a heap of balls does not bury the picture. */
export const CAVEAT_KINDS = ['camera', 'light', 'body', 'floor', 'unlit', 'layer'] as const;

export interface Caveat {
  kind: (typeof CAVEAT_KINDS)[number];
  text: string;
  /** What it is about. */
  sphere?: number;
  light?: number;
  body?: Placed;
  /** A change that ends it, where there is one that is plainly right. */
  remedy?: { label: string; apply(draft: Scene): void };
}

/** A sphere that is this many times as far across as the camera is from its target probably stands for a wall. */
const WALL = 20;

function sentenceFor({ spheres, camera }: Scene, intrusion: Intrusion): string {
  const { material, radius } = spheres[intrusion.sphere];
  const ball = `${material.type === 'glass' ? 'glass ' : ''}sphere ${intrusion.sphere + 1}`;
  const isWall = 2 * radius > WALL * distance(camera.position, camera.target);
  const wayOut = isWall ? 'Spheres are solid: build walls from plates.' : 'Move it out, or make the sphere a film.';
  switch (intrusion.what) {
    case 'camera':
      return `The camera is inside ${ball}, so that sphere is not drawn. ${wayOut}`;
    case 'light':
      return `Light ${intrusion.light + 1} is inside ${ball}, so it gives no light. ${wayOut}`;
    case 'body':
      return `${capitalized(titleOf(intrusion.body))} is in ${ball}. The part that is inside the glass is not drawn.`;
    case 'floor':
      return `${capitalized(ball)} is sunk in the floor. The sunk part is drawn dark.`;
  }
}

/** What a layer needs that the scene lacks. */
function lackOf(scene: Scene, layer: Layer): string | undefined {
  const needs: [boolean, string][] = [
    [layer === 'indirect' && !scene.display?.bounces, 'bounces'],
    [layer !== 'indirect' && scene.lights.length === 0, 'a light'],
    [layer !== 'glints' && !canScatter(scene), 'a matte surface or haze'],
    [layer === 'reflected' && !hasShinyFloor(scene) && !bodiesOf(scene).some(isSpecular), 'a mirror'],
    [layer === 'refracted' && !scene.spheres.some(glassOf), 'a glass ball'],
    [layer === 'chained' && !needsPhotonMap(scene), 'two mirrors or glass balls'],
  ];
  return needs.find(([isLacking]) => isLacking)?.[1];
}

function layerCaveats(scene: Scene): Caveat[] {
  const { layer = 'all' } = scene.display ?? {};
  if (layer === 'all') return [];
  const lack = lackOf(scene, layer);
  const text = lack ? `The layer “${layer}” is empty, since it needs ${lack}.` : `Only the layer “${layer}” is shown.`;
  const remedy = { label: 'Show all', apply: (draft: Scene) => setDisplay(draft, { layer: undefined }) };
  return [{ kind: 'layer', text, remedy }];
}

function unlitCaveats(scene: Scene): Caveat[] {
  const buried = scene.lights.flatMap((lamp, light): Caveat[] => {
    const where = lamp.type === 'distant' ? 'below the horizon' : 'under the floor';
    const text = `Light ${light + 1} is ${where}, so it gives no light. Raise it, or remove the floor.`;
    return isBuried(lamp, scene, []) ? [{ kind: 'unlit', light, text }] : [];
  });
  if (scene.lights.some(({ intensity, color }) => intensity * Math.max(...color) > 0)) return buried;
  if (!scene.environment && !scene.sky)
    return [{ kind: 'unlit', text: 'Nothing gives light. Add a light or a sky, or turn a light up.' }];
  if (!scene.environment || scene.display?.bounces || bodiesOf(scene).length === 0 || !canScatter(scene)) return [];
  const remedy = { label: 'Turn on bounces', apply: (draft: Scene) => setDisplay(draft, { bounces: 2 }) };
  return [{ kind: 'unlit', text: 'This sky has no sun, so its shadows and caustics need bounces.', remedy }];
}

export function caveatsOf(scene: Scene): Caveat[] {
  const inside = intrusionsOf(scene).map(
    (found): Caveat => ({ ...found, kind: found.what, text: sentenceFor(scene, found) }),
  );
  return [...inside, ...unlitCaveats(scene), ...layerCaveats(scene)];
}
