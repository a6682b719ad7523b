// Which bodies are drawn, and under which ids.

import { distance, subtract, type Vector } from '../../optics/vector.ts';
import type { Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { bodiesOf, type Placed } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { glassOf } from './glass.ts';

/** With the ball that holds it. */
export type DrawnBody = Placed & Ball;

export const reflects = ({ body }: Placed): boolean => body.material.type !== 'matte';

/** Those that are not wholly inside a solid one. Of two that are the same, the first stays. */
function uncovered(bodies: DrawnBody[]): DrawnBody[] {
  const covers = (outer: DrawnBody, inner: DrawnBody): boolean =>
    outer.shape.solid && distance(outer.center, inner.center) <= outer.radius - inner.radius;
  // Plain numbers rule out nearly all of the 65,000 pairs that the largest scene has.
  const [xs, radii] = [bodies.map(({ center }) => center[0]), bodies.map(({ radius }) => radius)];
  return bodies.filter((body, index) => {
    for (let other = 0; other < bodies.length; other++) {
      const spans = Math.abs(xs[other] - xs[index]) <= radii[other] - radii[index];
      if (spans && covers(bodies[other], body) && (other < index || !covers(body, bodies[other]))) return false;
    }
    return true;
  });
}

/** In the order of their ids. A solid body around the camera is left out, so that the rest shows. */
export function drawnBodies(scene: Scene): DrawnBody[] {
  const outside = bodiesOf(scene)
    .map((placed) => Object.assign(placed, placed.shape.bounds(placed.body)))
    .filter(({ shape, center, radius }) => !shape.solid || distance(center, scene.camera.position) > radius);
  const rank = (body: DrawnBody): number => {
    if (glassOf(body.body)) return -1;
    return reflects(body) ? Number(!body.shape.solid) : 2 + Number(body.shape.solid);
  };
  return uncovered(outside).sort((a, b) => rank(a) - rank(b));
}

export function bodyFields({ shape, body }: Placed, camera: Vector): Fields {
  const surface = shape.surface(body);
  const camera_clearance = shape.solid ? 1 - surface.radius / distance(surface.center, camera) : 0;
  return { ...surface, center: subtract(surface.center, camera), camera_clearance };
}
