// The lens's focus, on a draft of the scene. A camera that has a subject keeps that in focus as it moves.

import { addScaled, clamp, dot, normalize, subtract, type Vector } from '../optics/vector.ts';
import { viewScale } from './edits.ts';
import { LIMITS } from './limits.ts';
import type { Camera, Scene } from './schema.ts';
import { firstHit } from './shapes/shapes.ts';

/** The aperture that a pinhole gets when it is focused, in half heights of the picture at its target. */
const FIRST_APERTURE = 0.12;

const depthOf = ({ position, target }: Camera, point: Vector): number =>
  clamp(dot(subtract(point, position), normalize(subtract(target, position))), LIMITS.smallest, LIMITS.coordinate);

/** Focuses on what lies in this direction from the camera, or at infinity. A pinhole gets an aperture. */
export function focusAlong(scene: Scene, direction: Vector): void {
  const { camera } = scene;
  const { range } = firstHit(scene, camera.position, direction);
  camera.aperture ||= Number((FIRST_APERTURE * viewScale(scene)).toPrecision(2));
  const subject = addScaled(camera.position, direction, range);
  if (subject.every((value) => Math.abs(value) <= LIMITS.coordinate))
    Object.assign(camera, { subject, focus: depthOf(camera, subject) });
  else setFocus(scene, LIMITS.coordinate);
}

export function setFocus({ camera }: Scene, focus: number): void {
  camera.focus = focus;
  delete camera.subject;
}

/** Moves the camera, and its focus with it. Without a subject, the focus keeps its distance beyond the target. */
export function keepingFocus({ camera }: Scene, move: () => void): void {
  const { subject, focus } = camera;
  const toTarget = depthOf(camera, camera.target);
  // A script may have set the focus and left the subject.
  const isOnSubject = subject && focus && Math.abs(depthOf(camera, subject) / focus - 1) < 0.01;
  move();
  if (focus === undefined) return;
  const shifted = clamp(focus + depthOf(camera, camera.target) - toTarget, focus / 2, LIMITS.coordinate);
  camera.focus = isOnSubject ? depthOf(camera, subject) : Math.max(shifted, LIMITS.smallest);
}
