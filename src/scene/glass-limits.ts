// Finds where a scene asks more of glass than the renderer gives. A ray crosses a glass ball without being traced,
// so it meets nothing inside, and no path starts or ends there.

import { distance, type Vector } from '../optics/vector.ts';
import type { Scene } from './schema.ts';
import type { Ball } from './shapes/shape.ts';
import { bodiesOf, type Placed } from './shapes/shapes.ts';

/** Of the glass ball's radius. A shallower overlap is a contact whose numbers were rounded. */
const CONTACT = 1e-3;

/** Something that is in a glass ball. `glass` indexes the scene's spheres, and `light` its lights. */
export type Intrusion = { glass: number } & (
  | { what: 'camera' | 'floor' }
  | { what: 'light'; light: number }
  | { what: 'body'; body: Placed }
);

/** A quick test that rules out nearly all of the 65,000 pairs that a scene may have. */
const areApart = ({ center: a, radius: r }: Ball, { center: b, radius: s }: Ball): boolean =>
  (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2 >= (r + s) ** 2;

/** The floor is listed once for each ball that is sunk in it. Anything else is listed once, with the first ball it is in. */
export function intrusionsOf(scene: Scene): Intrusion[] {
  const balls = scene.spheres.flatMap(({ center, radius, material }, glass) =>
    material.type === 'glass' ? [{ center, radius, glass }] : [],
  );
  const ballAround = (point: Vector): number | undefined =>
    balls.find(({ center, radius }) => distance(point, center) < radius)?.glass;
  const found: Intrusion[] = [];

  const aroundCamera = ballAround(scene.camera.position);
  if (aroundCamera !== undefined) found.push({ what: 'camera', glass: aroundCamera });
  for (const [light, lamp] of scene.lights.entries()) {
    const glass = lamp.type === 'distant' ? undefined : ballAround(lamp.position);
    if (glass !== undefined) found.push({ what: 'light', light, glass });
  }
  for (const body of bodiesOf(scene)) {
    const bounds = body.shape.bounds(body.body);
    const gapTo = ({ center }: Ball): number => Math.abs(body.shape.signedDistance(body.body, center));
    // A ball's own surface is a whole radius from its centre, so it does not find itself.
    const ball = balls.find((other) => !areApart(other, bounds) && gapTo(other) < other.radius * (1 - CONTACT));
    if (ball) found.push({ what: 'body', body, glass: ball.glass });
  }
  for (const { center, radius, glass } of balls) {
    if (scene.floor && center[1] - scene.floor.height < radius * (1 - CONTACT)) found.push({ what: 'floor', glass });
  }
  return found;
}
