// Which bodies are drawn, and under which ids.

import layout from '../../../shaders/shapes/shapes.wesl?layout';
import { distance, subtract, type Vector } from '../../optics/vector.ts';
import type { Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import { bodiesOf, encloses, isSphere, type Placed } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';
import { hasShinyFloor } from './materials.ts';

/** A body, with the ball that holds it. */
export type DrawnBody = Placed & Ball;

export const isSpecular = ({ body }: Placed): boolean => body.material.type !== 'matte';

export const isSpecularSphere = (placed: Placed): boolean => isSphere(placed) && isSpecular(placed);

/** Can a path meet two specular surfaces, or one twice? */
export function hasChains(scene: Scene): boolean {
  const reflections = bodiesOf(scene).reduce(
    (sum, placed) => sum + (isSpecular(placed) ? placed.shape.reflections : 0),
    0,
  );
  return reflections + Number(hasShinyFloor(scene)) > 1;
}

/** The bodies that are not wholly inside a sphere. Of two that are the same, the first stays. */
function uncovered(bodies: DrawnBody[]): DrawnBody[] {
  const covers = (outer: DrawnBody, inner: DrawnBody): boolean =>
    isSphere(outer) && distance(outer.center, inner.center) <= outer.radius - inner.radius;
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

/**
 * The bodies in the order of their ids. The specular spheres come first, so that a chain of glints can name them by
 * number. A solid body around the camera is left out, so that the rest shows.
 */
export function drawnBodies(scene: Scene): DrawnBody[] {
  const outside = bodiesOf(scene)
    .map((placed) => Object.assign(placed, placed.shape.bounds(placed.body)))
    .filter((body) => !encloses(body, scene.camera.position));
  return uncovered(outside).sort((a, b) => Number(isSpecularSphere(b)) - Number(isSpecularSphere(a)));
}

export const FLOOR_BODY: Fields = { shape: layout.constants.PLANE };

/** The shaders' `Body`. */
export function bodyFields({ shape, body }: Placed, camera: Vector): Fields {
  const surface = shape.surface(body);
  return {
    ...surface,
    shape: layout.constants[shape.tag],
    center: subtract(surface.center, camera),
    camera_clearance: 1 - surface.radius / Math.max(distance(surface.center, camera), surface.radius),
  };
}
