// Finds what lies inside a solid ball. No path starts or ends in one. A ray crosses a glass ball without being traced,
// so it meets nothing inside.

import { distance, type Vector } from '../optics/vector.ts';
import type { Scene } from './schema.ts';
import type { Ball } from './shapes/shape.ts';
import { bodiesOf, type Placed } from './shapes/shapes.ts';

/** Of the glass ball's radius. A shallower overlap is a contact whose numbers were rounded. */
const CONTACT = 1e-3;
/** A light within this share of a ball's radius from its surface lies on it, and shines outwards. */
export const ON_SURFACE = 1e-6;

/** Something that is in a ball. `sphere` indexes the scene's spheres, and `light` its lights. */
export type Intrusion = { sphere: number } & (
  | { what: 'camera' | 'floor' }
  | { what: 'light'; light: number }
  | { what: 'body'; body: Placed }
);

/** A quick test that rules out nearly all of the 65,000 pairs that a scene may have. */
const areApart = ({ center: a, radius: r }: Ball, { center: b, radius: s }: Ball): boolean =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 >= (r + s) ** 2;

/**
 * The camera and the lights are listed in any solid ball, and the bodies and the floor only in glass. The floor is listed once
 * for each ball that is sunk in it. Anything else is listed once, with the first ball that it is in.
 */
export function intrusionsOf(scene: Scene): Intrusion[] {
  const balls = scene.spheres
    .map((ball, sphere) => ({ ...ball, sphere }))
    .filter(({ material }) => material.type !== 'film');
  const ofGlass = balls.filter(({ material }) => material.type === 'glass');
  const ballAround = (point: Vector, margin = 0): number | undefined =>
    balls.find(({ center, radius }) => distance(point, center) < radius * (1 - margin))?.sphere;
  const found: Intrusion[] = [];

  const aroundCamera = ballAround(scene.camera.position);
  if (aroundCamera !== undefined) found.push({ what: 'camera', sphere: aroundCamera });
  for (const [light, lamp] of scene.lights.entries()) {
    const sphere = lamp.type === 'distant' ? undefined : ballAround(lamp.position, ON_SURFACE);
    if (sphere !== undefined) found.push({ what: 'light', light, sphere });
  }
  for (const body of bodiesOf(scene)) {
    const bounds = body.shape.bounds(body.body);
    const gapTo = ({ center }: Ball): number => Math.abs(body.shape.signedDistance(body.body, center));
    // A ball's own surface is a whole radius from its centre, so it does not find itself.
    const ball = ofGlass.find((other) => !areApart(other, bounds) && gapTo(other) < other.radius * (1 - CONTACT));
    if (ball) found.push({ what: 'body', body, sphere: ball.sphere });
  }
  for (const { center, radius, sphere } of ofGlass) {
    if (scene.floor && center[1] - scene.floor.height < radius * (1 - CONTACT)) found.push({ what: 'floor', sphere });
  }
  return found;
}
