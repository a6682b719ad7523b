// The motions of a clip. Each makes one whole turn, and so ends where it began.

import { quat, vec3 } from 'gl-matrix';
import { add, distance, normalize, subtract, type Vector } from '../optics/vector.ts';
import { blank } from './camera.ts';
import { turnLights } from './edits.ts';
import { keepingFocus } from './focus.ts';
import { planetOf } from './navigation.ts';
import type { Scene } from './schema.ts';
import { validateScene } from './validate.ts';

/** About the vertical through the target. On a planet that is the planet's own, so the camera keeps its altitude. */
function orbitBy(scene: Scene, angle: number): void {
  const [{ camera }, planet] = [scene, planetOf(scene)];
  const isOnPlanet = planet && distance(camera.target, planet.center) > planet.radius / 2;
  const axis: Vector = isOnPlanet ? normalize(subtract(camera.target, planet.center)) : [0, 1, 0];
  const offset = vec3.transformQuat(
    blank(),
    subtract(camera.position, camera.target),
    quat.setAxisAngle([], axis, angle),
  );
  keepingFocus(scene, () => Object.assign(camera, { position: add(camera.target, offset) }));
}

export const MOTIONS = { orbit: orbitBy, lights: turnLights };

/** The scene at this share of a loop. */
export function sceneInLoop(scene: Scene, motion: keyof typeof MOTIONS, share: number): Scene {
  const draft = structuredClone(scene);
  if (share > 0) MOTIONS[motion](draft, 2 * Math.PI * share);
  return validateScene(draft);
}
