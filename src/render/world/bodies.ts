// Which bodies are drawn, and under which ids.

import { distance, subtract, type Vector } from '../../optics/vector.ts';
import type { Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { bodiesOf, type Placed } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';

/** With the ball that holds it. */
export type DrawnBody = Placed & Ball;

export const reflects = ({ body }: Placed): boolean => body.material.type !== 'matte';

/** In the order of their ids. A solid body around the camera is left out, so that the rest shows. So is one wholly inside it. */
export function drawnBodies(scene: Scene): DrawnBody[] {
  const outside = bodiesOf(scene)
    .map((placed) => ({ ...placed, ...placed.shape.bounds(placed.body) }))
    .filter(({ shape, center, radius }) => !shape.solid || distance(center, scene.camera.position) > radius);
  const covers = (outer: DrawnBody, inner: DrawnBody): boolean =>
    outer.shape.solid &&
    outer.radius >= inner.radius &&
    Math.abs(outer.center[0] - inner.center[0]) <= outer.radius - inner.radius &&
    distance(outer.center, inner.center) <= outer.radius - inner.radius;
  const drawn = outside.filter((body, index) =>
    outside.every((other, rank) => !covers(other, body) || (rank >= index && covers(body, other))),
  );
  const rank = (body: DrawnBody): number => (reflects(body) ? Number(!body.shape.solid) : 2 + Number(body.shape.solid));
  return drawn.sort((a, b) => rank(a) - rank(b));
}

export function bodyFields({ shape, body }: Placed, camera: Vector): Fields {
  const surface = shape.surface(body);
  const camera_clearance = shape.solid ? 1 - surface.radius / distance(surface.center, camera) : 0;
  return { ...surface, center: subtract(surface.center, camera), camera_clearance };
}
