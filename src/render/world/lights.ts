// Every kind of light as the shaders' `Emitter`: a ball of even radiance, limited to a cone.

import { addScaled, distance, normalize, radians, scale, subtract } from '../../optics/vector.ts';
import { viewScale } from '../../scene/edits.ts';
import { ON_SURFACE } from '../../scene/intrusions.ts';
import type { Light, Scene } from '../../scene/schema.ts';
import type { Ball } from '../../scene/shapes/shape.ts';
import type { Placed } from '../../scene/shapes/shapes.ts';
import type { Fields } from '../device/layout.ts';

/** A distant light is a ball at distance 1 from wherever it is seen. */
export function ballOf(light: Light): Ball {
  if (light.type !== 'distant') return { center: light.position, radius: light.radius ?? 0 };
  return { center: normalize(light.direction), radius: Math.sin(radians(light.angularDiameter ?? 0) / 2) };
}

/** A ball that holds an end of every ray from a sphere to the light: the light, or one beyond all the others. */
export function sourceFor(light: Light, sphere: Ball, others: Ball[]): Ball {
  const ball = ballOf(light);
  if (light.type !== 'distant') return ball;
  const extent = Math.max(...others.map((other) => distance(other.center, sphere.center) + other.radius));
  return {
    center: addScaled(sphere.center, ball.center, 2 * extent),
    radius: sphere.radius + 2 * extent * ball.radius,
  };
}

function coneFields(light: Light): Fields {
  if (light.type !== 'spot') return { cos_outer: -1, sharpness: 1 };
  const outer = Math.cos(radians(light.angle));
  const inner = Math.cos(radians(light.angle * (1 - light.softness)));
  // A hard edge is as sharp as f32 can tell cosines apart.
  const sharpness = 1 / Math.max(inner - outer, 2e-7);
  return { axis: normalize(subtract(light.target, light.position)), cos_outer: outer, sharpness };
}

/** Is it a lamp, or a distant light more than a degree across? */
export const isWide = (light: Light): boolean => ballOf(light).radius > (light.type === 'distant' ? 0.009 : 0);

/** The number of points of a wide light for each sample of a surface. Fewer leave grain in a finished penumbra. */
const WIDE_SHADOW_RAYS = 8;

/** A lamp that is small for the view casts narrow penumbras, where grain does not show. */
export const shadowRaysOf = (light: Light, scene: Scene): number =>
  isWide(light) && (light.type === 'distant' || ballOf(light).radius > 0.02 * viewScale(scene)) ? WIDE_SHADOW_RAYS : 1;

/** Is all of it under the floor, or in one of these solid bodies? */
export function isBuried(light: Light, { floor }: Scene, bodies: Placed[]): boolean {
  const { center, radius } = ballOf(light);
  if (light.type === 'distant') return floor !== undefined && center[1] + radius < 0;
  const isInside = ({ shape, body }: Placed): boolean =>
    shape.signedDistance(body, center) < -radius - ON_SURFACE * shape.bounds(body).radius;
  return (floor !== undefined && center[1] + radius < floor.height) || bodies.some(isInside);
}

export function emitterFields(light: Light, scene: Scene, bodies: Placed[]): Fields {
  const { center, radius } = ballOf(light);
  const source = light.type === 'distant' ? [...center, 0] : [...subtract(center, scene.camera.position), 1];
  const intensity = scale(light.color, isBuried(light, scene, bodies) ? 0 : light.intensity);
  return { source, intensity, radius, ...coneFields(light) };
}
